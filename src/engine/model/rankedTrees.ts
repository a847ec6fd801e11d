import { bisectLeft, sum } from 'd3-array';
import { otherCode, RankedFeature, RankedForest, RankedNode, tileRows } from '../kernels/generated/bulk';
import { reserveOverhead, type Workspace } from '../kernels/workspace';
import type { Tree } from './types';

// Lays trees out for kernels/assembly/lazy/bulk.ts, which describes ranks, planes and tiles.

/** A leaf's number is a byte, and a rank an i16. */
const mostLeaves = 256;
const mostThresholds = 2 ** 15 - 1;
/** The ranks 0 to 255 of one plane tell this many thresholds apart. */
const planeThresholds = 255;
/** Ranking a row's value takes about as long as walking it down half a tree. */
const featuresPerTree = 2;

interface Asked {
  feature: number;
  /** Ascending. Empty for the questions about a category. */
  thresholds: Float64Array;
  firstPlane: number;
}

export interface Ranking {
  numbers: Map<number, Asked>;
  categories: Map<number, Asked>;
  planeCount: number;
  nodeCount: number;
  codeSets: number;
}

/** A number has a plane for each stretch of its thresholds and each side that a blank may take. */
function planesOf({ length }: Float64Array): number {
  return 2 * Math.max(1, Math.ceil(length / planeThresholds));
}

function paddedLength({ length }: Float64Array): number {
  return 2 ** Math.ceil(Math.log2(length + 1));
}

/** What the trees ask of each feature. Undefined where they do not fit in bytes, or walking them is faster. */
export function rankingOf(trees: Tree[]): Ranking | undefined {
  const cuts = new Map<number, number[]>();
  const coded = new Set<number>();
  const ranking: Ranking = { numbers: new Map(), categories: new Map(), planeCount: 0, nodeCount: 0, codeSets: 0 };
  for (const { feature, threshold, leftCodes } of trees) {
    if (feature.length >= 2 * mostLeaves) return undefined;
    for (let node = 0; node < feature.length; node++) {
      if (feature[node] < 0) continue;
      const codes = leftCodes[node];
      if (codes?.some((code) => code >= otherCode)) return undefined;
      if (codes) coded.add(feature[node]);
      else if (!cuts.get(feature[node])?.push(threshold[node])) cuts.set(feature[node], [threshold[node]]);
      ranking.nodeCount++;
      if (codes) ranking.codeSets++;
    }
  }
  if (cuts.size + coded.size > featuresPerTree * trees.length) return undefined;
  const add = (asked: Map<number, Asked>, feature: number, all: number[]): void => {
    const thresholds = Float64Array.from(new Set(all)).sort();
    asked.set(feature, { feature, thresholds, firstPlane: ranking.planeCount });
    ranking.planeCount += planesOf(thresholds);
  };
  for (const [feature, all] of cuts) add(ranking.numbers, feature, all);
  for (const feature of coded) add(ranking.categories, feature, []);
  return askedIn(ranking).every(({ thresholds }) => thresholds.length <= mostThresholds) ? ranking : undefined;
}

/** In the order of their planes. */
function askedIn({ numbers, categories }: Ranking): Asked[] {
  return [...numbers.values(), ...categories.values()];
}

function scratchBytes({ planeCount }: Ranking): number {
  return (3 + planeCount) * tileRows;
}

/** What `layOutRanked` reserves. */
export function rankedBytes(ranking: Ranking, treeCount: number, threads: number): number {
  const features = sum(
    askedIn(ranking),
    ({ thresholds }) => 8 * paddedLength(thresholds) + RankedFeature.bytes + 2 * reserveOverhead,
  );
  const trees = (RankedNode.bytes + 8) * ranking.nodeCount + 32 * ranking.codeSets + 12 * treeCount;
  return features + trees + 8 * ranking.planeCount + threads * scratchBytes(ranking) + 8 * reserveOverhead;
}

function layOutFeatures(workspace: Workspace<unknown>, asked: Asked[], offsets: Map<number, number>): number {
  const records = workspace.records(RankedFeature, asked.length);
  for (const [index, { feature, thresholds }] of asked.entries()) {
    const padded = workspace.reserve(Float64Array, paddedLength(thresholds)).fill(Infinity);
    padded.set(thresholds);
    const planes = workspace.reserve(Int32Array, 2 * planesOf(thresholds));
    for (let plane = 0; 2 * plane < planes.length; plane++)
      planes.set([planeThresholds * (plane >> 1), -(plane & 1)], 2 * plane);
    Object.assign(records[index], {
      offset: offsets.get(feature),
      thresholds: padded.byteOffset,
      half: padded.length >> 1,
      planes: planes.byteOffset,
      planeCount: planes.length / 2,
    });
  }
  return records[0]?.pointer ?? 0;
}

/** Writes the trees into the workspace, and returns the pointer to their `RankedForest`. */
export function layOutRanked(
  workspace: Workspace<unknown>,
  trees: Tree[],
  ranking: Ranking,
  offsets: Map<number, number>,
): number {
  const nodes = workspace.reserve(Uint8Array, ranking.nodeCount * RankedNode.bytes).byteOffset;
  const leaves = workspace.reserve(Float64Array, ranking.nodeCount + trees.length);
  const codeSets = workspace.reserve(Uint8Array, 32 * ranking.codeSets);
  let [nodeCount, leafCount, setCount] = [0, 0, 0];

  function rightCodes(codes: number[], missingGoesLeft: boolean): number {
    const set = codeSets.subarray(32 * setCount, 32 * ++setCount).fill(255);
    for (const code of missingGoesLeft ? [...codes, otherCode + 1] : codes) set[code >> 3] &= ~(1 << (code & 7));
    return set.byteOffset;
  }

  /** `first` is the number of the node's first leaf. Returns how many leaves it has. */
  function write(tree: Tree, node: number, first: number): number {
    if (tree.feature[node] < 0) {
      leaves[leafCount++] = tree.value[node] * tree.scale;
      return 1;
    }
    const record = workspace.recordAt(RankedNode, nodes + RankedNode.bytes * nodeCount++);
    const codes = tree.leftCodes[node];
    const { thresholds, firstPlane } = ranking[codes ? 'categories' : 'numbers'].get(tree.feature[node]) as Asked;
    const rank = bisectLeft(thresholds, tree.threshold[node]);
    const plane = codes ? 0 : 2 * Math.floor(rank / planeThresholds) + (tree.missingGoesLeft[node] ? 0 : 1);
    record.plane = (firstPlane + plane) * tileRows;
    if (codes) record.rightCodes = rightCodes(codes, tree.missingGoesLeft[node]);
    const onLeft = write(tree, tree.left[node], first);
    record.question = ((rank % planeThresholds) ^ 128) | (first << 8) | (onLeft << 16);
    return onLeft + write(tree, tree.right[node], first + onLeft);
  }

  const sizes = trees.map((tree) => write(tree, 0, 0) - 1);
  const asked = askedIn(ranking);
  return workspace.record(RankedForest, {
    features: layOutFeatures(workspace, asked, offsets),
    featureCount: asked.length,
    sizes: workspace.copy(Int32Array, sizes).byteOffset,
    nodes,
    leaves: leaves.byteOffset,
    scratch: workspace.reserve(Uint8Array, workspace.seats * scratchBytes(ranking)).byteOffset,
    scratchBytes: scratchBytes(ranking),
  }).pointer;
}
