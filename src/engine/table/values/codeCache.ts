import type { PlainRows } from '../text/plainRows';

const MOST_SLOTS = 1 << 18;
const LONGEST_KEY = 64;
/** Each slot holds a hash, the code plus one, and the key's place in `keys`. */
const SLOT = 3;

/** Finds a label's code from its bytes, so that a label which has been met before needs no string. */
export class CodeCache {
  private slots = new Int32Array(SLOT * 16);
  /** Leaves as many bits of a hash as it takes to number the slots. */
  private shift = 28;
  private size = 0;
  /** Each key's length, then its bytes. */
  private keys = new Uint8Array(128);
  private keysEnd = 0;

  constructor(private readonly codeOf: (cell: string) => number) {}

  readColumn(rows: PlainRows, field: number, codes: Int32Array, offset: number): void {
    const { bytes, bounds } = rows;
    for (let at = 2 * field, step = 2 * rows.width, row = offset; at < bounds.length; at += step, row++) {
      const start = bounds[at];
      const end = bounds[at + 1];
      // Up to three bytes and their number are their own hash, so that equal hashes need no check.
      let hash = end - start;
      if (hash <= 3) for (let next = start; next < end; next++) hash = (hash << 8) | bytes[next];
      else {
        for (let next = start; next < end; next++) hash = Math.imul(hash ^ bytes[next], 0x01000193);
        hash |= 1 << 29;
      }
      const { slots } = this;
      let slot = this.home(hash);
      while (
        slots[slot + 1] !== 0 &&
        !(slots[slot] === hash && (end - start <= 3 || this.holds(slots[slot + 2], bytes, start, end)))
      ) {
        slot = slot + SLOT === slots.length ? 0 : slot + SLOT;
      }
      if (slots[slot + 1] !== 0) codes[row] = slots[slot + 1] - 1;
      else {
        codes[row] = this.codeOf(rows.text.slice(start, end));
        if (end - start <= LONGEST_KEY && 2 * this.size < MOST_SLOTS)
          this.remember(slot, hash, codes[row], bytes.subarray(start, end));
      }
    }
  }

  private home(hash: number): number {
    return SLOT * (Math.imul(hash, 0x9e3779b1) >>> this.shift);
  }

  private holds(key: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { keys } = this;
    if (keys[key] !== end - start) return false;
    for (let at = start, kept = key + 1; at < end; at++, kept++) if (keys[kept] !== bytes[at]) return false;
    return true;
  }

  private remember(slot: number, hash: number, code: number, key: Uint8Array): void {
    if (this.keysEnd + 1 + key.length > this.keys.length) {
      const larger = new Uint8Array(2 * this.keys.length);
      larger.set(this.keys);
      this.keys = larger;
    }
    this.slots.set([hash, code + 1, this.keysEnd], slot);
    this.keys[this.keysEnd] = key.length;
    this.keys.set(key, this.keysEnd + 1);
    this.keysEnd += 1 + key.length;
    if (2 * SLOT * ++this.size > this.slots.length) this.grow();
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 1] === 0) continue;
      let slot = this.home(old[from]);
      while (this.slots[slot + 1] !== 0) slot = (slot + SLOT) % this.slots.length;
      this.slots.set(old.subarray(from, from + SLOT), slot);
    }
  }
}
