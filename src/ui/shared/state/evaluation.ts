import { create } from 'zustand';
import type { Check } from '../../../engine/evaluation/checklist/types';
import type { Evaluation, PartEvaluation, PartName } from '../../../engine/evaluation/types';
import type * as Evaluate from '../../../workers/endpoints/evaluate';
import type { SecondFile } from '../../../workers/secondFile';
import { endpoint } from './bridge';
import { testFile } from './secondFile';
import { type AppState, useApp } from './store';
import { type Query, useQuery } from './useQuery';

const worker = endpoint('evaluate');

interface EvaluateState {
  /** The rows that the headlines and charts are about; undefined takes the last part there is. */
  part: PartName | undefined;
  /** With many classes, the one whose curves are drawn. */
  focusClass: string | undefined;
}

export const useEvaluate = create<EvaluateState>(() => ({
  part: undefined,
  focusClass: undefined,
}));

export function setTestFile(file: File | undefined): void {
  testFile.set(file);
  useEvaluate.setState({ part: undefined });
}

export const useTestFile = testFile.useFile;

function question(
  app: AppState,
  { focusClass }: EvaluateState,
  file: SecondFile | undefined,
): Parameters<typeof worker.evaluation>[0] {
  const focus = focusClass === undefined ? undefined : app.run?.classes.indexOf(focusClass);
  return { testFile: file, focusClass: Math.max(0, focus ?? 0) };
}

/** The current model's evaluation, once training has ended. It follows the rounds in use and the threshold. */
export function useEvaluation(): Query<Evaluate.EvaluationAnswer> {
  const choices = useEvaluate();
  const file = useTestFile();
  const run = useApp((state) => state.run);
  return useQuery(worker.evaluation, question(useApp.getState(), choices, file), {
    enabled: run?.status !== 'training',
    version: [run?.roundsInUse, run?.decision],
  });
}

/** The same outside a component. Undefined where the model has no labelled rows. */
export async function fetchEvaluation(signal?: AbortSignal): Promise<Evaluation | undefined> {
  const app = useApp.getState();
  return (
    await worker.evaluation(question(app, useEvaluate.getState(), testFile.get()), { runId: app.run?.id, signal })
  ).evaluation;
}

/** The current model's checklist, once training has ended. */
export function useChecklist(): Query<Check[]> {
  const file = useTestFile();
  const run = useApp((state) => state.run);
  return useQuery(
    worker.checklist,
    { testFile: file },
    { enabled: run?.status !== 'training', version: [run?.roundsInUse] },
  );
}

export function fetchChecklist(signal?: AbortSignal): Promise<Check[]> {
  return worker.checklist({ testFile: testFile.get() }, { runId: useApp.getState().run?.id, signal });
}

/** The part that is the fairest check: test, else validation, else training. */
export function fairestPart({ parts }: Evaluation): PartEvaluation {
  return parts[parts.length - 1];
}
