/** Returns the next uniform number in [0, 1). */
export type Random = () => number;

/** The 32-bit finaliser of MurmurHash3. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A counter-based generator. `streams` part one seed into independent sequences, such as one per round. */
export function seededRandom(seed: number, ...streams: number[]): Random {
  let state = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32) + 1));
  for (const stream of streams) state = scramble(state + scramble(stream + 1));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state) / 2 ** 32;
  };
}

/** A standard normal draw (Box-Muller). */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Fisher-Yates, in place. */
export function shuffle<Items extends { length: number; [index: number]: unknown }>(
  items: Items,
  random: Random,
): Items {
  for (let last = items.length - 1; last > 0; last--) {
    const pick = Math.floor(random() * (last + 1));
    const held = items[last];
    items[last] = items[pick];
    items[pick] = held;
  }
  return items;
}

/** At most `limit` of the rows, chosen at random and kept in their order. */
export function sampleRows(rows: Int32Array, limit: number, random: Random): Int32Array {
  if (rows.length <= limit) return rows;
  const sample = new Int32Array(limit);
  for (let seen = 0, taken = 0; taken < limit; seen++) {
    if (random() * (rows.length - seen) < limit - taken) sample[taken++] = rows[seen];
  }
  return sample;
}
