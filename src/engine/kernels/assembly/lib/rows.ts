import { recordAt } from './access';

/** Shards begin on multiples of this, so a sum taken run by run is the same for any number of shards. */
export const rowsPerRun: i32 = 512;

/** The rows that one task works on: a run of training positions and a run of validation positions. */
// @unmanaged
export class Shard {
  trainBegin: i32;
  trainEnd: i32;
  validationBegin: i32;
  validationEnd: i32;
}

/**
 * Where one node's rows of one shard lie in `order`. Shown rows are those that the tree learns from; hidden rows
 * (left out by sampling, or for validation) only travel along to be scored. Both runs ascend.
 */
// @unmanaged
export class Stretch {
  shownBegin: i32;
  shownEnd: i32;
  hiddenBegin: i32;
  hiddenEnd: i32;
}

// @unmanaged
export class RowOrder {
  /** i32 positions, grouped by shard and then by node. */
  order: usize;
  /** As long as `order`. */
  spare: usize;
  shards: usize;
  shardCount: i32;
  /** A Stretch for each node and shard. */
  stretches: usize;
  /** For each shard, a u8 at each of the `positions`. All zero between uses. */
  marks: usize;
  positions: i32;
}

// @inline
export function stretchOf(rows: RowOrder, node: i32, shard: i32): Stretch {
  return recordAt<Stretch>(rows.stretches, node * rows.shardCount + shard);
}

const rowsPerSweep: i32 = 32768;

/**
 * Nodes share cache lines, since their rows interleave. So a large shard is worked through in sweeps: the first piece
 * of every node, then the second, and so on. Rows ascend, so like pieces tend to cover the same stretch of memory.
 */
// @inline
export function sweepsOf(rows: RowOrder, shardIndex: i32): i32 {
  const shard = recordAt<Shard>(rows.shards, shardIndex);
  return max(1, (shard.trainEnd - shard.trainBegin) / rowsPerSweep);
}

// @inline
export function pieceStart(begin: i32, end: i32, piece: i32, pieces: i32): i32 {
  return begin + i32((i64(end - begin) * piece) / pieces);
}
