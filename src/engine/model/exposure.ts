import type { Pipeline } from '../data/features/types';

/** The feature that holds the exposure, or -1. A model with one has no stages, so that is its input's index too. */
export function exposureOf({ inputs }: Pipeline): number {
  return inputs.findIndex((input) => input.kind === 'number' && input.exposure);
}

/**
 * What an exposure adds to the score. Files lose their rows without one above 0, but a what-if can still ask: a blank
 * stands for one unit, and 0 for next to none.
 */
export function offsetOf(exposure: number, log: (value: number) => number = Math.log): number {
  return Number.isNaN(exposure) ? 0 : log(Math.max(exposure, 1e-300));
}
