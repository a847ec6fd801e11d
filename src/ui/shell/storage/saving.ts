import { clearAlerts, showAlert, useApp } from '../../shared/state/store';
import { claim, claimedWorkspaces, newWorkspaceId, rememberWorkspace } from './claims';
import { eraseWorkspace, listWorkspaces, type Workspace, writeWorkspace } from './database';
import { captureWork, fetchModelFile, type Work } from './work';

/** How many workspaces stay stored, beyond those open in a tab. */
export const keptOwnFiles = 10;
const keptBuiltIn = 3;
const selectionRestMs = 200;

/** The kept stores' latest values, including those of screens that have not been loaded yet. */
export const slices: Workspace['slices'] = {};

let workspaceId: string | undefined;
let written: Work | undefined;
let enabled = false;
let dirty = false;
let selectionTimer: number | undefined;
let writing: Promise<boolean> | undefined;
let reportedTrouble: string | undefined;

export function currentWorkspace(): string | undefined {
  return workspaceId;
}

function describeTrouble(error: unknown): string {
  const name = (error as DOMException | undefined)?.name;
  if (name === 'QuotaExceededError') {
    return "The browser's storage is full, so your latest work will not be back after a reload. Erase something under Stored, or save the model from Predict.";
  }
  if (name === 'VersionError' || name === 'InvalidStateError') {
    return 'The stored work belongs to a newer Boostlab, so this tab leaves it alone and stores nothing. Save your model from Predict, then reload.';
  }
  return 'The browser blocks storage for this page, so your work will not be back after a reload. Allow site data, or save the model from Predict.';
}

/** Says each kind of trouble once, however many writes meet it. */
export function reportTrouble(error: unknown): void {
  const text = describeTrouble(error);
  if (text !== reportedTrouble) showAlert('storage', { level: 'warning', text });
  reportedTrouble = text;
}

async function eraseOldest(): Promise<void> {
  const open = await claimedWorkspaces();
  const closed = (await listWorkspaces()).filter(({ id }) => id !== workspaceId && !open.has(id));
  const own = closed.filter(({ choices }) => choices.origin.kind === 'file');
  const builtIn = closed.filter((workspace) => !own.includes(workspace));
  for (const { id } of [...own.slice(keptOwnFiles), ...builtIn.slice(keptBuiltIn)]) await eraseWorkspace(id);
}

async function write(work: Work): Promise<void> {
  // Work on the user's own file is set aside, not overwritten, when something else is opened.
  const leavesOwnFile = written?.choices.origin.kind === 'file' && written.file !== work.file;
  if (workspaceId === undefined || leavesOwnFile) {
    workspaceId = newWorkspaceId();
    written = undefined;
    await claim(workspaceId);
    await eraseOldest();
  }
  await writeWorkspace(workspaceId, work, slices, written);
  written = work;
  rememberWorkspace(workspaceId);
}

async function writeWhileDirty(): Promise<boolean> {
  try {
    while (dirty && enabled) {
      dirty = false;
      const work = captureWork();
      if (work) await write(work);
    }
    if (reportedTrouble) clearAlerts('storage');
    reportedTrouble = undefined;
    return true;
  } catch (error) {
    reportTrouble(error);
    // A large file that does not fit must not be tried again at every step of the round slider.
    await new Promise((resolve) => setTimeout(resolve, 2000));
    return false;
  } finally {
    writing = undefined;
  }
}

/** Stores the work now, one write at a time. Resolves to whether all of it is stored. */
export function save(): Promise<boolean> {
  if (!enabled) return Promise.resolve(false);
  clearTimeout(selectionTimer);
  selectionTimer = undefined;
  dirty = true;
  document.documentElement.dataset.stored = 'false';
  writing ??= Promise.resolve()
    .then(writeWhileDirty)
    .then((stored) => {
      document.documentElement.dataset.stored = String(
        stored && selectionTimer === undefined && written?.choices.run !== 'unfinished',
      );
      return stored;
    });
  return writing;
}

/** From now on every change is stored: into the given workspace, or into a new one. */
export function startSaving(into?: { id: string; work: Work }): void {
  workspaceId = into?.id;
  written = into?.work;
  enabled = true;
  void save();
}

export async function stopSaving(): Promise<void> {
  enabled = false;
  await writing;
}

/** A write at every step of a dragged slider would slow the pictures, so it waits for a rest. */
function saveSelectionSoon(): void {
  if (!enabled) return;
  document.documentElement.dataset.stored = 'false';
  clearTimeout(selectionTimer);
  selectionTimer = window.setTimeout(save, selectionRestMs);
}

export function watchWork(): void {
  window.addEventListener('beforeunload', () => selectionTimer !== undefined && void save());
  useApp.subscribe((state, last) => {
    const watched = ['tab', 'source', 'problem', 'recipe', 'overrides', 'preparing', 'run'] as const;
    if (watched.some((name) => state[name] !== last[name])) {
      void save();
      void fetchModelFile().then((arrived) => arrived && save());
    } else if (state.selection !== last.selection) saveSelectionSoon();
  });
}
