import type { ReactElement } from 'react';
import { Dialog } from '../../../shared/controls/Dialog';
import { Notices } from '../../../shared/controls/Notices';
import { SettingsPanel } from '../../../shared/settings/SettingsPanel';
import { useApp } from '../../../shared/state/store';

/** It stands at the side, so that the stage can be watched while a setting changes. */
export function SettingsDialog({ onClose }: { onClose: () => void }): ReactElement {
  const notices = useApp(({ run }) => run?.notices);
  return (
    <Dialog title="Settings" onClose={onClose}>
      {notices && <Notices notices={notices.filter(({ level }) => level === 'warning')} />}
      <SettingsPanel />
    </Dialog>
  );
}
