/**
 * 32 random bits that depend on `key` and `index` alone, whichever thread asks. The result can serve as a new key.
 * This is the finaliser of MurmurHash3.
 */
// @inline
export function randomBits(key: u32, index: i32): u32 {
  let bits = key + u32(index) * 0x9e3779b9;
  bits = (bits ^ (bits >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return bits ^ (bits >> 16);
}

/** A whole number from 0 to below `limit`. */
// @inline
export function randomBelow(key: u32, index: i32, limit: i32): i32 {
  return i32((u64(randomBits(key, index)) * u64(limit)) >> 32);
}
