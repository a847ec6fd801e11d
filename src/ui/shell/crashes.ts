import { onCrash } from '../shared/state/bridge';
import { cancelOpening } from '../shared/state/opening';
import { clearAlerts, showAlert, useApp } from '../shared/state/store';
import { abandonTraining, train } from '../shared/state/training';
import { firstVisit } from './firstVisit';
import { captureWork, restoreWork, type Work } from './storage/work';

/** The work that a new worker has not taken up yet. */
let stranded: Work | undefined;

/** Puts the rows and any finished model back, but does not repeat a training that may have caused the crash. */
async function recover(): Promise<boolean> {
  const work = stranded;
  if (!work) return true;
  const run = work.choices.run === 'unfinished' ? undefined : work.choices.run;
  const whole = await restoreWork({ ...work, choices: { ...work.choices, run } });
  if (whole) stranded = undefined;
  return whole;
}

async function retry(): Promise<void> {
  clearAlerts('crash');
  if (!useApp.getState().source) await firstVisit();
  else if ((await recover()) && !useApp.getState().run) await train();
}

/** When the worker dies, says so, starts another with the same work, and offers to try again. */
export function watchForCrashes(): void {
  let lastCrash = Number.NEGATIVE_INFINITY;
  onCrash((cause) => {
    const work = captureWork();
    const { opening } = useApp.getState();
    if (stranded?.file !== work?.file) stranded = work;
    abandonTraining();
    cancelOpening();
    useApp.setState({ run: undefined });
    const during = opening ? ` while reading ${opening.name}` : '';
    showAlert('crash', {
      level: 'error',
      text: `The background worker stopped${during}: ${cause}. Your work is safe. If it happens again, close other tabs or use fewer rows or columns.`,
      action: { label: 'Try again', run: () => void retry() },
    });
    // A worker that keeps dying is left to the user's retry.
    if (performance.now() - lastCrash > 10_000) void recover();
    lastCrash = performance.now();
  });
}
