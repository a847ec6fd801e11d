import { useEffect, useEffectEvent } from 'react';
import { beatIndex } from '../../../shared/stage/beats';
import { useBoostView } from '../../../shared/state/boostView';
import { useStageView } from '../../../shared/state/stageView';
import { select, useApp } from '../../../shared/state/store';
import { nextStep, playedBeatMs, previousStep, type Step } from './steps';
import type { StagePlace } from './usePlace';

function pause(): void {
  useBoostView.setState({ playing: false });
}

function show(step: Step | undefined): void {
  if (!step) return;
  useStageView.setState(({ picture }) => ({ beat: step.beat, picture: picture === 'sorted' ? picture : 'main' }));
  select({ round: step.round, node: undefined });
}

/** By the selection, which may be ahead of the picture when steps come quickly. */
function standing({ run, beats }: StagePlace): Parameters<typeof nextStep>[0] {
  const round = Math.min(useApp.getState().selection.round, run.roundCount);
  return { round, beats, rounds: run.roundCount, index: beatIndex(beats, useStageView.getState().beat) };
}

export interface Moves {
  next(): void;
  back(): void;
  togglePlay(): void;
  goToRound(round: number): void;
  moveRounds(by: number): void;
  /** Opens the round's splits one after another, in the order that they were made, and then the next round's. */
  nextSplit(): void;
}

export function movesFrom(place: StagePlace): Moves {
  const goToRound = (round: number): void => {
    pause();
    if (useStageView.getState().beat === 'merged') useStageView.setState({ beat: 'errors' });
    select({ round: Math.max(0, Math.min(place.run.roundCount, round)), node: undefined });
  };
  return {
    goToRound,
    moveRounds: (by: number): void => goToRound(standing(place).round + by),
    next(): void {
      pause();
      show(nextStep(standing(place)));
    },
    back(): void {
      pause();
      show(previousStep(standing(place)));
    },
    togglePlay(): void {
      const playing = !useBoostView.getState().playing;
      const ended = !nextStep(standing(place)) && place.run.status !== 'training';
      if (playing) show(ended ? { round: 1, beat: 'errors' } : nextStep(standing(place)));
      useBoostView.setState({ playing });
    },
    nextSplit(): void {
      pause();
      const { round, rounds } = standing(place);
      const { node } = useApp.getState().selection;
      const { tree } = place.frame;
      const next = tree?.feature.findIndex((feature, at) => feature >= 0 && at > (node ?? -1)) ?? -1;
      if (round > 0 && (next >= 0 || node === undefined)) select({ node: Math.max(0, next) });
      else if (round < rounds) select({ round: round + 1, node: 0 });
    },
  };
}

/** Below this pace, Play passes through the questions without stopping at each. */
const hurriedMs = 400;

/** While playing, takes the next step a moment after each one has come to rest. */
export function usePlay(place: StagePlace, arrived: boolean, isStill: boolean): void {
  const playing = useBoostView((view) => view.playing);
  useEffect(() => {
    if (!playing || !arrived) return;
    const pace = playedBeatMs(place.frame.round);
    const step = nextStep(standing(place), pace < hurriedMs);
    if (!step) return place.run.status === 'training' ? undefined : pause();
    const timer = setTimeout(() => show(step), isStill ? Math.max(400, 2 * pace) : pace < hurriedMs ? pace / 4 : pace);
    return () => clearTimeout(timer);
  }, [playing, arrived, place, isStill]);
  useEffect(() => pause, []);
}

const keyUsers = 'input, select, textarea, dialog, [role=tree], [role=slider], [role=tablist], .menu-list';

/** Arrows step by beat, and with Shift by round. Space plays, and Escape returns to the whole picture. */
export function useStageKeys(moves: Moves): void {
  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    const { key, shiftKey, target } = event;
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    const within = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
    if (key === 'Escape' && !within('dialog, .menu')) {
      if (useApp.getState().selection.node === undefined) useStageView.setState({ widened: 0 });
      select({ node: undefined });
    }
    const keys: Record<string, (() => void) | undefined> = {
      ArrowRight: shiftKey ? () => moves.moveRounds(1) : moves.next,
      ArrowLeft: shiftKey ? () => moves.moveRounds(-1) : moves.back,
      ' ': target === document.body ? moves.togglePlay : undefined,
    };
    if (!keys[key] || within(keyUsers)) return;
    event.preventDefault();
    keys[key]();
  });
  useEffect(() => {
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
}
