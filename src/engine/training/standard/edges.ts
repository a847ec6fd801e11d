import { distinctSlots, sortCounts } from '../../kernels/generated/bindings';
import type { Workspace } from '../../kernels/workspace';
import { seededRandom } from '../../random';

/** Quantiles come from at most this many rows: some 250 for each bin. */
const sampleSize = 65_536;

export const edgeFinderBytes = 8 * (2 * sampleSize + distinctSlots) + 4 * sortCounts + 2048;

/** A finite threshold that keeps `low` on the left and `high` on the right. */
function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** The length of the run of equal values that starts at `begin`. */
function runLength(sorted: Float64Array, begin: number): number {
  let end = begin + 1;
  while (end < sorted.length && sorted[end] === sorted[begin]) end++;
  return end - begin;
}

/**
 * A value with a bin's worth of rows gets a bin to itself; the other rows share the other bins evenly. A 0 in
 * `sorted` stands for `moreZeros` others too.
 */
export function quantileEdges(sorted: Float64Array, maxBins: number, moreZeros = 0): number[] {
  let lightBins = maxBins;
  let lightRows = sorted.length + moreZeros;
  const heavySize = lightRows / maxBins;
  for (let begin = 0, run = 0; begin < sorted.length; begin += run) {
    run = runLength(sorted, begin);
    const size = sorted[begin] === 0 ? run + moreZeros : run;
    if (size < heavySize) continue;
    lightBins--;
    lightRows -= size;
  }
  const edges: number[] = [];
  let filled = 0;
  let afterHeavy = false;
  for (let begin = 0, run = 0; begin < sorted.length && edges.length < maxBins - 1; begin += run) {
    run = runLength(sorted, begin);
    const size = sorted[begin] === 0 ? run + moreZeros : run;
    const isHeavy = size >= heavySize;
    const isFull = lightBins > 1 && filled + size / 2 > lightRows / lightBins;
    if (afterHeavy || (filled > 0 && (isHeavy || isFull))) {
      edges.push(between(sorted[begin - 1], sorted[begin]));
      if (filled > 0) lightBins--;
      lightRows -= filled;
      filled = 0;
    }
    if (!isHeavy) filled += size;
    afterHeavy = isHeavy;
  }
  return edges;
}

/**
 * The positions that quantiles are taken from: all, or one from each of `sampleSize` equal stretches. With `counts`, a
 * position stands for that many.
 */
function drawPositions(length: number, counts?: Float64Array): Int32Array {
  const total = counts ? counts.reduce((sum, count) => sum + count, 0) : length;
  const draws = Math.min(Math.max(Math.round(total), length), sampleSize);
  const stretch = total / draws;
  const random = seededRandom(0);
  let position = -1;
  let passed = 0;
  return new Int32Array(draws).map((_, draw) => {
    const point = stretch === 1 ? draw : (draw + random()) * stretch;
    if (!counts) return Math.floor(point);
    while (passed <= point && position + 1 < length) passed += counts[++position];
    return position;
  });
}

/** Copies the values that are not missing, and returns how many they are. */
function copyDrawn(values: Float64Array, positions: Int32Array, sample: Float64Array): number {
  let count = 0;
  for (let draw = 0; draw < positions.length; draw++) {
    const value = values[positions[draw]];
    if (!Number.isNaN(value)) sample[count++] = value;
  }
  return count;
}

/** Copies each value as often as its position was drawn, and returns how many copies there are. */
function copyFilled(values: Float64Array, positions: Int32Array, timesDrawn: Int32Array, sample: Float64Array): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++)
    for (let times = timesDrawn[positions[cell]]; times > 0; times--) sample[count++] = values[cell];
  return count;
}

/**
 * With at most `maxBins` distinct values, each gets its own bin. `values` must live in the workspace. Where `filled` gives
 * their positions, the rest of the `rows` are 0.
 */
export function edgeFinder(
  workspace: Workspace,
  { maxBins, rows, copies }: { maxBins: number; rows: number; copies?: Float64Array },
): (values: Float64Array, filled?: Int32Array) => number[] {
  const { kernels } = workspace;
  const sample = workspace.reserve(Float64Array, sampleSize);
  const spare = workspace.reserve(Float64Array, sampleSize);
  const slots = workspace.reserve(Float64Array, distinctSlots);
  const counts = workspace.reserve(Int32Array, sortCounts);
  let drawn: Int32Array | undefined;
  let timesDrawn: Int32Array | undefined;

  function quantiles(values: Float64Array, filled?: Int32Array): number[] {
    drawn ??= drawPositions(rows, copies);
    if (filled && !timesDrawn) {
      timesDrawn = new Int32Array(rows);
      for (const position of drawn) timesDrawn[position]++;
    }
    let count =
      filled && timesDrawn ? copyFilled(values, filled, timesDrawn, sample) : copyDrawn(values, drawn, sample);
    const zeros = filled ? drawn.length - count : 0;
    if (zeros > 0) sample[count++] = 0;
    kernels.sortNumbers(sample.byteOffset, count, spare.byteOffset, counts.byteOffset);
    return quantileEdges(sample.subarray(0, count), maxBins, Math.max(0, zeros - 1));
  }

  return (values, filled) => {
    slots.fill(Number.NaN);
    let distinct = kernels.listDistinct(values.byteOffset, values.length, maxBins, slots.byteOffset, sample.byteOffset);
    if (values.length < rows) sample[distinct++] = 0;
    if (distinct > maxBins) return quantiles(values, filled);
    const sorted = sample.subarray(0, distinct).sort();
    return Array.from(sorted.subarray(1), (value, index) => between(sorted[index], value));
  };
}
