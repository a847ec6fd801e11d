import type { Random } from './random';

function rotateLeft(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

/** 32-bit MurmurHash3 of eight bytes. */
function murmurHash(bytes: DataView, seed: number): number {
  let hash = seed;
  for (const offset of [0, 4]) {
    const block = Math.imul(rotateLeft(Math.imul(bytes.getInt32(offset, true), 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotateLeft(hash ^ block, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.byteLength;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Spark's XORShiftRandom. Each call steps the 64-bit state, kept as two halves, and returns its low 32 bits. */
export function xorShiftIntegers(seed: bigint): () => number {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, BigInt.asIntN(64, seed));
  const state = new Int32Array(2);
  state[0] = murmurHash(bytes, 0x3c074a61);
  state[1] = murmurHash(bytes, state[0]);
  return () => {
    let low = state[0];
    let high = state[1];
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    state[1] = high ^ ((high << 4) | (low >>> 28));
    state[0] = low ^ (low << 4);
    return state[0];
  };
}

/** The uniform numbers of Spark's XORShiftRandom. */
export function xorShiftRandom(seed: bigint): Random {
  const next = xorShiftIntegers(seed);
  return () => ((next() & 0x3ffffff) * 2 ** 27 + (next() & 0x7ffffff)) / 2 ** 53;
}

const MULTIPLIER = 0x5deece66dn;

/** The `nextLong` of `java.util.Random`. */
export function javaLongs(seed: bigint): () => bigint {
  let state = BigInt.asUintN(48, seed ^ MULTIPLIER);
  const next = (): bigint => {
    state = BigInt.asUintN(48, state * MULTIPLIER + 11n);
    return BigInt.asIntN(32, state >> 16n);
  };
  return () => BigInt.asIntN(64, (next() << 32n) + next());
}
