import { createStore, type StoreApi } from 'zustand';

/** The kept fields of each store, by its name. */
export type Slices = Readonly<Record<string, unknown>>;

/** What the shell stores with the workspace. It includes the slices of screens that have not been loaded yet. */
export const slices = createStore<Slices>(() => ({}));

/** `reload` starts the page from a workspace; `reopen` returns to one because its file was opened again. */
export type Occasion = 'reload' | 'reopen';

const restorers = new Map<string, (stored: unknown, occasion: Occasion) => void>();

export function restoreSlices(stored: Slices, occasion: Occasion): void {
  for (const [name, slice] of Object.entries(stored)) {
    const restore = restorers.get(name);
    if (restore) restore(slice, occasion);
    else slices.setState({ [name]: slice });
  }
}

function pick<State, Key extends keyof State>(state: State, keys: readonly Key[]): Pick<State, Key> {
  return Object.fromEntries(keys.map((key) => [key, state[key]])) as Pick<State, Key>;
}

function onChange<State>(store: StoreApi<State>, keys: readonly (keyof State)[], changed: () => void): void {
  store.subscribe((state, last) => keys.some((key) => state[key] !== last[key]) && changed());
}

type Merge<Slice> = (stored: Slice, own: Slice) => Slice;

export function takeStored<Slice>(stored: Slice): Slice {
  return stored;
}

/**
 * Keeps these fields of a store, which must be plain data, with this tab's workspace. Table and run ids survive a
 * reload. The name and the fields' shapes are a stored format: add fields, but change none. `onReopen` gives the
 * fields when a file's workspace is reopened in a running page; without it they stay as they are.
 */
export function keepWithWork<State, Key extends keyof State>(
  name: string,
  store: StoreApi<State>,
  keys: readonly Key[],
  onReopen?: Merge<Pick<State, Key>>,
): void {
  const restore = (slice: unknown, occasion: Occasion): void => {
    const [own, initial] = [store.getState(), store.getInitialState()];
    const stored = { ...pick(initial, keys), ...(slice as object) };
    const changedByUser = keys.filter((key) => own[key] !== initial[key]);
    if (occasion === 'reload') store.setState({ ...stored, ...pick(own, changedByUser) } as Partial<State>);
    else if (onReopen) store.setState(onReopen(stored, pick(own, keys)) as Partial<State>);
  };
  const record = (): void => slices.setState({ [name]: pick(store.getState(), keys) });
  restorers.set(name, restore);
  if (slices.getState()[name]) restore(slices.getState()[name], 'reload');
  onChange(store, keys, record);
  record();
}

/** Rewrites a value that all tabs share, in one step. Resolves to the new value, or to undefined if storage fails. */
export type UpdateCommon = <Value>(
  name: string,
  update: (stored: Value | undefined) => Value,
) => Promise<Value | undefined>;

let provide: (update: UpdateCommon) => void;
const commonStorage = new Promise<UpdateCommon>((resolve) => {
  provide = resolve;
});

/** The shell calls this, unless the page stores nothing. */
export function provideCommonStorage(update: UpdateCommon): void {
  provide(update);
}

/** Keeps fields that all tabs share. `merge` joins what is stored with this tab's, so that neither is lost. */
export function keepForAllTabs<State, Key extends keyof State>(
  name: string,
  store: StoreApi<State>,
  keys: readonly Key[],
  merge: Merge<Pick<State, Key>>,
): void {
  const joined = (stored: Pick<State, Key> | undefined): Pick<State, Key> => {
    const own = pick(store.getState(), keys);
    return stored ? merge(stored, own) : own;
  };
  void commonStorage.then(async (update) => {
    const stored = await update(name, joined);
    onChange(store, keys, () => void update(name, joined));
    store.setState(joined(stored) as Partial<State>);
  });
}
