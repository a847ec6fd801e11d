import { group, mean, sum } from 'd3-array';

/** One feature's line of a beeswarm: an entry per sampled row. */
export interface Swarm {
  feature: number;
  shap: Float64Array;
  /** The row's rank among the feature's values, from 0 to 1. NaN for a blank, and for a category. */
  shade: Float64Array;
  /** Whether higher values push the score up or down; `mixed` where the rank says little. Absent for a category. */
  trend?: 'up' | 'down' | 'mixed';
  /** For a category: its most telling levels, the first foremost, each with its entries and their mean SHAP value. */
  levels?: { name: string; entries: number[]; mean: number }[];
}

/** Equal values share the middle of their ranks; the lowest gets 0 and the highest 1. */
export function rankShades(values: Float64Array): Float64Array {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const middles = new Map<number, number>();
  for (let begin = 0, end = 0; begin < sorted.length; begin = end) {
    while (sorted[end] === sorted[begin]) end++;
    middles.set(sorted[begin], (begin + end) / 2);
  }
  const [lowest, highest] = [middles.get(sorted[0]) ?? 0, middles.get(sorted[sorted.length - 1]) ?? 0];
  return values.map((value) => {
    const middle = middles.get(value);
    if (middle === undefined) return Number.NaN;
    return highest > lowest ? (middle - lowest) / (highest - lowest) : 0.5;
  });
}

/** Below this correlation between rank and SHAP value, no direction is claimed. */
const clearCorrelation = 0.5;

function trendOf(shade: Float64Array, shap: Float64Array): Swarm['trend'] {
  const known = [...shade.keys()].filter((index) => !Number.isNaN(shade[index]));
  const centred = (values: Float64Array): number[] => {
    const centre = mean(known, (index) => values[index]) ?? 0;
    return known.map((index) => values[index] - centre);
  };
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, index) => sum + value * b[index], 0);
  const [x, y] = [centred(shade), centred(shap)];
  const correlation = dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
  if (correlation >= clearCorrelation) return 'up';
  return correlation <= -clearCorrelation ? 'down' : 'mixed';
}

const namedLevels = 5;

function tellingLevels(shap: Float64Array, codes: Float64Array, names: string[]): Swarm['levels'] {
  const byCode = group(codes.keys(), (entry) => codes[entry]);
  const levels = Array.from(byCode, ([code, entries]) => ({
    name: names[code] ?? 'blank',
    entries,
    mean: sum(entries, (entry) => shap[entry]) / entries.length,
  }));
  const weight = ({ entries, mean }: (typeof levels)[number]): number => Math.abs(mean) * Math.sqrt(entries.length);
  return levels.sort((a, b) => weight(b) - weight(a)).slice(0, namedLevels);
}

/** With `names`, the values are a category's codes, which have no order. */
export function swarmOf(feature: number, shap: Float64Array, values: Float64Array, names?: string[]): Swarm {
  if (names) return { feature, shap, shade: values.map(() => Number.NaN), levels: tellingLevels(shap, values, names) };
  const shade = rankShades(values);
  return { feature, shap, shade, trend: trendOf(shade, shap) };
}
