import { siteCourse } from '../../screens/lessons/course/site';
import { type Occasion, provideCommonStorage, restoreSlices } from '../../shared/state/keep';
import { provideStoredWork } from '../../shared/state/opening';
import { isOpening, type Reading, type Replacement, replaceWork } from '../../shared/state/replaceWork';
import { hasSameBytes } from '../../shared/state/sameFile';
import { newWorkspaceId, showAlert, useApp } from '../../shared/state/store';
import { firstVisit, hasLink } from '../firstVisit';
import { claim, rememberedWorkspace } from './claims';
import { listWorkspaces, readDataFile, readWorkspace, updateCommon } from './database';
import { flush, noteWritten, reportTrouble, watchWork } from './saving';
import { readSnapshot, titleOf } from './snapshot';

/** `file` is the data file, where the user has just opened it again. */
async function readStored(id: string, reading: Reading, file?: File): Promise<Replacement | undefined> {
  const isFree = await claim(id).catch(() => false);
  const found = await readWorkspace(id, file).catch(reportTrouble);
  if (!found) return undefined;
  const { snapshot, slices } = found;
  const warn = (): void => {
    const text = `Your work on ${titleOf(snapshot.choices)} was not reopened whole. It is kept as it was, under Stored.`;
    showAlert('resume', { level: 'warning', text });
  };
  const read = await readSnapshot(snapshot, reading).catch(() => undefined);
  reading.signal.throwIfAborted();
  if (!read?.whole) warn();
  if (!read) return undefined;
  // Work that another tab has open, or that came back in part, goes on here as a copy.
  const workspace = isFree && read.whole ? id : newWorkspaceId();
  const occasion: Occasion = file ? 'reopen' : 'reload';
  const onAdopted = (): void => {
    if (workspace === id && !file) noteWritten(id, snapshot);
    restoreSlices(slices, occasion);
  };
  return { ...read, state: { ...read.state, workspace }, onAdopted };
}

/** The newest workspace whose data file has this name and these bytes. */
async function workspaceOf(file: File): Promise<string | undefined> {
  await flush();
  for (const { id, choices, fileName } of await listWorkspaces()) {
    const stored = choices.origin?.kind === 'file' && fileName === file.name && (await readDataFile(id));
    if (stored && (await hasSameBytes(stored, file))) return id;
  }
  return undefined;
}

/** This tab's own work, else the newest. A link opens beside the stored work, except that a reload is no new link. */
async function workspaceToResume(): Promise<string | undefined> {
  const stored = (await listWorkspaces()).map(({ id }) => id);
  const own = stored.find((id) => id === rememberedWorkspace());
  if (!hasLink()) return own ?? stored[0];
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' ? own : undefined;
}

/** Opens the page: with the stored work if there is any, otherwise with the link or the first sample. */
export async function resume(): Promise<void> {
  const since = useApp.getState();
  // A frame on a course page shows what its link says, and leaves the student's own work alone.
  // A learning platform keeps its own record, and one browser may serve several of its students.
  const storing = window.self === window.top && !siteCourse()?.scorm;
  watchWork(storing);
  if (storing) {
    provideCommonStorage((name, update) => updateCommon(name, update).catch(reportTrouble));
    provideStoredWork(async (file, reading) => {
      const id = await workspaceOf(file).catch(reportTrouble);
      return id === undefined ? undefined : readStored(id, reading, file);
    });
    await replaceWork(async (reading) => {
      const id = await workspaceToResume().catch(reportTrouble);
      return id === undefined ? undefined : readStored(id, reading);
    });
  }
  const { source, run } = useApp.getState();
  if (!source && !run && !isOpening()) await firstVisit(since);
}
