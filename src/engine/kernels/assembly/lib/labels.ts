// A hash table from a label's bytes to its code. A slot has 16 bytes: a key (u64), the field and length (i32), and the code (i32).

// biome-ignore lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit integers
const MIXER: u64 = 0x9e3779b97f4a7c15;
const SLOT_BITS = 18;

/** Up to 8 bytes, with zeros after them. */
// @inline
function word(from: usize, length: i32): u64 {
  const half = u64(32 - 4 * length);
  return load<u64>(from) & ((u64.MAX_VALUE >> half) >> half);
}

/** A label of up to 8 bytes is its own key. A longer one has a hash in the key's low half, and its address in the high. */
// @inline
export function keyOf(from: usize, length: i32): u64 {
  if (length <= 8) return word(from, length);
  let hash: u64 = 0;
  for (let done = 0; done < length; done += 8) {
    hash = (rotl<u64>(hash, 29) ^ word(from + done, min(8, length - done))) * MIXER;
  }
  return hash >> 32;
}

function sameBytes(first: usize, second: usize, length: i32): bool {
  for (let done = 0; done < length - 8; done += 8)
    if (load<u64>(first + done) !== load<u64>(second + done)) return false;
  return load<u64>(first + length - 8) === load<u64>(second + length - 8);
}

/** The slot that holds the label, or the empty one where it belongs. */
// @inline
export function slotOf(labels: usize, from: usize, length: i32, tag: i32): usize {
  const key = keyOf(from, length);
  let index = i32(((key + (u64(tag) << 24)) * MIXER) >> (64 - SLOT_BITS));
  let slot: usize = 0;
  for (; ; index = (index + 1) & ((1 << SLOT_BITS) - 1)) {
    slot = labels + usize(index) * 16;
    const held = load<i32>(slot, 8);
    if (held === tag) {
      if (
        length <= 8
          ? load<u64>(slot) === key
          : load<u32>(slot) === u32(key) && sameBytes(load<u32>(slot, 4), from, length)
      )
        break;
    } else if (held === 0) break;
  }
  return slot;
}

// @inline
export function tagOf(field: i32, length: i32): i32 {
  return ((field + 1) << 8) | length;
}
