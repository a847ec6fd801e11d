import { create } from 'zustand';
import type { Problem } from '../../../engine/data/features/types';
import type { ReadOptions } from '../../../engine/data/table/types';
import type { Fix, Notice } from '../../../engine/messages';
import type { RecipeName, SettingName, SettingOverrides } from '../../../engine/settings/types';
import type { RunSummary, TableSummary } from '../../../workers/summaries';

export const tabs = ['Data', 'Boost', 'Evaluate', 'Tune', 'Explain', 'Predict'] as const;
export type Tab = (typeof tabs)[number];

/** Where the open rows came from. Only samples and sandboxes may be named in a link. */
export type Origin = { kind: 'sample' | 'sandbox'; id: string; title: string } | { kind: 'file'; title: string };

export interface Source {
  origin: Origin;
  file: File;
  /** The reading options that the user chose. */
  options: ReadOptions;
}

export interface Selection {
  /** 0 is the starting constant. It may run ahead of training: draw `useRound()`. */
  round: number;
  /** The class whose tree is shown, where a round has several. */
  output: number;
  /** How far the round has been stepped through; undefined shows it whole. */
  step: number | undefined;
  node: number | undefined;
  /** A table row. */
  row: number | undefined;
  /** The feature on the charts' x axis, by name; null is the prediction, undefined lets the screen choose. */
  feature: string | null | undefined;
}

/** A message across the top of the page, with the buttons that would help. */
export interface Alert {
  level: 'error' | Notice['level'];
  text: string;
  fixes?: Fix[];
  action?: { label: string; run: () => void };
}

/** The positive class and threshold of the last model of two classes, with what they were chosen for. */
export interface LastDecision extends Pick<RunSummary, 'classes' | 'decision'> {
  target: string;
  /** The value that the setting of this name had. */
  thresholds: string;
}

export type Choice = 'tab' | 'recipe' | SettingName;

export interface AppState {
  /** The id of the workspace that this state is stored in. */
  workspace: string;
  /** False where the page stores nothing: in a frame, or while storage fails. */
  storing: boolean;
  /** The worker has died, and its successor does not hold the table and the model yet. */
  workerLost: boolean;
  tab: Tab;
  /** When the user last made each of these choices, so that an opening can tell what was chosen while it ran. */
  chosenAt: Readonly<Partial<Record<Choice, number>>>;
  source: Source | undefined;
  table: TableSummary | undefined;
  problem: Problem | undefined;
  recipe: RecipeName;
  overrides: SettingOverrides;
  run: RunSummary | undefined;
  /** The model file that was opened. It names the work where there is no table. */
  modelName: string | undefined;
  lastDecision: LastDecision | undefined;
  /** A file is being read; the previous work stays until it succeeds. */
  opening: { name: string; share: number } | undefined;
  /** A run was asked for and has not reported yet, so `run` is about to be replaced. */
  preparing: boolean;
  selection: Selection;
  /** One alert per topic. */
  alerts: Readonly<Record<string, Alert>>;
  /** Panels that an embedding page hides, by their `data-panel` name. */
  hiddenPanels: readonly string[];
}

export const firstSelection: Selection = {
  round: 1,
  output: 0,
  step: undefined,
  node: undefined,
  row: undefined,
  feature: undefined,
};

export function newWorkspaceId(): string {
  return `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
}

export const useApp = create<AppState>(() => ({
  workspace: newWorkspaceId(),
  storing: false,
  workerLost: false,
  tab: 'Boost',
  chosenAt: {},
  source: undefined,
  table: undefined,
  problem: undefined,
  recipe: 'standard',
  overrides: {},
  run: undefined,
  modelName: undefined,
  lastDecision: undefined,
  opening: undefined,
  preparing: false,
  selection: firstSelection,
  alerts: {},
  hiddenPanels: [],
}));

/** Changes the state on the user's behalf. */
export function choose(change: Partial<AppState>, choices: Choice[]): void {
  const stamps = Object.fromEntries(choices.map((choice) => [choice, nextId()]));
  useApp.setState(({ chosenAt }) => ({ ...change, chosenAt: { ...chosenAt, ...stamps } }));
}

/** The choices that the user has made since an earlier state. */
export function chosenSince(earlier: AppState): Choice[] {
  const { chosenAt } = useApp.getState();
  return (Object.keys(chosenAt) as Choice[]).filter((choice) => chosenAt[choice] !== earlier.chosenAt[choice]);
}

export function showTab(tab: Tab): void {
  choose({ tab }, ['tab']);
}

/** Whether the work holds a file of the user's, of data or of a model, and not only a sample or a sandbox. */
export function isOwnWork({ source, modelName }: AppState): boolean {
  return source?.origin.kind === 'file' || modelName !== undefined;
}

/** The names of the file's columns, then of the formula columns. */
export function columnNames({ table, problem }: { table?: TableSummary; problem?: Partial<Problem> }): string[] {
  return [...(table?.columns ?? []), ...(problem?.formulas ?? [])].map(({ name }) => name);
}

/** What the header says that the work predicts. A model without rows has a target of its own. */
export function shownTarget({ run, problem }: AppState): string | undefined {
  return (run && !run.rows ? run.problem : problem)?.target;
}

/** Moving to another tree drops the node and step, unless the change names them. */
export function select(change: Partial<Selection>): void {
  useApp.setState(({ selection }) => {
    const next = { ...selection, ...change };
    const otherTree = next.round !== selection.round || next.output !== selection.output;
    return { selection: otherTree ? { ...next, node: change.node, step: change.step } : next };
  });
}

/** The selected round, held to the rounds that exist so far. */
export function shownRound({ selection, run }: AppState): number {
  return Math.min(selection.round, run?.roundCount ?? 0);
}

export function useRound(): number {
  return useApp(shownRound);
}

export function usePanelShown(panel: string): boolean {
  return useApp((state) => !state.hiddenPanels.includes(panel));
}

export function showAlert(topic: string, alert: Alert): void {
  useApp.setState(({ alerts }) => ({ alerts: { ...alerts, [topic]: alert } }));
}

export function clearAlerts(...topics: string[]): void {
  const { alerts } = useApp.getState();
  if (!topics.some((topic) => topic in alerts)) return;
  useApp.setState({ alerts: Object.fromEntries(Object.entries(alerts).filter(([topic]) => !topics.includes(topic))) });
}

// Starting from the clock keeps new ids apart from those of stored work.
let lastId = Date.now();

/** Names a table, a run, a second file or a moment. */
export function nextId(): number {
  return ++lastId;
}
