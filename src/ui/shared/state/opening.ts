import type { Problem } from '../../../engine/data/features/types';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import type { TableSummary } from '../../../workers/summaries';
import { endpoint, failureOf } from './bridge';
import { choicesOf, explainMissingRows, readModel, saveModel } from './modelFiles';
import { curable, useRefusedFile } from './refusedFile';
import { type Reading, type Replacement, replaceWork } from './replaceWork';
import { withoutStrayRules } from './rules';
import { hasSameBytes } from './sameFile';
import { samples } from './samples';
import {
  type AppState,
  chosenSince,
  columnNames,
  firstSelection,
  newWorkspaceId,
  nextId,
  type Origin,
  type Selection,
  type Source,
  showAlert,
  showTab,
  type Tab,
  useApp,
} from './store';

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
  /** The state when this was asked for, if that was earlier. What the user has changed since then wins. */
  since?: AppState;
}

function offerSample(message: string, source: Source, setup: OpenOptions): void {
  const sampled = { ...source, options: { ...source.options, sampleRows: sampledRows } };
  const run = (): void => void openSource(sampled, { ...setup, since: undefined, recipe: 'spark' });
  showAlert('opening', {
    level: 'error',
    text: `${message} You can explore a random sample here, then use Run on Spark for the whole file.`,
    action: { label: 'Explore a random sample', run },
  });
}

function offerOptions(message: string, source: Source): void {
  const run = (): void => {
    useRefusedFile.setState({ refused: { source, message } });
    showTab('Data');
  };
  showAlert('opening', { level: 'error', text: message, action: { label: 'Set reading options', run } });
}

/** Keeps only the choices whose columns the table has. */
function fitProblem(
  suggested: Problem | undefined,
  chosen: Partial<Problem>,
  table: TableSummary,
): Problem | undefined {
  const names = new Set(columnNames({ table, problem: chosen }));
  if (!suggested || (chosen.target !== undefined && !names.has(chosen.target))) return suggested;
  const problem = { ...suggested, ...chosen };
  const known = (name: string | undefined): boolean => name !== undefined && names.has(name);
  return withoutStrayRules({
    ...problem,
    features: problem.features.filter(known),
    categorical: problem.categorical.filter(known),
    weight: known(problem.weight) ? problem.weight : undefined,
    timeColumn: known(problem.timeColumn) ? problem.timeColumn : undefined,
    group: known(problem.group) ? problem.group : undefined,
  });
}

/** Has the worker read a table aside. Undefined for a refused file, where a sample or reading options are then offered. */
export async function readSource(
  source: Source,
  setup: OpenOptions,
  { signal, onProgress, announce }: Reading,
  id = nextId(),
): Promise<Replacement | undefined> {
  const { origin, file, options } = source;
  announce(origin.title);
  try {
    const target = setup.problem?.target;
    const { table, problem } = await files.read({ id, file, options, target }, { signal, onProgress });
    const now = useApp.getState();
    return {
      state: {
        ...{ source, table, run: undefined },
        problem: fitProblem(problem, setup.problem ?? {}, table),
        recipe: setup.recipe ?? now.recipe,
        overrides: setup.overrides ?? {},
        selection: { ...firstSelection, ...setup.selection },
        tab: setup.tab ?? now.tab,
      },
      train: setup.train,
      keepPicture: setup.train && origin.kind === 'sandbox' && origin.title === now.source?.origin.title,
    };
  } catch (error) {
    const { code, message } = failureOf(error);
    if (signal.aborted) throw error;
    if (code === 'tooLarge' && !options.sampleRows) offerSample(message, source, setup);
    else if (curable.some((other) => other === code)) offerOptions(message, source);
    else throw error;
    return undefined;
  }
}

/** Resolves to whether all went well, after any training that the opening starts. */
export async function openWith(
  read: (reading: Reading) => Promise<Replacement | undefined>,
  since?: AppState,
): Promise<boolean> {
  const opened = await replaceWork(read, since);
  return opened !== undefined && (opened.training ?? true);
}

/** Reads rows in place of the open ones; a failed or cancelled read leaves the previous work as it was. */
export function openSource(source: Source, setup: OpenOptions = {}): Promise<boolean> {
  return openWith((reading) => readSource(source, setup, reading), setup.since);
}

type StoredReader = (file: File, reading: Reading) => Promise<Replacement | undefined>;

let readStored: StoredReader | undefined;

/** The shell says here how the stored work on a file is found and read. */
export function provideStoredWork(reader: StoredReader): void {
  readStored = reader;
}

function sourceOf(file: File): Source {
  return { origin: { kind: 'file', title: file.name }, file, options: {} };
}

function announceReturn(file: File): void {
  const startAfresh = async (reading: Reading): Promise<Replacement | undefined> => {
    const read = await readSource(sourceOf(file), { tab: 'Data' }, reading);
    return read && { state: { ...read.state, workspace: newWorkspaceId(), lastDecision: undefined } };
  };
  showAlert('workspace', {
    level: 'info',
    text: `You have worked on ${file.name} before, and that work is open.`,
    action: { label: 'Start afresh', run: () => void openWith(startAfresh) },
  });
}

/** A model that is open without rows stays open with a table that it is for. Undefined for any other table. */
async function withOpenModel({ state }: Replacement, reading: Reading): Promise<Replacement | undefined> {
  const opened = await readModel(await saveModel(), state.table?.id, reading);
  if (!opened.keepsTable) return undefined;
  const { source, workspace, modelName } = useApp.getState();
  return {
    state: { ...state, ...(!source && { workspace }), ...choicesOf(opened.run), run: opened.run, modelName },
    onAdopted: () => explainMissingRows(opened),
  };
}

/** Opens the user's file on the Data screen. A file that they have worked on before returns to that work. */
export async function openFile(file: File): Promise<boolean> {
  const since = useApp.getState();
  let isOpenAlready = false;
  const opened = await openWith(async (reading) => {
    const { source, run, workerLost } = useApp.getState();
    const readAfresh = (): Promise<Replacement | undefined> => readSource(sourceOf(file), { tab: 'Data' }, reading);
    reading.announce(file.name);
    const hasSameName = !workerLost && source?.origin.kind === 'file' && source.file.name === file.name;
    if (hasSameName && (await hasSameBytes(source.file, file))) {
      reading.signal.throwIfAborted();
      isOpenAlready = true;
      if (!chosenSince(since).includes('tab')) useApp.setState({ tab: 'Data' });
      announceReturn(file);
      return undefined;
    }
    if (run && !run.rows) {
      const read = await readAfresh();
      const joined = read && (await withOpenModel(read, reading));
      if (!read || joined) return joined;
    }
    const stored = await readStored?.(file, reading);
    if (!stored) return readAfresh();
    const onAdopted = (): void => {
      announceReturn(file);
      stored.onAdopted?.();
    };
    return { ...stored, state: { ...stored.state, tab: 'Data' }, onAdopted };
  });
  return opened || isOpenAlready;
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

const teachingSettingsOf: Record<RecipeName, SettingOverrides> = { standard: teachingSettings, spark: {} };

/** The settings that data of this origin opens with. */
export function startingSettings({ kind }: Pick<Origin, 'kind'>, recipe: RecipeName): SettingOverrides {
  return kind === 'file' ? {} : teachingSettingsOf[recipe];
}

export async function fetchSample(name: string, signal: AbortSignal): Promise<File | undefined> {
  try {
    const response = await fetch(`${import.meta.env.BASE_URL}datasets/${name}`, { signal });
    return response.ok ? new File([await response.blob()], name) : undefined;
  } catch {
    return undefined;
  }
}

/** Opens a built-in sample and, unless `setup` says otherwise, trains it. */
export async function openSample(id: string, setup: OpenOptions = {}): Promise<boolean> {
  const sample = samples.find((candidate) => candidate.id === id);
  if (!sample) return false;
  const { title, target } = sample;
  return openWith(async (reading) => {
    reading.announce(title);
    const file = await fetchSample(sample.file, reading.signal);
    reading.signal.throwIfAborted();
    if (!file) {
      const text = `The sample ${title} could not be fetched. Check the connection and pick it again.`;
      showAlert('opening', { level: 'error', text });
      return undefined;
    }
    const origin: Origin = { kind: 'sample', id, title };
    const overrides = startingSettings(origin, setup.recipe ?? useApp.getState().recipe);
    const problem = { target, ...setup.problem };
    return readSource({ origin, file, options: {} }, { train: true, overrides, ...setup, problem }, reading);
  }, setup.since);
}
