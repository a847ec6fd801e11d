import { announceRestored } from '../../shared/state/keep';
import { showAlert, useApp } from '../../shared/state/store';
import { firstVisit, hasLink } from '../firstVisit';
import { claim, rememberedWorkspace } from './claims';
import { listWorkspaces, readWorkspace } from './database';
import { reportTrouble, slices, startSaving, watchWork } from './saving';
import { restoreWork } from './work';

function userHasBegun(): boolean {
  const { source, opening } = useApp.getState();
  return source !== undefined || opening !== undefined;
}

/** This tab's own work, else the newest. A link opens beside the stored work, except that a reload is no new link. */
async function workspaceToResume(): Promise<string | undefined> {
  const stored = (await listWorkspaces()).map(({ id }) => id);
  const own = stored.find((id) => id === rememberedWorkspace());
  if (!hasLink()) return own ?? stored[0];
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' ? own : undefined;
}

async function resumeStored(): Promise<boolean> {
  const id = await workspaceToResume();
  if (id === undefined) return false;
  const mine = await claim(id);
  const found = await readWorkspace(id);
  if (!found || userHasBegun()) return false;
  const whole = await restoreWork(found.work).catch(() => false);
  if (whole) {
    Object.assign(slices, found.slices);
    // Work that another tab has open goes on here as a copy.
    startSaving(mine ? { id, work: found.work } : undefined);
  } else {
    const text = `Your work on ${found.work.file.name} was not reopened whole. It is kept as it was, under Stored.`;
    showAlert('resume', { level: 'warning', text });
  }
  return whole;
}

/** Opens the page: with the stored work if there is any, otherwise with the link or the first sample. */
export async function resume(): Promise<void> {
  watchWork();
  // A frame on a course page shows what its link says, and leaves the student's own work alone.
  const storing = window.self === window.top;
  const resumed = storing && (await resumeStored().catch(reportTrouble));
  if (storing && !resumed) startSaving();
  announceRestored(storing);
  if (!userHasBegun()) await firstVisit();
}
