import { create } from 'zustand';
import type { ShownNotice } from '../../../engine/messages';
import type { SecondFile } from '../../../workers/secondFile';
import { endpoint } from './bridge';
import { reportFailure } from './failures';
import { keepWithWork, takeStored } from './keep';
import { nextId, useApp } from './store';

const files = endpoint('files');

/** A slice is written again at each change, which is too costly for a larger file. */
const KEPT_MEGABYTES = 5;

/** `kept` is stored with the workspace; `unkept` is too large for that. At most one is set. */
type Held = Partial<Record<'kept' | 'unkept', SecondFile>>;

/** A place for one file beside the open table. */
export interface SecondFileSlot {
  set(file: File | undefined): void;
  get(): SecondFile | undefined;
  useFile(): SecondFile | undefined;
}

function isKept(file: File): boolean {
  return file.size <= KEPT_MEGABYTES * 1e6;
}

function fileIn({ kept, unkept }: Held): SecondFile | undefined {
  return unkept ?? kept;
}

function createSlot(name: string): SecondFileSlot {
  const useHeld = create<Held>(() => ({}));
  keepWithWork(name, useHeld, ['kept'], takeStored);
  useHeld.subscribe((held, last) => {
    const removed = fileIn(last);
    if (!removed || removed.id === fileIn(held)?.id || useApp.getState().workerLost) return;
    files.release(removed.id).catch((error) => reportFailure('opening', error));
  });
  return {
    set: (file) => useHeld.setState(file ? { [isKept(file) ? 'kept' : 'unkept']: { id: nextId(), file } } : {}, true),
    get: () => fileIn(useHeld.getState()),
    useFile: () => useHeld(fileIn),
  };
}

export const testFile = createSlot('testFile');
export const fileToPredict = createSlot('fileToPredict');

export function removeSecondFiles(): void {
  testFile.set(undefined);
  fileToPredict.set(undefined);
}

export function storageNotices(second: SecondFile | undefined): ShownNotice[] {
  if (!second || isKept(second.file)) return [];
  return [
    {
      level: 'info',
      text: `${second.file.name} is over ${KEPT_MEGABYTES} MB, so it must be opened again after a reload.`,
    },
  ];
}
