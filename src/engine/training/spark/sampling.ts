import { javaLongs, xorShiftIntegers, xorShiftRandom } from '../../sparkRandom';

/** Flags with 1 the rows that `subsamplingRate` shows to a tree, which counts from 0. */
export function drawRows(shown: Uint8Array, rate: number, seed: number, tree: number): void {
  const random = xorShiftRandom(BigInt(seed) + BigInt(tree + 1));
  for (let position = 0; position < shown.length; position++) shown[position] = random() < rate ? 1 : 0;
}

/** How many of the features `featureSubsetStrategy` offers to each node. "1" is one feature; "1.0" is all. */
export function subsetSize(strategy: string, features: number): number {
  const name = strategy.toLowerCase();
  if (name === 'all' || name === 'auto') return features;
  if (name === 'sqrt') return Math.ceil(Math.sqrt(features));
  if (name === 'log2') return Math.max(1, 32 - Math.clz32(features - 1));
  if (name === 'onethird') return Math.ceil(features / 3);
  return name.includes('.') ? Math.ceil(Number(name) * features) : Math.min(Number(name), features);
}

/** Each call gives the next searched node of one tree its features, by reservoir sampling. They are not sorted. */
export function subsetDrawer(features: number, size: number, seed: number, tree: number): () => Int32Array {
  const first = Int32Array.from({ length: size }, (_, feature) => feature);
  if (size === features) return () => first;
  const nextSeed = javaLongs(BigInt(seed) + BigInt(tree));
  return () => {
    const random = xorShiftRandom(nextSeed());
    const subset = first.slice();
    for (let feature = size; feature < features; feature++) {
      const slot = Math.floor(random() * (feature + 1));
      if (slot < size) subset[slot] = feature;
    }
    return subset;
  };
}

const LARGEST_GAP_SAMPLING_FRACTION = 0.4;
const SMALLEST_GAP_DRAW = 5e-11;

/** The positions of a one-partition `RDD.sample`, seeded as Spark seeds it when it looks for thresholds. */
export function candidateSample(rows: number, fraction: number, seed: number): Int32Array {
  const random = xorShiftRandom(javaLongs(BigInt(xorShiftIntegers(BigInt(seed))()))());
  const positions: number[] = [];
  if (fraction > LARGEST_GAP_SAMPLING_FRACTION) {
    for (let position = 0; position < rows; position++) if (random() <= fraction) positions.push(position);
  } else {
    const gap = (): number => Math.floor(Math.log(Math.max(random(), SMALLEST_GAP_DRAW)) / Math.log1p(-fraction));
    for (let position = gap(); position < rows; position += 1 + gap()) positions.push(position);
  }
  return Int32Array.from(positions);
}
