import { LeafStep, Routing, RowOrder, rowsPerRun, Shard, Stretch } from '../kernels/generated/bindings';
import type { Workspace } from '../kernels/workspace';
import { type BinnedFeature, binOf } from './binned';

/** A split, in the terms of `Tree`. */
export interface Question {
  feature: number;
  threshold: number;
  leftCodes: number[] | null;
  missingGoesLeft: boolean;
}

export interface PartitionShape {
  trainCount: number;
  validationCount: number;
  shards: number;
  /** The most nodes that a tree can have. */
  maxNodes: number;
}

const batchSize = 128;
const sideBytes = 1 << 18;

export function partitionBytes({ trainCount, validationCount, shards, maxNodes }: PartitionShape): number {
  const records = shards * (Shard.bytes + maxNodes * Stretch.bytes) + batchSize * (Routing.bytes + LeafStep.bytes);
  return (8 + shards) * (trainCount + validationCount) + records + sideBytes + 2048;
}

function shardBoundary(rows: number, shard: number, shards: number): number {
  return Math.min(rows, Math.round((Math.ceil(rows / rowsPerRun) * shard) / shards) * rowsPerRun);
}

/**
 * Which rows are in which node. Each shard keeps its own stretch of `order` per node, so threads share nothing:
 *
 *   order: | shard 0: shown rows | hidden rows | shard 1: shown rows | hidden rows |
 *            [ left ][ right ]     [ l ][ r ]    [ left ][ right ]     [ l ][ r ]
 */
export class Partition {
  readonly shards: number;
  readonly maxNodes: number;
  /** Positions. Until a node is split, its stretches, shard after shard, list its rows in ascending order. */
  readonly order: Int32Array;
  /** The pointer to the `RowOrder` record that kernels take. */
  readonly pointer: number;
  private readonly workspace: Workspace;
  private readonly features: BinnedFeature[];
  private readonly stretches: number;
  private readonly routings: Routing[];
  private readonly leafSteps: LeafStep[];
  private readonly sides: Uint8Array;
  private queuedSplits = 0;
  private queuedSides = 0;

  constructor(workspace: Workspace, features: BinnedFeature[], shape: PartitionShape) {
    const { trainCount, validationCount, shards, maxNodes } = shape;
    this.workspace = workspace;
    this.features = features;
    this.shards = shards;
    this.maxNodes = maxNodes;
    this.order = workspace.reserve(Int32Array, trainCount + validationCount);
    this.stretches = workspace.reserve(Uint8Array, maxNodes * shards * Stretch.bytes).byteOffset;
    this.routings = workspace.records(Routing, batchSize);
    this.leafSteps = workspace.records(LeafStep, batchSize);
    this.sides = workspace.reserve(Uint8Array, sideBytes);
    const shardRecords = workspace.records(Shard, shards);
    for (const [index, shard] of shardRecords.entries()) {
      shard.trainBegin = shardBoundary(trainCount, index, shards);
      shard.trainEnd = shardBoundary(trainCount, index + 1, shards);
      shard.validationBegin = trainCount + shardBoundary(validationCount, index, shards);
      shard.validationEnd = trainCount + shardBoundary(validationCount, index + 1, shards);
    }
    this.pointer = workspace.record(RowOrder, {
      order: this.order.byteOffset,
      spare: workspace.reserve(Int32Array, this.order.length).byteOffset,
      shards: shardRecords[0].pointer,
      shardCount: shards,
      stretches: this.stretches,
      marks: workspace.reserve(Uint8Array, shards * this.order.length).byteOffset,
      positions: this.order.length,
    }).pointer;
  }

  /** Puts every row in node 0. `shown`, in the workspace, flags with 1 the training positions that the tree may see. */
  reset(shown?: Uint8Array): void {
    this.workspace.run('resetRows', this.shards, this.pointer, shown?.byteOffset ?? 0);
  }

  /** Parts a node's rows between two new nodes, at the latest on `flush`. */
  queueSplit(node: number, question: Question, left: number, right: number): void {
    const { column, edges, valueBins, sparse } = this.features[question.feature];
    if (this.queuedSplits === batchSize || this.queuedSides + valueBins >= sideBytes) this.flush();
    const { sides, queuedSides: first } = this;
    const firstRight = edges ? first + binOf(edges, question.threshold) + 1 : first;
    sides.fill(1, first, firstRight).fill(0, firstRight, first + valueBins);
    if (question.leftCodes) for (const code of question.leftCodes) sides[first + code] = 1;
    sides[first + valueBins] = question.missingGoesLeft ? 1 : 0;
    const routing = this.routings[this.queuedSplits++];
    routing.node = node;
    routing.left = left;
    routing.right = right;
    routing.column = column.byteOffset;
    routing.binBytes = column.BYTES_PER_ELEMENT;
    routing.sides = sides.byteOffset + first;
    routing.positions = sparse?.positions.byteOffset ?? 0;
    routing.filled = sparse?.positions.length ?? 0;
    routing.zeroBin = sparse?.zeroBin ?? 0;
    this.queuedSides += valueBins + 1;
  }

  flush(): void {
    if (this.queuedSplits === 0) return;
    this.workspace.run('splitRows', this.shards, this.pointer, this.routings[0].pointer, this.queuedSplits);
    this.queuedSplits = 0;
    this.queuedSides = 0;
  }

  /** Adds `steps[i]` to the score of every row, shown or hidden, of `nodes[i]`. */
  addSteps(nodes: number[], steps: number[], scores: Float64Array): void {
    for (let first = 0; first < nodes.length; first += batchSize) {
      const count = Math.min(batchSize, nodes.length - first);
      for (let index = 0; index < count; index++) {
        const leaf = this.leafSteps[index];
        leaf.node = nodes[first + index];
        leaf.step = steps[first + index];
      }
      this.workspace.run('addLeaves', this.shards, this.pointer, this.leafSteps[0].pointer, count, scores.byteOffset);
    }
  }

  stretch(node: number, shard = 0): Stretch {
    return this.workspace.recordAt(Stretch, this.stretches + (node * this.shards + shard) * Stretch.bytes);
  }

  /** A copy of the positions that a node was shown. */
  shownPositions(node: number): Int32Array {
    const stretches = Array.from({ length: this.shards }, (_, shard) => this.stretch(node, shard));
    const positions = new Int32Array(stretches.reduce((sum, each) => sum + each.shownEnd - each.shownBegin, 0));
    let filled = 0;
    for (const { shownBegin, shownEnd } of stretches) {
      positions.set(this.order.subarray(shownBegin, shownEnd), filled);
      filled += shownEnd - shownBegin;
    }
    return positions;
  }
}
