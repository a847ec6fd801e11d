import { dense } from '../table/sparse';
import type { StageFitter } from './preparation';
import type { FeatureValues } from './types';

/** The sample standard deviation, blanks left out. As in Spark's Summarizer, zeros join the running sums last. */
function standardDeviation(values: FeatureValues, rows: Int32Array): number {
  let count = 0;
  let nonZero = 0;
  let mean = 0;
  let squares = 0;
  for (let at = 0; at < rows.length; at++) {
    const value = values[rows[at]];
    if (Number.isNaN(value)) continue;
    count++;
    if (value === 0) continue;
    const step = value - mean;
    mean += step / ++nonZero;
    squares += (value - mean) * step;
  }
  return Math.sqrt((squares + (mean * mean * nonZero * (count - nonZero)) / count) / (count - 1));
}

/** StandardScaler leaves categories alone; Normalizer, which works on whole rows, cannot. */
export const fitScaler: StageFitter = ({ slots, columns }, rows, { scaler }) => {
  if (scaler === 'none') return undefined;
  if (scaler === 'normalizer') return { kind: 'normalizer', p: 2 };
  const scales = columns.map((values, slot) => {
    if (slots[slot].levels) return null;
    const deviation = standardDeviation(dense(values), rows);
    if (deviation === 0) return { shift: 0, factor: 0 };
    return Number.isFinite(deviation) && Number.isFinite(1 / deviation) ? { shift: 0, factor: 1 / deviation } : null;
  });
  return { kind: 'standardScaler', scales };
};
