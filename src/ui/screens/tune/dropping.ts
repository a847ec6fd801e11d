import { create } from 'zustand';
import type { Problem } from '../../../engine/data/features/types';
import type { PartEvaluation } from '../../../engine/evaluation/types';
import { fetchEvaluation } from '../../shared/state/evaluation';
import { reportFailure } from '../../shared/state/failures';
import { keepWithWork, takeStored } from '../../shared/state/keep';
import { useApp } from '../../shared/state/store';
import { changeProblem, train } from '../../shared/state/training';

/** One side of the comparison. */
export interface Standing extends Pick<PartEvaluation, 'name' | 'rows' | 'metrics'> {
  problem: Problem;
  rounds: number;
  runId: number;
}

interface DroppingState {
  /** Columns with less than this share of the gain count as unimportant. */
  cutoff: number;
  comparison: { before: Standing; after: Standing } | undefined;
  busy: boolean;
}

export const useDropping = create<DroppingState>(() => ({ cutoff: 0.01, comparison: undefined, busy: false }));
keepWithWork('dropping', useDropping, ['cutoff', 'comparison'], takeStored);

/** Validation rows judge where there are any, since a choice made on test rows would spoil them. */
async function standing(): Promise<Standing | undefined> {
  const { run } = useApp.getState();
  const parts = (await fetchEvaluation())?.parts;
  if (!run || !parts) return undefined;
  const { name, rows, metrics } = parts[1] ?? parts[0];
  return { name, rows, metrics, problem: run.problem, rounds: run.roundsInUse, runId: run.id };
}

export function retrainOn(problem: Problem): Promise<boolean> {
  changeProblem(problem);
  return train();
}

export async function dropAndRetrain(columns: string[]): Promise<void> {
  useDropping.setState({ busy: true });
  try {
    const before = await standing();
    if (!before) return;
    const { problem } = before;
    const kept = (names: string[]): string[] => names.filter((name) => !columns.includes(name));
    const trained = await retrainOn({
      ...problem,
      features: kept(problem.features),
      categorical: kept(problem.categorical),
    });
    const after = trained && (await standing());
    if (after) useDropping.setState({ comparison: { before, after } });
  } catch (error) {
    reportFailure('tuning', error);
  } finally {
    useDropping.setState({ busy: false });
  }
}
