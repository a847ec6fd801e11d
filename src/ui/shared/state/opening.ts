import type { Problem } from '../../../engine/data/features/types';
import type { ReadOptions } from '../../../engine/data/table/types';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import { endpoint, failureOf } from './bridge';
import { reportFailure } from './failures';
import { samples } from './samples';
import { clearAlerts, firstSelection, nextId, type Selection, type Source, showAlert, type Tab, useApp } from './store';
import { abandonTraining, loadModel, saveModel, train } from './training';

const files = endpoint('files');

/** How many rows of a file past the size limits are explored here. */
const sampledRows = 200_000;

/** What to set once the rows are in. */
export interface OpenOptions {
  /** Laid over the suggested target and features. */
  problem?: Partial<Problem>;
  /** Defaults to the current recipe. */
  recipe?: RecipeName;
  /** Defaults to none. */
  overrides?: SettingOverrides;
  selection?: Partial<Selection>;
  /** Defaults to the current tab. */
  tab?: Tab;
  train?: boolean;
  /** The id that the table had when it was stored, so that results tied to it still apply. */
  tableId?: number;
}

let active: AbortController | undefined;

export function cancelOpening(): void {
  active?.abort();
  useApp.setState({ opening: undefined });
}

function beginOpening(name: string): AbortSignal {
  active?.abort();
  active = new AbortController();
  clearAlerts('opening');
  useApp.setState({ opening: { name, share: 0 } });
  return active.signal;
}

function reportUnopened(error: unknown, source: Source, setup: OpenOptions): void {
  const failure = failureOf(error);
  if (failure.code !== 'tooLarge' || source.options.sampleRows) {
    reportFailure('opening', error);
    return;
  }
  const sampled = { ...source, options: { ...source.options, sampleRows: sampledRows } };
  showAlert('opening', {
    level: 'error',
    text: `${failure.message} You can explore a random sample here, then use Run on Spark for the whole file.`,
    action: { label: 'Explore a random sample', run: () => void openSource(sampled, { ...setup, recipe: 'spark' }) },
  });
}

/** Keeps only the choices whose columns the table has. */
function fitProblem(suggested: Problem | undefined, chosen: Partial<Problem>, names: Set<string>): Problem | undefined {
  if (!suggested || (chosen.target !== undefined && !names.has(chosen.target))) return suggested;
  const problem = { ...suggested, ...chosen };
  const known = (name: string | undefined): boolean => name !== undefined && names.has(name);
  return {
    ...problem,
    features: problem.features.filter(known),
    categorical: problem.categorical.filter(known),
    weight: known(problem.weight) ? problem.weight : undefined,
    timeColumn: known(problem.timeColumn) ? problem.timeColumn : undefined,
  };
}

/**
 * Reads rows in place of the open ones; a failed or cancelled read leaves the previous work as it was.
 * Resolves to whether all went well, after training if `setup.train` asks for it.
 */
export async function openSource(source: Source, setup: OpenOptions = {}): Promise<boolean> {
  const signal = beginOpening(source.origin.title);
  const onProgress = (share: number): void => useApp.setState({ opening: { name: source.origin.title, share } });
  try {
    const { file, options } = source;
    const { table, problem } = await files.read(
      { id: setup.tableId ?? nextId(), file, options, target: setup.problem?.target },
      { signal, onProgress },
    );
    if (signal.aborted) return false;
    // Ending the call here also drops any progress event that is still on its way.
    active?.abort();
    abandonTraining();
    files.adopt(table.id).catch((error) => reportFailure('opening', error));
    clearAlerts('training', 'model');
    useApp.setState((state) => {
      // An edited sandbox keeps its picture until the new run arrives.
      const sameSandbox = source.origin.kind === 'sandbox' && source.origin.title === state.source?.origin.title;
      return {
        source,
        table,
        problem: fitProblem(problem, setup.problem ?? {}, new Set(table.columns.map(({ name }) => name))),
        recipe: setup.recipe ?? state.recipe,
        overrides: setup.overrides ?? {},
        selection: { ...firstSelection, ...setup.selection },
        tab: setup.tab ?? state.tab,
        run: sameSandbox && setup.train ? state.run : undefined,
        preparing: setup.train === true && problem !== undefined,
        opening: undefined,
      };
    });
  } catch (error) {
    if (signal.aborted) return false;
    cancelOpening();
    reportUnopened(error, source, setup);
    return false;
  }
  return setup.train ? train() : true;
}

/** Opens the user's file on the Data screen. A model that was waiting for its rows stays open. */
export async function openFile(file: File, options: ReadOptions = {}): Promise<boolean> {
  const { run } = useApp.getState();
  const waitingModel = run && !run.rows ? await saveModel().catch(() => undefined) : undefined;
  const opened = await openSource({ origin: { kind: 'file', title: file.name }, file, options }, { tab: 'Data' });
  if (opened && waitingModel) await loadModel(waitingModel);
  return opened;
}

/** Samples start with small trees, no sampling and no early stop, so that every round can be read. */
export const teachingSettings: SettingOverrides = {
  rounds: 60,
  learningRate: 0.2,
  maxDepth: 2,
  rowFraction: 1,
  featureFraction: 1,
  minLeafRows: 10,
  l2: 1,
  cutsPerFeature: 0,
  categoryPenalty: 0,
  patience: 0,
};

/** Opens a built-in sample and, unless `setup` says otherwise, trains it. */
export async function openSample(id: string, setup: OpenOptions = {}): Promise<boolean> {
  const sample = samples.find((candidate) => candidate.id === id);
  if (!sample) return false;
  const signal = beginOpening(sample.title);
  let file: File;
  try {
    const response = await fetch(`${import.meta.env.BASE_URL}datasets/${sample.file}`, { signal });
    if (!response.ok) throw new Error(response.statusText);
    file = new File([await response.blob()], sample.file);
  } catch {
    if (signal.aborted) return false;
    cancelOpening();
    showAlert('opening', {
      level: 'error',
      text: `The sample ${sample.title} could not be fetched. Check the connection and pick it again.`,
    });
    return false;
  }
  if (signal.aborted) return false;
  const recipe = setup.recipe ?? useApp.getState().recipe;
  return openSource(
    { origin: { kind: 'sample', id, title: sample.title }, file, options: {} },
    {
      train: true,
      overrides: recipe === 'standard' ? teachingSettings : {},
      ...setup,
      problem: { target: sample.target, ...setup.problem },
    },
  );
}
