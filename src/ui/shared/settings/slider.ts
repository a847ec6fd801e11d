import type { Allowed } from '../../../engine/settings/types';

export type NumberRange = Extract<Allowed, { kind: 'number' | 'integer' }>;

const logSteps = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** The round values that a setting's slider stops at, in ascending order; none for a setting without a slider. */
export function sliderStops({ kind, slider }: NumberRange): number[] {
  if (!slider) return [];
  const { min, max, log } = slider;
  const stops = [min, max];
  if (log) {
    for (let power = Math.floor(Math.log10(min)); 10 ** power < max; power++)
      stops.push(...logSteps.map((step) => step * 10 ** power));
  } else {
    const step = kind === 'integer' || max - min > 5 ? 1 : 0.05;
    for (let index = 1; min + index * step < max; index++) stops.push(min + index * step);
  }
  const rounded = stops.map((stop) => (kind === 'integer' ? Math.round(stop) : Number(stop.toPrecision(6))));
  return [...new Set(rounded)].filter((stop) => stop >= min && stop <= max).sort((a, b) => a - b);
}

export function nearestStop(stops: number[], value: number): number {
  return stops.reduce(
    (best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best),
    0,
  );
}
