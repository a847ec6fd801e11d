import { create } from 'zustand';
import type { Evaluation, PartEvaluation, PartName } from '../../engine/evaluation/types';
import type * as Evaluate from '../../workers/endpoints/evaluate';
import type { SecondFile } from '../../workers/secondFile';
import { endpoint } from '../state/bridge';
import { type AppState, nextId, useApp } from '../state/store';
import { type Query, useQuery } from '../state/useQuery';
import { keepWithWork } from '../storage/keep';

const worker = endpoint<typeof Evaluate>('evaluate');

/** A second file, with the open table that it was picked for. It is not used beside any other table. */
export type CompanionFile = SecondFile & { tableId: number | undefined };

export function companionOf(file: File): CompanionFile {
  return { id: nextId(), file, tableId: useApp.getState().table?.id };
}

export function ifCurrent(file: CompanionFile | undefined, { table }: AppState): CompanionFile | undefined {
  return file?.tableId === table?.id ? file : undefined;
}

interface EvaluateState {
  testFile: CompanionFile | undefined;
  /** The rows that the headlines and charts are about; undefined takes the last part there is. */
  part: PartName | undefined;
  /** With many classes, the one whose curves are drawn. */
  focusClass: string | undefined;
}

export const useEvaluate = create<EvaluateState>(() => ({
  testFile: undefined,
  part: undefined,
  focusClass: undefined,
}));
keepWithWork('evaluate', useEvaluate, ['testFile']);

export function setTestFile(file: File | undefined): void {
  useEvaluate.setState({ testFile: file && companionOf(file), part: undefined });
}

export function useTestFile(): CompanionFile | undefined {
  const testFile = useEvaluate((state) => state.testFile);
  return useApp((app) => ifCurrent(testFile, app));
}

function question(app: AppState, { testFile, focusClass }: EvaluateState): Parameters<typeof worker.evaluation>[0] {
  const focus = focusClass === undefined ? undefined : app.run?.classes.indexOf(focusClass);
  return { testFile: ifCurrent(testFile, app), focusClass: Math.max(0, focus ?? 0) };
}

/** The current model's evaluation, once training has ended. It follows the rounds in use and the threshold. */
export function useEvaluation(): Query<Evaluate.EvaluationAnswer> {
  const choices = useEvaluate();
  const run = useApp((state) => state.run);
  return useQuery(worker.evaluation, question(useApp.getState(), choices), {
    enabled: run?.status !== 'training',
    version: [run?.roundsInUse, run?.decision],
  });
}

/** The same outside a component. Undefined where the model has no labelled rows. */
export async function fetchEvaluation(signal?: AbortSignal): Promise<Evaluation | undefined> {
  const app = useApp.getState();
  return (await worker.evaluation(question(app, useEvaluate.getState()), { runId: app.run?.id, signal })).evaluation;
}

/** The part that is the fairest check: test, else validation, else training. */
export function fairestPart({ parts }: Evaluation): PartEvaluation {
  return parts[parts.length - 1];
}
