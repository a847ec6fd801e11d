import type { Beat } from '../../../shared/stage/beats';
import type { BeatName } from '../../../shared/state/stageView';

export interface Step {
  round: number;
  beat: BeatName;
}

interface Standing {
  round: number;
  rounds: number;
  beats: Beat[];
  index: number;
}

/** Undefined at the end. Only the last round stops at `merged`: elsewhere that is the next round's `errors`. */
export function nextStep({ round, rounds, beats, index }: Standing, hurried = false): Step | undefined {
  let next = index + 1;
  while (hurried && (beats[next]?.phase === 'Questions' || beats[next]?.name === 'leaves')) next++;
  if (round > 0 && next < beats.length - 1) return { round, beat: beats[next].name };
  if (round < rounds) return { round: round + 1, beat: 'errors' };
  return round > 0 && next < beats.length ? { round, beat: 'merged' } : undefined;
}

/** `landing` is the last beat before `merged`, or stands for it where a round has none. */
export function previousStep({ round, beats, index }: Standing): Step | undefined {
  if (index > 0 && round > 0) return { round, beat: beats[index - 1].name };
  return round > 1 ? { round: round - 1, beat: 'landing' } : undefined;
}

export const steppedBeatMs = 900;

/** Early rounds change most, so Play takes them slowest. */
export function playedBeatMs(round: number): number {
  return Math.max(90, steppedBeatMs * 0.72 ** Math.max(0, round - 1));
}

/** Up to `count` rounds from the first to the last, spaced mostly by how far the loss has fallen. */
export function spacedRounds(losses: number[], rounds: number, count: number): number[] {
  if (rounds <= count) return Array.from({ length: rounds }, (_, at) => at + 1);
  const fall = losses[0] - losses[rounds - 1];
  const progress = (round: number): number => {
    const passed = (round - 1) / (rounds - 1);
    return 0.3 * passed ** 0.5 + 0.7 * (fall > 0 ? (losses[0] - losses[round - 1]) / fall : passed);
  };
  const chosen = [1];
  for (let at = 1; at < count - 1; at++) {
    let round = chosen[at - 1] + 1;
    while (round < rounds - (count - 1 - at) && progress(round) < at / (count - 1)) round++;
    chosen.push(round);
  }
  return [...chosen, rounds];
}
