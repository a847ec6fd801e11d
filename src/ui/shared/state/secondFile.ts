import { create } from 'zustand';
import type { Notice } from '../../../engine/messages';
import type { SecondFile } from '../../../workers/secondFile';
import { keepWithWork } from './keep';
import { nextId, useApp } from './store';

/** What is kept with the work is written again at each change, which is too costly for a larger file. */
const KEPT_MEGABYTES = 5;

type Held = Partial<Record<'kept' | 'unkept', SecondFile & { tableId: number | undefined }>>;

/** A place for one second file, which belongs to the table that was open when it was picked. */
export interface SecondFileSlot {
  set(file: File | undefined): void;
  get(): SecondFile | undefined;
  useFile(): SecondFile | undefined;
}

function isKept(file: File): boolean {
  return file.size <= KEPT_MEGABYTES * 1e6;
}

export function createSecondFileSlot(name: string): SecondFileSlot {
  const useHeld = create<Held>(() => ({}));
  keepWithWork(name, useHeld, ['kept']);
  const set = (file: File | undefined): void => {
    const held = file && { id: nextId(), file, tableId: useApp.getState().table?.id };
    useHeld.setState(held ? { [isKept(held.file) ? 'kept' : 'unkept']: held } : {}, true);
  };
  // The file's rows must not be stored with the next table's work.
  useApp.subscribe(({ table }, last) => table && last.table && table.id !== last.table.id && set(undefined));
  const beside = (tableId: number | undefined, { kept, unkept = kept }: Held): SecondFile | undefined =>
    unkept?.tableId === tableId ? unkept : undefined;
  return {
    set,
    get: () => beside(useApp.getState().table?.id, useHeld.getState()),
    useFile: () =>
      beside(
        useApp((app) => app.table?.id),
        useHeld(),
      ),
  };
}

export function storageNotices(second: SecondFile | undefined): Notice[] {
  if (!second || isKept(second.file)) return [];
  return [
    {
      level: 'info',
      text: `${second.file.name} is over ${KEPT_MEGABYTES} MB, so it must be opened again after a reload.`,
    },
  ];
}
