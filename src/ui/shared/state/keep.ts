import type { StoreApi } from 'zustand';
import { updateCommon } from '../../shell/storage/database';
import { reportTrouble, save, slices } from '../../shell/storage/saving';

let announce: (storing: boolean) => void;

/** Settles once stored work is back on the page; false where nothing is stored, as in an embedded page. */
const restored = new Promise<boolean>((resolve) => {
  announce = resolve;
});

export function announceRestored(storing: boolean): void {
  announce(storing);
}

function pick<State, Key extends keyof State>(state: State, keys: readonly Key[]): Pick<State, Key> {
  return Object.fromEntries(keys.map((key) => [key, state[key]])) as Pick<State, Key>;
}

function onChange<State>(store: StoreApi<State>, keys: readonly (keyof State)[], changed: () => void): void {
  store.subscribe((state, last) => keys.some((key) => state[key] !== last[key]) && changed());
}

/**
 * Keeps these fields of a store, which must be plain data, with this tab's work. Table and run ids survive a reload.
 * The name and the fields' shapes are a stored format: add fields, but change none.
 */
export function keepWithWork<State>(name: string, store: StoreApi<State>, keys: readonly (keyof State)[]): void {
  const record = (): void => {
    slices[name] = pick(store.getState(), keys);
    void save();
  };
  void restored.then(() => {
    if (slices[name]) store.setState(slices[name] as Partial<State>);
    onChange(store, keys, record);
    record();
  });
}

/** Keeps fields that all tabs share. `merge` joins what is stored with this tab's, so that neither is lost. */
export function keepForAllTabs<State, Key extends keyof State>(
  name: string,
  store: StoreApi<State>,
  keys: readonly Key[],
  merge: (stored: Pick<State, Key>, own: Pick<State, Key>) => Pick<State, Key>,
): void {
  const joined = (stored: Pick<State, Key> | undefined): Pick<State, Key> => {
    const own = pick(store.getState(), keys);
    return stored ? merge(stored, own) : own;
  };
  const start = async (storing: boolean): Promise<void> => {
    if (!storing) return;
    store.setState(joined(await updateCommon(name, joined)) as Partial<State>);
    onChange(store, keys, () => void updateCommon(name, joined).catch(reportTrouble));
  };
  restored.then(start).catch(reportTrouble);
}
