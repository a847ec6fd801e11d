import type { Pipeline } from '../data/features/types';
import { seededRandom } from '../random';

export type Extent = [number, number];

/** How one feature's values lie along a chart's x axis. */
export interface DotAxis {
  feature: number;
  domain: Extent;
  /** For a category, the codes of the bands at 0, 1, 2 and so on. */
  bands?: number[];
  /** The band that holds every other level. */
  othersAt?: number;
  /** The band that holds blanks. */
  blankAt?: number;
  /** How far dots are spread each way, so that equal values do not hide each other. */
  spread: number;
}

const maxBands = 12;
const fewValues = 25;
const bandSpread = 0.32;

/** The range of the finite values, less any far outliers, which charts draw at their edge. */
export function robustExtent(values: ArrayLike<number>): Extent {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  if (sorted.length === 0) return [0, 1];
  const last = sorted.length - 1;
  const skipped = Math.floor(sorted.length / 250);
  const reach = (sorted[last - skipped] - sorted[skipped]) / 2 || Number.POSITIVE_INFINITY;
  const low = Math.max(sorted[0], sorted[skipped] - reach);
  const high = Math.min(sorted[last], sorted[last - skipped] + reach);
  const room = Math.max(0.5, Math.abs(low) * 1e-6);
  return high > low ? [low, high] : [low - room, low + room];
}

export function padded([low, high]: Extent, share: number): Extent {
  return [low - (high - low) * share, high + (high - low) * share];
}

function categoryAxis(feature: number, values: Float64Array): DotAxis {
  const counts = new Map<number, number>();
  for (const code of values) if (!Number.isNaN(code)) counts.set(code, (counts.get(code) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([code]) => code);
  const bands = counts.size > maxBands ? commonest.slice(0, maxBands - 1) : commonest.sort((a, b) => a - b);
  let count = bands.length;
  const othersAt = counts.size > maxBands ? count++ : undefined;
  const blankAt = values.some(Number.isNaN) ? count++ : undefined;
  return { feature, domain: [-0.5, count - 0.5], bands, othersAt, blankAt, spread: bandSpread };
}

export function numberAxis(feature: number, values: Float64Array, extent = robustExtent(values)): DotAxis {
  const [low, high] = extent;
  const distinct = [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);
  const gaps = distinct.length <= fewValues ? distinct.slice(1).map((value, index) => value - distinct[index]) : [];
  const crowded = gaps.length > 0 && values.length > 4 * distinct.length;
  const spread = crowded ? Math.min(...gaps) * 0.25 : 0;
  const domain = padded([low - spread, high + spread], 0.02);
  if (!values.some(Number.isNaN)) return { feature, domain, spread };
  const width = domain[1] - domain[0];
  return { feature, domain: [domain[0] - 0.2 * width, domain[1]], blankAt: domain[0] - 0.13 * width, spread };
}

export function dotAxis(pipeline: Pipeline, feature: number, values: Float64Array): DotAxis {
  return pipeline.features[feature].levels ? categoryAxis(feature, values) : numberAxis(feature, values);
}

/** Where a row's value is drawn. A row is always spread the same way, so its dot holds still. */
export function placeOn(axis: DotAxis, value: number, row: number): number {
  const shift = 2 * seededRandom(row)() - 1;
  const { bands, blankAt, othersAt, spread, domain } = axis;
  if (Number.isNaN(value)) {
    return (blankAt ?? Number.NaN) + shift * (bands ? spread : (domain[1] - domain[0]) * 0.03);
  }
  if (!bands) return value + shift * spread;
  const band = bands.indexOf(value);
  return (band >= 0 ? band : (othersAt ?? Number.NaN)) + shift * spread;
}
