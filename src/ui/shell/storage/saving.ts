import { type Slices, slices } from '../../shared/state/keep';
import { clearAlerts, showAlert, useApp } from '../../shared/state/store';
import { claim, claimedWorkspaces, releaseAllBut, rememberWorkspace } from './claims';
import { eraseWorkspace, listWorkspaces, writeWorkspace } from './database';
import { type Snapshot, takeSnapshot, titleOf } from './snapshot';

/** How many workspaces on samples and sandboxes stay stored. An older one stays while a tab has it open. */
export const keptBuiltIn = 10;
/** A write at every step of a dragged slider would slow the pictures, so it waits for a rest. */
const selectionRestMs = 200;
/** A large file that does not fit must not be tried again at every change. */
const restAfterTroubleMs = 2000;

/** The latest unwritten state of each workspace, so that one that is left still gets its last change. */
const unwritten = new Map<string, { snapshot: Promise<Snapshot>; slices: Slices }>();
/** What the database holds, to spare the writing of files that have not changed. */
let written: { id: string; snapshot: Snapshot } | undefined;
let enabled = false;
let timer: ReturnType<typeof setTimeout> | undefined;
let writing: Promise<boolean> | undefined;
let trouble: string | undefined;

function describeTrouble(error: unknown): string {
  const name = (error as DOMException | undefined)?.name;
  if (name === 'QuotaExceededError') {
    return "The browser's storage is full, so your latest work will not be back after a reload. Erase something under Stored, or save the model from Predict.";
  }
  if (name === 'VersionError') {
    return 'The stored work belongs to a newer Boostlab, so this tab leaves it alone and stores nothing. Save your model from Predict, then reload.';
  }
  return 'The browser blocks storage for this page, so your work will not be back after a reload. Allow site data, or save the model from Predict.';
}

/** Says each kind of trouble once, however many writes meet it. */
export function reportTrouble(error: unknown): undefined {
  const text = describeTrouble(error);
  if (text !== trouble) showAlert('storage', { level: 'warning', text });
  trouble = text;
  useApp.setState({ storing: false });
}

async function eraseOldSamples(): Promise<void> {
  const open = await claimedWorkspaces();
  const old = (await listWorkspaces())
    .filter(({ choices }) => choices.origin?.kind !== 'file' && choices.modelName === undefined)
    .slice(keptBuiltIn)
    .filter(({ id }) => !open.has(id));
  for (const { id } of old) await eraseWorkspace(id);
  if (old.length === 0) return;
  const titles = old.map(({ choices }) => titleOf(choices)).join(', ');
  const text = `Stored keeps your last ${keptBuiltIn} visits to samples, so the oldest was erased: ${titles}. Work on your own files is kept until you erase it.`;
  showAlert('erased', { level: 'info', text });
}

async function write(id: string, snapshot: Snapshot, kept: Slices): Promise<void> {
  const isOther = written?.id !== id;
  await claim(id);
  await writeWorkspace(id, snapshot, kept, isOther ? undefined : written?.snapshot);
  written = { id, snapshot };
  rememberWorkspace(id);
  releaseAllBut(id);
  if (isOther) await eraseOldSamples();
}

function markStored(stored: boolean): void {
  document.documentElement.dataset.stored = String(stored);
}

async function writeAll(): Promise<boolean> {
  let stored = true;
  for (const [id, latest] of unwritten) {
    unwritten.delete(id);
    try {
      await write(id, await latest.snapshot, latest.slices);
      if (trouble) clearAlerts('storage');
      trouble = undefined;
      if (!useApp.getState().storing) useApp.setState({ storing: true });
    } catch (error) {
      reportTrouble(error);
      stored = false;
      break;
    }
  }
  writing = undefined;
  if (unwritten.size > 0) flushAfter(restAfterTroubleMs);
  markStored(!trouble && written?.snapshot.choices.run !== 'unfinished');
  return stored;
}

/** Writes what is unwritten, one workspace at a time. Resolves to whether all of it is stored. */
export function flush(): Promise<boolean> {
  clearTimeout(timer);
  timer = undefined;
  // Starting a moment later lets the changes of one action be written as one.
  writing ??= Promise.resolve().then(writeAll);
  return writing;
}

function flushAfter(delayMs: number): void {
  clearTimeout(timer);
  timer = setTimeout(flush, delayMs);
}

/** While the worker is lost the page shows no model, and the stored one must not be written over. */
function noteChange(): boolean {
  const { workspace, workerLost } = useApp.getState();
  // A crash is recovered from the snapshot's model file, so it is asked for even where nothing is stored.
  const snapshot = workerLost ? undefined : takeSnapshot();
  if (!snapshot || !enabled) return false;
  unwritten.delete(workspace);
  unwritten.set(workspace, { snapshot, slices: slices.getState() });
  markStored(false);
  return true;
}

function saveChange(delayMs = 0): void {
  if (!noteChange()) return;
  if (trouble) timer ??= setTimeout(flush, restAfterTroubleMs);
  else if (delayMs > 0) flushAfter(delayMs);
  else void flush();
}

/** Stores the work now. Resolves to whether all of it is stored. */
export async function save(): Promise<boolean> {
  noteChange();
  return enabled && flush();
}

/** Says that the database holds this snapshot already. */
export function noteWritten(id: string, snapshot: Snapshot): void {
  written = { id, snapshot };
}

/** Follows the page's state and, if `storing`, stores every change from now on. */
export function watchWork(storing: boolean): void {
  enabled = storing;
  useApp.setState({ storing });
  window.addEventListener('beforeunload', () => unwritten.size > 0 && void flush());
  slices.subscribe(() => saveChange());
  useApp.subscribe((state, last) => {
    const watched = ['workspace', 'tab', 'source', 'problem', 'recipe', 'overrides', 'preparing', 'run'] as const;
    if (watched.some((name) => state[name] !== last[name])) saveChange();
    else if (state.selection !== last.selection) saveChange(selectionRestMs);
  });
}

/** Writes what is unwritten, and nothing after that. */
export async function stopSaving(): Promise<void> {
  enabled = false;
  await flush();
  clearTimeout(timer);
}
