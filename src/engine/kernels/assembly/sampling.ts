import { at, put, recordAt } from './lib/access';
import { type PairSums, unpack } from './lib/pairs';
import { randomBits } from './lib/random';
import type { RowOrder, Shard } from './lib/rows';

// @unmanaged
class RowSampling {
  rows: RowOrder;
  pairs: usize;
  rowShift: i32;
  /** A row of weight 0 is never shown. 0 without weights. */
  weights: usize;
  rowFraction: f64;
  /** Receives a u8 flag for each training position. */
  shown: usize;
  /** Receives a PairSums of each shard's shown rows. */
  totals: usize;
}

/** Draws the rows that a tree is shown. */
export function drawRows(shardIndex: i32, _thread: i32, job: RowSampling, key: u32): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const pairs = job.pairs;
  const shown = job.shown;
  const weights = job.weights;
  const limit = u64(job.rowFraction * 4294967296.0);
  let total = i64x2.splat(0);
  for (let row = shard.trainBegin, end = shard.trainEnd; row < end; row++) {
    let flag = i32(u64(randomBits(key, row)) < limit);
    if (weights) flag &= i32(at<f64>(weights, row) > 0);
    put<u8>(shown, row, u8(flag));
    total = i64x2.add(total, v128.and(at<v128>(pairs, row), i32x4.splat(-flag)));
  }
  unpack(total, job.rowShift, recordAt<PairSums>(job.totals, shardIndex));
}
