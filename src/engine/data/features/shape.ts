import { mean, median } from 'd3-array';
import type { TableShape } from '../../settings/types';
import type { Target } from './target';

const spreadSampleSize = 4096;

/** Drops the rounding of a sum, so that one table in two units gets the same defaults but for that unit. */
const tidy = (value: number): number => Number(value.toPrecision(6));

/** The median distance from the median; where most values are equal, the mean distance. */
function spreadOf({ values, rows }: Target): number {
  const count = Math.min(rows.length, spreadSampleSize);
  const sample = Array.from({ length: count }, (_, at) => values[rows[Math.floor((at * rows.length) / count)]]);
  const middle = median(sample) ?? 0;
  const distances = sample.map((value) => Math.abs(value - middle));
  return tidy(Math.min(median(distances) || mean(distances) || 1, Number.MAX_VALUE / 2));
}

/** What the defaults depend on. */
export function shapeOf(target: Target, features: number): TableShape {
  const classes = target.classes.length;
  return { rows: target.rows.length, features, classes, spread: classes === 0 ? spreadOf(target) : undefined };
}
