import { keepValid } from '../../../engine/settings/resolve';
import { endpoint } from './bridge';
import { lastDecisionOf } from './decision';
import { reportFailure } from './failures';
import { Newest } from './newest';
import { removeSecondFiles } from './secondFile';
import { type AppState, type Choice, chosenSince, clearAlerts, isOwnWork, newWorkspaceId, useApp } from './store';
import { abandonTraining, train } from './training';

const files = endpoint('files');
const models = endpoint('models');

/** What the page will show once the table and model that the worker has read are adopted. */
export interface Replacement {
  state: Pick<AppState, 'source' | 'table' | 'run'> & Partial<AppState>;
  train?: boolean;
  /** The old run stays on screen until training replaces it. */
  keepPicture?: boolean;
  /** Runs in the same step as the change of state. */
  onAdopted?: () => void;
}

/** What a reader of tables and models is given. */
export interface Reading {
  signal: AbortSignal;
  onProgress(share: number): void;
  /** Names what is being read, and shows the progress bar. */
  announce(name: string): void;
}

const openings = new Newest();
const waiting = new Newest();

export function isOpening(): boolean {
  return openings.busy || waiting.busy;
}

export function openingEnded(): Promise<void> {
  return openings.idle();
}

function discardStaged(): void {
  if (!useApp.getState().workerLost) files.discardStaged().catch((error) => reportFailure('opening', error));
}

export function cancelOpening(): void {
  if (openings.busy) discardStaged();
  waiting.cancel();
  openings.cancel();
  useApp.setState({ opening: undefined });
}

/** The recipe and settings among these choices of the user's, laid over `next`. Undefined if there are none. */
function settingsChanged(chosen: Choice[], now: AppState, next: AppState): Partial<AppState> | undefined {
  const changed = chosen.filter((choice) => choice !== 'tab' && choice !== 'recipe');
  if (changed.length === 0 && !chosen.includes('recipe')) return undefined;
  const { recipe } = chosen.includes('recipe') ? now : next;
  const overrides = { ...next.overrides, ...Object.fromEntries(changed.map((name) => [name, now.overrides[name]])) };
  const classes = next.run?.classes.length ?? (next.problem?.task === 'classification' ? 2 : 0);
  return { recipe, overrides: keepValid(recipe, overrides, classes) };
}

/** Makes the change in the worker and on the page in one step, so that nothing sees or stores half of it. */
function adopt(replacement: Replacement, since: AppState): { training?: Promise<boolean> } {
  const { state, keepPicture, onAdopted } = replacement;
  const now = useApp.getState();
  const sameFile = state.source?.file === now.source?.file;
  const lastDecision = sameFile || keepPicture ? now.lastDecision : undefined;
  const next: AppState = {
    ...now,
    // A sample's workspace is written over; the user's own is set aside.
    workspace: isOwnWork(now) && !sameFile ? newWorkspaceId() : now.workspace,
    lastDecision: state.run ? lastDecisionOf(state.run, lastDecision) : lastDecision,
    modelName: undefined,
    ...state,
  };
  const chosen = chosenSince(since);
  const changed = next.run && !next.run.rows ? undefined : settingsChanged(chosen, now, next);
  const trains = next.problem !== undefined && (replacement.train === true || Boolean(changed && next.run));
  abandonTraining({ replaced: true });
  const adopted = next.run ? models.adopt(next.run.id) : files.adopt(next.table?.id);
  adopted.catch((error) => reportFailure('opening', error));
  useApp.setState({
    ...next,
    ...changed,
    tab: chosen.includes('tab') ? now.tab : next.tab,
    run: keepPicture ? now.run : next.run,
    preparing: trains,
    opening: undefined,
    workerLost: false,
  });
  clearAlerts('training', 'model', 'target', 'workspace');
  const isOtherData = now.source ? next.source && !sameFile && !keepPicture : next.workspace !== now.workspace;
  if (isOtherData) removeSecondFiles();
  onAdopted?.();
  return { training: trains ? train() : undefined };
}

/**
 * The one way to put another table or model in place of the open ones. `read` has the worker read them aside, so a
 * failed, cancelled or superseded read leaves the work as it was, and resolves to undefined. A tab that the user has
 * pressed, or a setting that they have changed, after the state `since` wins over what is opened.
 */
export async function replaceWork(
  read: (reading: Reading) => Promise<Replacement | undefined>,
  since = useApp.getState(),
): Promise<{ training?: Promise<boolean> } | undefined> {
  waiting.cancel();
  return openings.run(async (signal) => {
    const announce = (name: string, share = 0): void => {
      if (!signal.aborted) useApp.setState({ opening: { name, share } });
    };
    const onProgress = (share: number): void => announce(useApp.getState().opening?.name ?? '', share);
    clearAlerts('opening');
    const replacement = await read({ signal, onProgress, announce }).catch((error) => {
      if (!signal.aborted) reportFailure('opening', error);
      return undefined;
    });
    signal.throwIfAborted();
    if (replacement) return adopt(replacement, since);
    discardStaged();
    useApp.setState({ opening: undefined });
    return undefined;
  });
}

/** Like `replaceWork`, for what builds on the opening that is under way instead of cancelling it. */
export async function replaceWorkNext(read: (reading: Reading) => Promise<Replacement | undefined>): Promise<boolean> {
  const since = useApp.getState();
  if (openings.busy && !(await waiting.run(() => openings.idle().then(() => true)))) return false;
  return (await replaceWork(read, since)) !== undefined;
}
