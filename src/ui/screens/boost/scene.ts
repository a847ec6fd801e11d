import { useEffect, useRef } from 'react';
import { create } from 'zustand';
import type * as Rounds from '../../../workers/endpoints/rounds';
import type { RunSummary } from '../../../workers/summaries';
import { useReducedMotion } from '../../shared/charts/theme';
import { endpoint } from '../../shared/state/bridge';
import { useApp, useRound } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { type Phase, progressAt, type RoundProgress } from './steps';

export const roundsEndpoint = endpoint('rounds');

/** One picture. Every card draws from the same scene, so no two ever show different rounds or models. */
export interface Scene extends Rounds.Frame {
  run: RunSummary;
  progress: RoundProgress;
  /** The node that the user picked. */
  node: number | undefined;
  /** False while `picked` is only an example. */
  rowChosen: boolean;
  /** How long dots take to reach their places. */
  glideMs: number;
}

/** What is on screen, which follows the selection by a moment. */
export const useDrawn = create<{ round?: number; phase?: Phase; scene?: Scene }>(() => ({}));

const stepGlideMs = 220;
const addGlideMs = 900;

function glideTo(frame: Rounds.Frame, progress: RoundProgress, last: Scene | undefined): number {
  if (last?.runId !== frame.runId || Math.abs(last.round - frame.round) > 1) return 0;
  return progress.phase === 'add' ? addGlideMs : stepGlideMs;
}

/** The newest scene. The last one stays while the next is worked out, also across a retrain. */
export function useScene(run: RunSummary): { scene: Scene | undefined; error: string | undefined } {
  const round = useRound();
  const { output, feature, row, step, node } = useApp((state) => state.selection);
  const still = useReducedMotion();
  const { data: frame, error } = useQuery(roundsEndpoint.frame, { round, output, feature, row });
  const settled = run.rows !== undefined && run.status !== 'training' && frame !== undefined;
  useQuery(roundsEndpoint.prepareJumps, { rounds: run.roundCount }, { enabled: settled });

  const held = useRef<{ scene: Scene; inputs: unknown[] }>(undefined);
  const current = frame?.round === round && frame.output === output;
  const inputs = [frame, run, step, node, still];
  const changed = inputs.some((input, index) => input !== held.current?.inputs[index]);
  if (frame && changed && (current || frame !== held.current?.inputs[0])) {
    const progress = progressAt(frame.tree, step);
    const scene = {
      ...{ ...frame, run, progress },
      node: current && node !== undefined && frame.tree?.feature[node] !== undefined ? node : undefined,
      rowChosen: frame.picked !== undefined && frame.picked.row === row,
      glideMs: still ? 0 : glideTo(frame, progress, held.current?.scene),
    };
    held.current = { scene, inputs };
  }
  const scene = held.current?.scene;
  useEffect(() => {
    useDrawn.setState({ scene, round: scene?.round, phase: scene?.progress.phase });
    return () => useDrawn.setState({ scene: undefined });
  }, [scene]);
  return { scene, error };
}
