import { onCrash } from '../shared/state/bridge';
import { cancelOpening, replaceWork } from '../shared/state/replaceWork';
import { type AppState, clearAlerts, showAlert, useApp } from '../shared/state/store';
import { abandonTraining, train } from '../shared/state/training';
import { firstVisit } from './firstVisit';
import { readSnapshot, type Snapshot, takeSnapshot } from './storage/snapshot';

/** A worker that dies again within this time is left to the user's retry. */
const CRASH_LOOP_MS = 10_000;

/** The work and the page's state when the worker died. */
let lost: { snapshot: Promise<Snapshot> | undefined; state: AppState } | undefined;

/** Puts the rows and any finished model back, but does not repeat a training that may have caused the crash. */
async function recover(): Promise<boolean> {
  if (!useApp.getState().workerLost) return true;
  const { snapshot, state } = lost ?? {};
  if (!snapshot) return false;
  const recovered = await replaceWork(async (reading) => {
    const read = await readSnapshot(await snapshot, reading);
    return read && { state: { ...read.state, workspace: useApp.getState().workspace } };
  }, state);
  return recovered !== undefined;
}

async function retry(): Promise<void> {
  clearAlerts('crash');
  if (useApp.getState().workerLost && !lost?.snapshot) await firstVisit();
  else if ((await recover()) && !useApp.getState().run) await train();
}

/** When the worker dies, says so, starts another with the same work, and offers to try again. */
export function watchForCrashes(): void {
  let lastCrash = Number.NEGATIVE_INFINITY;
  onCrash((cause) => {
    const state = useApp.getState();
    if (!state.workerLost) lost = { snapshot: takeSnapshot(), state };
    useApp.setState({ workerLost: true });
    abandonTraining();
    cancelOpening();
    const during = state.opening ? ` while reading ${state.opening.name}` : '';
    showAlert('crash', {
      level: 'error',
      text: `The background worker stopped${during}: ${cause}. Your work is safe. If it happens again, close other tabs or use fewer rows or columns.`,
      action: { label: 'Try again', run: () => void retry() },
    });
    if (performance.now() - lastCrash > CRASH_LOOP_MS) void recover();
    lastCrash = performance.now();
  });
}
