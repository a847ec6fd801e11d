import { cumsum, range } from 'd3-array';

/** Waves beyond the straight line. More did not lower the loss. */
const WAVES = 8;
/** A line runs level beyond this many standard deviations, so that a few far values cannot tilt it. */
const REACH = 4;

/** A function of a column: its value in each bin. */
export type Shape = Float64Array;

function dot(first: Shape, second: Shape, shares: Float64Array): number {
  let total = 0;
  for (let bin = 0; bin < shares.length; bin++) total += shares[bin] * first[bin] * second[bin];
  return total;
}

/** What the `earlier` shapes leave of this one, at a mean square of 1. All zero where they leave nothing. */
function remainder(shape: Shape, earlier: Shape[], shares: Float64Array): Shape {
  const before = dot(shape, shape, shares);
  for (const other of earlier) {
    const overlap = dot(shape, other, shares);
    for (let bin = 0; bin < shape.length; bin++) shape[bin] -= overlap * other[bin];
  }
  const left = dot(shape, shape, shares);
  const factor = left > 1e-9 * before ? 1 / Math.sqrt(left) : 0;
  for (let bin = 0; bin < shape.length; bin++) shape[bin] *= factor;
  return shape;
}

/**
 * The shapes that a number's curve is made of: a rising line, then ever quicker waves over the ranks, and the step to
 * blanks. They are uncorrelated over the training rows, of which `shares` lie in each bin. The last bin is the blanks'.
 */
export function shapesOf(means: Float64Array, shares: Float64Array): { line: Shape; blank: Shape; waves: Shape[] } {
  const blankBin = shares.length - 1;
  const made: Shape[] = [];
  const shapeFrom = (valueAt: (bin: number) => number): Shape =>
    remainder(
      shares.map((_, bin) => valueAt(bin)),
      made,
      shares,
    );
  const add = (valueAt: (bin: number) => number): Shape => made[made.push(shapeFrom(valueAt)) - 1];
  add(() => 1);
  const blank = add((bin) => Number(bin === blankBin));
  // Measured from the first value, which keeps the digits of a large offset. An empty bin continues the one before it.
  const origin = means[shares.findIndex((share) => share > 0)];
  const span = Math.max(...means.map((mean, bin) => (bin < blankBin && shares[bin] > 0 ? mean - origin : 0))) || 1;
  let last = 0;
  const standard = shapeFrom((bin) => {
    if (bin < blankBin && shares[bin] > 0) last = (means[bin] - origin) / span;
    return last;
  });
  const line = add((bin) => Math.max(-REACH, Math.min(REACH, standard[bin])));
  const upTo = cumsum(shares);
  const rankOf = (bin: number): number => (upTo[bin] - shares[bin] / 2) / (upTo[blankBin - 1] || 1);
  const waves = range(1, Math.min(WAVES + 1, blankBin)).map((halves) =>
    add((bin) => Math.cos(Math.PI * halves * rankOf(bin))),
  );
  return { line, blank, waves };
}
