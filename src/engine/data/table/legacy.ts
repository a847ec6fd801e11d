import type { Reading, ReadOptions } from './types';

/** The version of the rules by which cells become values. A `Reading` without one was made by version 1. */
export const RULES = 2;

/**
 * Whether to read by the rules of version 1, because a model or stored work rests on the values that they gave. With
 * `format`, a model's rules count only if it was trained on a file of that format.
 */
export function isLegacy({ legacy, trainedOn }: ReadOptions, format?: Reading['format']): boolean {
  if (!trainedOn) return legacy === true;
  return trainedOn.rules === undefined && (format === undefined || (legacy ?? format === trainedOn.format));
}
