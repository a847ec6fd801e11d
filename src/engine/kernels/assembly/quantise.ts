import { at, put, recordAt } from './lib/access';
import { converter, type PairSums, pairBytes, unpack } from './lib/pairs';
import type { RowOrder, Shard } from './lib/rows';

// @unmanaged
class Quantising {
  rows: RowOrder;
  pairs: usize;
  rowShift: i32;
  /** Whole units in 1.0: powers of two. */
  residualScale: f64;
  hessianScale: f64;
  /** Receives the row sample, a flag per position; 0 shows every row. */
  shown: usize;
  /** A row of weight 0 is never shown. 0 without weights. */
  weights: usize;
  sampleKey: i32;
  rowFraction: f64;
  /** Receives a PairSums of each shard's shown rows. */
  totals: usize;
}

/** The 32-bit finaliser of MurmurHash3. A row's draw depends on its position alone, whichever thread makes it. */
// @inline
function scramble(value: u32): u32 {
  let bits = (value ^ (value >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return bits ^ (bits >> 16);
}

/** Turns each training row's two f64 into a pair, in place. A Hessian gets at least one unit, so no sum is ever 0. */
export function quantisePairs(shardIndex: i32, _thread: i32, job: Quantising): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const end = shard.trainEnd;
  const pairs = job.pairs;
  const shown = job.shown;
  const key = u32(job.sampleKey);
  const limit = u64(job.rowFraction * 4294967296.0);
  const weights = job.weights;
  const scales = f64x2(job.residualScale, job.hessianScale);
  const floors = f64x2(-f64.MAX_VALUE, 1);
  const magic = converter();
  const bias = i64x2.sub(i64x2(0, i64(1) << job.rowShift), magic);
  let total = i64x2.splat(0);
  for (let row = shard.trainBegin; row < end; row++) {
    const pointer = pairs + usize(row) * pairBytes;
    let pair = i64x2.add(f64x2.add(f64x2.pmax(f64x2.mul(v128.load(pointer), scales), floors), magic), bias);
    v128.store(pointer, pair);
    if (shown) {
      let flag = i32(u64(scramble(key + u32(row) * 0x9e3779b9)) < limit);
      if (weights) flag &= i32(at<f64>(weights, row) > 0);
      put<u8>(shown, row, u8(flag));
      pair = v128.and(pair, i32x4.splat(-flag));
    }
    total = i64x2.add(total, pair);
  }
  unpack(total, job.rowShift, recordAt<PairSums>(job.totals, shardIndex));
}

export function unpackPair(pair: usize, rowShift: i32, sums: PairSums): void {
  unpack(v128.load(pair), rowShift, sums);
}
