import type { ReactElement } from 'react';
import { FileButton } from '../controls/FileButton';
import { openFile } from '../state/opening';
import { usePanelShown } from '../state/store';
import { StoredWork } from '../storage/StoredWork';
import { DataPicker } from './DataPicker';
import { DialogButton } from './DialogButton';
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
        <DialogButton label="Lessons" load={async () => (await import('../lessons/LessonsDialog')).LessonsDialog} />
        <DialogButton label="Share" load={async () => (await import('../share/ShareDialog')).ShareDialog} />
      </div>
    </header>
  );
}
