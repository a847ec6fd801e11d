import type { ReactElement } from 'react';
import { FileButton } from '../shared/controls/FileButton';
import { openFile } from '../shared/state/opening';
import { usePanelShown } from '../shared/state/store';
import { DataPicker } from './DataPicker';
import { DialogButton } from './DialogButton';
import { StoredWork } from './storage/StoredWork';
import { Tabs } from './Tabs';

export function Header(): ReactElement {
  if (!usePanelShown('header')) return <h1 className="visually-hidden">Boostlab</h1>;
  return (
    <header className="header" data-panel="header">
      <h1>Boostlab</h1>
      <DataPicker />
      <Tabs />
      <div className="header-actions">
        <FileButton label="Open a data file" onFiles={([file]) => openFile(file)} />
        <StoredWork />
        <DialogButton
          label="Lessons"
          load={async () => (await import('../screens/lessons/LessonsDialog')).LessonsDialog}
        />
        <DialogButton label="Share" load={async () => (await import('./share/ShareDialog')).ShareDialog} />
      </div>
    </header>
  );
}
