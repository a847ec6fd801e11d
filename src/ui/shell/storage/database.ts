import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Slices } from '../../shared/state/keep';
import type { Choices, Snapshot } from './snapshot';

/** The fixtures of earlier versions must still open. Records of version 1 are valid in version 2 as they stand. */
const version = 2;

/** One tab's work. Its data file and model file are stored apart, because they change far less often. */
export interface Workspace {
  id: string;
  updatedAt: number;
  choices: Choices;
  /** The stores that asked to be kept, by name. */
  slices: Slices;
  /** Of the data file, if there is one. */
  fileName: string | undefined;
  bytes: number;
}

interface Schema extends DBSchema {
  workspaces: { key: string; value: Workspace };
  /** Both are keyed by workspace. */
  files: { key: string; value: Blob };
  models: { key: string; value: Blob };
  /** Stores that all tabs add to, such as lesson progress. */
  common: { key: string; value: unknown };
}

const workStores = ['workspaces', 'files', 'models'] as const;
let opened: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  opened ??= openDB<Schema>('boostlab', version, {
    upgrade(created, from) {
      if (from > 0) return;
      for (const name of [...workStores, 'common'] as const) created.createObjectStore(name);
    },
    // The database is being deleted, or migrated by a newer release. The next use opens whatever is there then.
    blocking(_from, _to, event) {
      (event.target as IDBDatabase).close();
      opened = undefined;
    },
    terminated() {
      opened = undefined;
    },
  });
  return opened;
}

/** Newest first. */
export async function listWorkspaces(): Promise<Workspace[]> {
  return (await (await database()).getAll('workspaces')).sort((a, b) => b.updatedAt - a.updatedAt);
}

/**
 * A value with each of its files copied. A Blob from IndexedDB is backed by the database: once that is cleared, reading
 * it fails, and storing it again freezes the page in Chromium.
 */
async function detached<Value>(value: Value): Promise<Value> {
  if (value instanceof Blob) {
    const copy = await new Response(value.stream()).blob();
    return (value instanceof File ? new File([copy], value.name) : copy) as Value;
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const entries = Object.entries(value).map(async ([key, inner]) => [key, await detached(inner)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** For a look at its bytes. Do not keep it: see `detached`. */
export async function readDataFile(id: string): Promise<Blob | undefined> {
  return (await database()).get('files', id);
}

/** `sameFile` stands in for the stored data file, and spares a copy of it. */
export async function readWorkspace(
  id: string,
  sameFile?: File,
): Promise<{ snapshot: Snapshot; slices: Slices } | undefined> {
  const transaction = (await database()).transaction(workStores);
  const [workspace, data, model] = await Promise.all([
    transaction.objectStore('workspaces').get(id),
    transaction.objectStore('files').get(id),
    transaction.objectStore('models').get(id),
  ]);
  if (!workspace) return undefined;
  const { choices, slices, fileName = '' } = workspace;
  const file = sameFile ?? (data && new File([await detached(data)], fileName));
  return { snapshot: { choices, file, model: await detached(model) }, slices: await detached(slices) };
}

/** Writes all of it or none. `written` is what this workspace got last time, and spares files that have not changed. */
export async function writeWorkspace(
  id: string,
  snapshot: Snapshot,
  slices: Slices,
  written?: Snapshot,
): Promise<void> {
  const transaction = (await database()).transaction(workStores, 'readwrite');
  const { choices, file, model } = snapshot;
  const write = async (): Promise<void> => {
    const workspaces = transaction.objectStore('workspaces');
    // Another tab may have erased it.
    const last = (await workspaces.count(id)) > 0 ? written : undefined;
    for (const [name, part] of [
      ['files', 'file'],
      ['models', 'model'],
    ] as const) {
      const [store, blob] = [transaction.objectStore(name), snapshot[part]];
      if (!last || blob !== last[part]) await (blob ? store.put(blob, id) : store.delete(id));
    }
    const bytes = (file?.size ?? 0) + (model?.size ?? 0);
    await workspaces.put({ id, updatedAt: Date.now(), choices, slices, fileName: file?.name, bytes }, id);
  };
  const abandon = (error: unknown): never => {
    if (!transaction.error) transaction.abort();
    throw transaction.error ?? error;
  };
  await Promise.all([write().catch(abandon), transaction.done]);
}

export async function eraseWorkspace(id: string): Promise<void> {
  const transaction = (await database()).transaction(workStores, 'readwrite');
  await Promise.all([...workStores.map((name) => transaction.objectStore(name).delete(id)), transaction.done]);
}

export async function eraseEverything(): Promise<void> {
  const names = [...workStores, 'common'] as const;
  const transaction = (await database()).transaction(names, 'readwrite');
  await Promise.all([...names.map((name) => transaction.objectStore(name).clear()), transaction.done]);
}

/** Reads and rewrites a common store in one step, so that tabs add to each other. Returns the new value. */
export async function updateCommon<Value>(name: string, update: (stored: Value | undefined) => Value): Promise<Value> {
  const transaction = (await database()).transaction('common', 'readwrite');
  const value = update((await transaction.store.get(name)) as Value | undefined);
  await Promise.all([transaction.store.put(value, name), transaction.done]);
  return value;
}
