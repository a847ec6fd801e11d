import { create } from 'zustand';
import type { Edit } from '../../../engine/explanation/whatIf';
import type { Subject } from '../../../workers/explainedRows';
import type { RunSummary } from '../../../workers/summaries';
import { endpoint } from '../../shared/state/bridge';
import { keepWithWork, takeStored } from '../../shared/state/keep';
import { type AppState, useApp } from '../../shared/state/store';
import type { ExplainView } from './views';

export const explainWorker = endpoint('explain');
export const whatIfWorker = endpoint('whatIf');

interface ExplainState {
  view: ExplainView;
  /** By name, so that they outlast a retrain. Undefined, or an unknown name, lets the screen choose. */
  feature: string | undefined;
  shownClass: string | undefined;
  /** The what-if's changes, and the row that they were made to. */
  edits: Edit[];
  editedRow: string | undefined;
}

export const useExplain = create<ExplainState>(() => ({
  view: 'overview',
  feature: undefined,
  shownClass: undefined,
  edits: [],
  editedRow: undefined,
}));
keepWithWork('explain', useExplain, ['view', 'feature', 'shownClass', 'edits', 'editedRow'], takeStored);

/** Goes on to the view of what was picked, unless it is on show already. */
export function leadTo(view: ExplainView): void {
  if (useExplain.getState().view !== 'all') useExplain.setState({ view });
}

/** Two classes are explained by the positive one, many by the chosen one. */
export function subjectOf({ task, classes, decision, roundsInUse }: RunSummary, chosen: string | undefined): Subject {
  const shownClass = task === 'binary' ? decision.positiveClass : Math.max(0, classes.indexOf(chosen as string));
  return { rounds: roundsInUse, shownClass };
}

function rowKey({ table, run, selection }: AppState): string {
  return JSON.stringify(run?.rows ? [table?.id, selection.row] : [run?.id]);
}

const noEdits: Edit[] = [];

function editsOn(row: string, { edits, editedRow }: ExplainState): Edit[] {
  return editedRow === row ? edits : noEdits;
}

export function useEdits(): Edit[] {
  const row = useApp(rowKey);
  return useExplain((state) => editsOn(row, state));
}

/** An undefined value gives the column its own value back. */
export function editColumn(column: string, value: Edit['value'] | undefined): void {
  const editedRow = rowKey(useApp.getState());
  const others = editsOn(editedRow, useExplain.getState()).filter((edit) => edit.column !== column);
  useExplain.setState({ editedRow, edits: value === undefined ? others : [...others, { column, value }] });
}

export function clearEdits(): void {
  useExplain.setState({ edits: [] });
}
