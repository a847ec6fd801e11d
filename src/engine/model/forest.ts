import type { FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { FlatNode, Forest } from '../kernels/generated/bindings';
import { reserveOverhead, Workspace } from '../kernels/workspace';
import type { Tree } from './types';

/** A block of rows, with every feature that the trees ask about, should stay in the second-level cache. */
const blockCells = 65_536;
const minBlockRows = 512;
const maxBlockRows = 4096;

export interface Batch {
  matrix: FeatureMatrix;
  /** Table rows, one per row of `scores`; undefined for every row. */
  rows: Int32Array | undefined;
  /** Row-major. The first tree adds to `firstOutput`, the next to the output after it, and so on, round and round. */
  scores: Float64Array;
  outputs: number;
  firstOutput: number;
  sign: 1 | -1;
}

function codeBytes(codes: number[]): number {
  return ((codes.at(-1) ?? 0) + 9) >> 3;
}

function survey(trees: Tree[]): { features: Set<number>; nodes: number; bitBytes: number } {
  const features = new Set<number>();
  let nodes = 0;
  let bitBytes = 0;
  for (const { feature, leftCodes } of trees) {
    nodes += feature.length;
    for (let node = 0; node < feature.length; node++) {
      if (feature[node] >= 0) features.add(feature[node]);
      const codes = leftCodes[node];
      if (codes) bitBytes += codeBytes(codes);
    }
  }
  return { features, nodes, bitBytes };
}

/** Writes the trees into the workspace and returns their roots. `blocks` holds a pointer for each feature. */
function flatten(
  workspace: Workspace,
  trees: Tree[],
  sizes: ReturnType<typeof survey>,
  blocks: number[],
  sign: number,
): number[] {
  const bits = workspace.reserve(Uint8Array, sizes.bitBytes);
  let nextBit = 0;
  let nextNode = workspace.reserve(Uint8Array, sizes.nodes * FlatNode.bytes).byteOffset;
  return trees.map((tree) => {
    const root = nextNode;
    for (let node = 0; node < tree.feature.length; node++, nextNode += FlatNode.bytes) {
      const flat = workspace.recordAt(FlatNode, nextNode);
      if (tree.feature[node] < 0) {
        flat.value = sign * tree.value[node] * tree.scale;
        continue;
      }
      flat.value = tree.threshold[node];
      flat.values = blocks[tree.feature[node]];
      flat.left = root + tree.left[node] * FlatNode.bytes;
      flat.right = root + tree.right[node] * FlatNode.bytes;
      flat.missingGoesLeft = tree.missingGoesLeft[node] ? 1 : 0;
      const codes = tree.leftCodes[node];
      if (!codes) continue;
      flat.leftCodes = bits.byteOffset + nextBit;
      flat.codeCount = (codes.at(-1) ?? -1) + 1;
      for (const code of codes) bits[nextBit + (code >> 3)] |= 1 << (code & 7);
      nextBit += codeBytes(codes);
    }
    return root;
  });
}

/** Consecutive rows can be copied in one go. */
function isRun(rows: Int32Array): boolean {
  for (let index = 1; index < rows.length; index++) if (rows[index] !== rows[0] + index) return false;
  return true;
}

/** Adds the trees' scaled leaves to the scores, in order, with the bits that adding them row by row would give. */
export function addTrees(trees: Tree[], { matrix, rows, scores, outputs, firstOutput, sign }: Batch): void {
  const rowCount = rows?.length ?? matrix.rowCount;
  if (rowCount === 0 || trees.length === 0) return;
  const sizes = survey(trees);
  const fitting = Math.max(minBlockRows, Math.floor(blockCells / (sizes.features.size + outputs)));
  const blockRows = Math.min(rowCount, maxBlockRows, fitting);
  const blockBytes = (sizes.features.size + outputs + 1) * (8 * blockRows + reserveOverhead);
  const treeBytes = sizes.nodes * FlatNode.bytes + sizes.bitBytes + 4 * trees.length;
  const workspace = Workspace.open(blockBytes + treeBytes + 8 * reserveOverhead, 1, 'prediction');
  try {
    const pointers: number[] = [];
    const blocks = [...sizes.features].map((feature) => {
      const block = workspace.reserve(Float64Array, blockRows);
      pointers[feature] = block.byteOffset;
      return { block, column: matrix.columns[feature] };
    });
    const blockScores = workspace.reserve(Float64Array, blockRows * outputs);
    const forest = workspace.record(Forest, {
      roots: workspace.copy(Uint32Array, flatten(workspace, trees, sizes, pointers, sign)).byteOffset,
      treeCount: trees.length,
      scores: blockScores.byteOffset + 8 * firstOutput,
      outputs,
      rows: workspace.reserve(Int32Array, blockRows).byteOffset,
      spare: workspace.reserve(Int32Array, blockRows).byteOffset,
    });
    for (let begin = 0; begin < rowCount; begin += blockRows) {
      const count = Math.min(blockRows, rowCount - begin);
      const some = rows?.subarray(begin, begin + count);
      const first = some ? some[0] : begin;
      const scattered = some && !isRun(some);
      for (const { block, column } of blocks) {
        if (scattered) gatherRows(column, some, block);
        else block.set(column.subarray(first, first + count));
      }
      blockScores.set(scores.subarray(begin * outputs, (begin + count) * outputs));
      workspace.kernels.addForest(forest.pointer, count);
      scores.set(blockScores.subarray(0, count * outputs), begin * outputs);
    }
  } finally {
    workspace.release();
  }
}
