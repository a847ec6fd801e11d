import './pageInNode';
import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { Window } from 'happy-dom';
import { vi } from 'vitest';
import * as messages from '../src/engine/messages';
import { packFiles, unpackFiles, WorkerInNode } from './workerInNode';

// The whole page but for its views: stores, storage, crash recovery and the worker, which a test can reload.

const clone = structuredClone;
vi.stubGlobal('structuredClone', (value) => unpackFiles(clone(packFiles(value))));

/** The names of the Web Locks that are held. A test adds one to stand for another tab. */
export const heldLocks = new Set<string>();

const locks = {
  query: async () => ({ held: [...heldLocks].map((name) => ({ name })) }),
  async request(name, options, hold) {
    // A worker's lifeline takes no options. `WorkerInNode.die` stands in for its loss.
    if (!hold) throw new Error('No lifeline.');
    if (heldLocks.has(name)) return options.ifAvailable ? hold(null) : Promise.reject(new Error('Timed out.'));
    heldLocks.add(name);
    await hold({ name });
    heldLocks.delete(name);
  },
};
vi.stubGlobal('navigator', { hardwareConcurrency: 1, locks });

const window = new Window({ url: 'http://127.0.0.1/' });
for (const name of ['document', 'location', 'history', 'sessionStorage']) vi.stubGlobal(name, window[name]);
vi.stubGlobal('window', window);

/** The files that the page has handed to the browser to save. */
export const downloads: { name: string; content: Blob }[] = [];
vi.mock('../src/ui/shared/download', () => ({ download: (content, name) => downloads.push({ content, name }) }));

async function loadModules() {
  const modules = [
    await import('../src/ui/shared/state/store'),
    await import('../src/ui/shared/state/bridge'),
    await import('../src/ui/shared/state/opening'),
    await import('../src/ui/shared/state/replaceWork'),
    await import('../src/ui/shared/state/modelFiles'),
    await import('../src/ui/shared/state/training'),
    await import('../src/ui/shared/state/evaluation'),
    await import('../src/ui/shared/state/prediction'),
    await import('../src/ui/shared/state/secondFile'),
    await import('../src/ui/shared/state/pins'),
    await import('../src/ui/shared/state/tuning'),
    await import('../src/ui/screens/data/choices'),
    await import('../src/ui/shell/crashes'),
    await import('../src/ui/shell/storage/database'),
    await import('../src/ui/shell/storage/saving'),
    await import('../src/ui/shell/storage/resume'),
  ];
  return Object.assign({}, ...modules);
}

let open: Awaited<ReturnType<typeof loadModules>> | undefined;

async function closePage(): Promise<void> {
  await open?.stopSaving();
  WorkerInNode.current?.terminate();
  heldLocks.clear();
  open = undefined;
}

/**
 * Loads the page afresh, on the storage that the last one left, and returns all that its modules export. It does not
 * wait for the page to open: `page.opened` does. `beforeStart` runs once the last page has closed.
 */
export async function reloadPage(beforeStart?: () => unknown) {
  await closePage();
  await beforeStart?.();
  vi.resetModules();
  // The worker outlives the page's modules, and must still know a Refusal from an endpoint that it loads later.
  vi.doMock('../src/engine/messages', () => messages);
  const page = await loadModules();
  open = page;
  page.state = page.useApp.getState;
  page.held = () => WorkerInNode.current?.session.inventory();
  /** Waits until nothing is being opened, trained or written. */
  page.settled = async () => {
    await page.opened;
    do {
      await page.openingEnded();
      await page.trainingEnded();
      window.dispatchEvent(new window.Event('keydown'));
      await page.flush();
    } while (page.isOpening() || page.state().preparing);
  };
  page.watchForCrashes();
  page.opened = page.resume();
  return page;
}

/** A first visit with empty storage. It does not wait for the first sample. */
export function newBrowser(beforeStart?: () => unknown) {
  return reloadPage(() => {
    vi.stubGlobal('indexedDB', new IDBFactory());
    sessionStorage.clear();
    downloads.length = 0;
    return beforeStart?.();
  });
}
