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

/** A value with a bin's worth of rows gets a bin to itself; the other rows share the other bins evenly. */
export function quantileEdges(sorted: Float64Array, maxBins: number): number[] {
  const heavySize = sorted.length / maxBins;
  let lightBins = maxBins;
  let lightRows = sorted.length;
  for (let begin = 0, size = 0; begin < sorted.length; begin += size) {
    size = runLength(sorted, begin);
    if (size < heavySize) continue;
    lightBins--;
    lightRows -= size;
  }
  const edges: number[] = [];
  let filled = 0;
  let afterHeavy = false;
  for (let begin = 0, size = 0; begin < sorted.length && edges.length < maxBins - 1; begin += size) {
    size = runLength(sorted, begin);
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

/** With at most `maxBins` distinct values, each gets its own bin. `values` must live in the workspace. */
export function edgeFinder(
  workspace: Workspace,
  maxBins: number,
  copies?: Float64Array,
): (values: Float64Array) => number[] {
  const { kernels } = workspace;
  const sample = workspace.reserve(Float64Array, sampleSize);
  const spare = workspace.reserve(Float64Array, sampleSize);
  const slots = workspace.reserve(Float64Array, distinctSlots);
  const counts = workspace.reserve(Int32Array, sortCounts);
  let positions: Int32Array | undefined;
  return (values) => {
    slots.fill(Number.NaN);
    const distinct = kernels.listDistinct(
      values.byteOffset,
      values.length,
      maxBins,
      slots.byteOffset,
      sample.byteOffset,
    );
    if (distinct <= maxBins) {
      const sorted = sample.subarray(0, distinct).sort();
      return Array.from(sorted.subarray(1), (value, index) => between(sorted[index], value));
    }
    positions ??= drawPositions(values.length, copies);
    const count = copyDrawn(values, positions, sample);
    kernels.sortNumbers(sample.byteOffset, count, spare.byteOffset, counts.byteOffset);
    return quantileEdges(sample.subarray(0, count), maxBins);
  };
}
