import { FlatNode } from '../kernels/generated/bindings';
import { reserveOverhead, Workspace } from '../kernels/workspace';
import { type Batch, type BlockShape, RowBlock } from './rowBlock';
import type { Tree } from './types';

/** A block of rows, with every feature that the trees ask about, should stay in the second-level cache. */
const blockCells = 65_536;
const maxBlockRows = 4096;
/** Fewer rows than this leave too few in a deep node, so a block has them unless it would be huge. */
const usualBlockRows = 512;
const maxBlockCells = 1 << 20;

function codeBytes(codes: number[]): number {
  return ((codes.at(-1) ?? 0) + 9) >> 3;
}

interface Survey {
  features: number[];
  nodes: number;
  bitBytes: number;
  /** What `flatten` reserves. */
  bytes: number;
}

export function survey(trees: Tree[]): Survey {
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
  const bytes = nodes * FlatNode.bytes + bitBytes + 4 * trees.length + 3 * reserveOverhead;
  return { features: [...features], nodes, bitBytes, bytes };
}

/** How many rows a block should have, for walking trees that ask about so many features. */
export function walkedRows(features: number, outputs: number): number {
  const fitting = (cells: number): number => Math.floor(cells / (features + outputs));
  return Math.min(maxBlockRows, Math.max(fitting(blockCells), Math.min(usualBlockRows, fitting(maxBlockCells)), 64));
}

/** Where each feature's values start in a block, in bytes. */
export function offsetsIn({ features, size }: BlockShape): Map<number, number> {
  return new Map(features.map((feature, index) => [feature, 8 * size * index]));
}

/** Writes the trees into the workspace, and returns the pointer to their roots. */
export function flatten(
  workspace: Workspace<unknown>,
  trees: Tree[],
  sizes: Survey,
  shape: BlockShape,
  sign: number,
): number {
  const offsets = offsetsIn(shape);
  const bits = workspace.reserve(Uint8Array, sizes.bitBytes);
  let nextBit = 0;
  let nextNode = workspace.reserve(Uint8Array, sizes.nodes * FlatNode.bytes).byteOffset;
  const roots = trees.map((tree) => {
    const root = nextNode;
    for (let node = 0; node < tree.feature.length; node++, nextNode += FlatNode.bytes) {
      const flat = workspace.recordAt(FlatNode, nextNode);
      flat.offset = offsets.get(tree.feature[node]) ?? -1;
      if (tree.feature[node] < 0) {
        flat.value = sign * tree.value[node] * tree.scale;
        continue;
      }
      flat.value = tree.threshold[node];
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
  return workspace.copy(Uint32Array, roots).byteOffset;
}

/** Adds the trees' scaled leaves to the scores, in order, with the bits that adding them row by row would give. */
export function addTrees(trees: Tree[], batch: Batch): void {
  const rowCount = batch.rows?.length ?? batch.matrix.rowCount;
  if (rowCount === 0 || trees.length === 0) return;
  const sizes = survey(trees);
  const { features } = sizes;
  const shape = { features, size: Math.min(rowCount, walkedRows(features.length, batch.outputs)) };
  const workspace = Workspace.open(RowBlock.bytes(shape, batch.outputs) + sizes.bytes, 1, 'prediction');
  try {
    const roots = flatten(workspace, trees, sizes, shape, batch.sign);
    const block = new RowBlock(workspace, shape, batch, { roots, treeCount: trees.length });
    for (let begin = 0; begin < rowCount; begin += shape.size) {
      block.load(begin);
      workspace.kernels.addForest(block.forest.pointer);
      block.store();
    }
  } finally {
    workspace.release();
  }
}
