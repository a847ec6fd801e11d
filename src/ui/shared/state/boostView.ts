import { create } from 'zustand';
import { useApp } from './store';

/** A cut that the user placed in the node on screen. */
export interface Guess {
  feature: number;
  /** Its place on the feature's axis: for a number, the threshold. */
  at: number;
  gain: number;
  /** Its gain over the gain of the node's best cut. */
  share: number;
}

/** What the Boost screen shows beyond `Selection`. */
export interface BoostView {
  playing: boolean;
  /** The tree and its split fill the board. */
  enlarged: boolean;
  /** The winning cut is hidden until the user has placed their own. */
  guessing: boolean;
  guess: Guess | undefined;
  /** The feature whose cuts are drawn; undefined is the winner. */
  splitFeature: number | undefined;
  importanceMeasure: 'gain' | 'splits';
}

export const useBoostView = create<BoostView>(() => ({
  playing: false,
  enlarged: false,
  guessing: false,
  guess: undefined,
  splitFeature: undefined,
  importanceMeasure: 'gain',
}));

// A guess belongs to one node of one model.
useApp.subscribe(({ run, selection }, last) => {
  const moved = (['round', 'output', 'node', 'step'] as const).some((key) => selection[key] !== last.selection[key]);
  if (moved || run?.id !== last.run?.id) {
    useBoostView.setState({ guessing: false, guess: undefined, splitFeature: undefined });
  }
});
