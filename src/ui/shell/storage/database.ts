import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Choices, Work } from './work';

/** Raising this needs a migration in `upgrade`, and the fixtures of earlier versions must still open. */
const version = 1;

/** One tab's work. Its data file and model file are stored apart, because they change far less often. */
export interface Workspace {
  id: string;
  updatedAt: number;
  choices: Choices;
  /** The stores that asked to be kept, by name. */
  slices: Record<string, unknown>;
  fileName: string;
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
    upgrade(created) {
      for (const name of [...workStores, 'common'] as const) created.createObjectStore(name);
    },
    // A newer release in another tab wants to migrate.
    blocking: () => void opened?.then((connection) => connection.close()),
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

export async function readWorkspace(id: string): Promise<{ work: Work; slices: Workspace['slices'] } | undefined> {
  const transaction = (await database()).transaction(workStores);
  const [workspace, file, model] = await Promise.all([
    transaction.objectStore('workspaces').get(id),
    transaction.objectStore('files').get(id),
    transaction.objectStore('models').get(id),
  ]);
  if (!workspace || !file) return undefined;
  return {
    work: { choices: workspace.choices, file: new File([file], workspace.fileName), model },
    slices: workspace.slices,
  };
}

/** Writes all of it or none. `written` is what this workspace got last time, and spares files that have not changed. */
export async function writeWorkspace(
  id: string,
  work: Work,
  slices: Workspace['slices'],
  written?: Work,
): Promise<void> {
  const transaction = (await database()).transaction(workStores, 'readwrite');
  const { choices, file, model } = work;
  const write = async (): Promise<void> => {
    const workspaces = transaction.objectStore('workspaces');
    const models = transaction.objectStore('models');
    // Another tab may have erased it.
    const last = (await workspaces.count(id)) > 0 ? written : undefined;
    if (file !== last?.file) await transaction.objectStore('files').put(file, id);
    if (!last || model !== last.model) await (model ? models.put(model, id) : models.delete(id));
    const bytes = file.size + (model?.size ?? 0);
    await workspaces.put({ id, updatedAt: Date.now(), choices, slices, fileName: file.name, bytes }, id);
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
