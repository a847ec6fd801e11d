// Google's CityHash64 in its first version, by which CatBoost stores levels. Later versions give other values.

const [k0, k1, k2, k3] = [0xc3a5c85c97cb3127n, 0xb492b66fbe98f273n, 0x9ae16a3b2f90404fn, 0xc949d7c7509e6557n];

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, by: bigint): bigint => wrap((wrap(value) >> by) | (value << (64n - by)));
const mix = (value: bigint): bigint => wrap(value) ^ (wrap(value) >> 47n);

function pair(low: bigint, high: bigint): bigint {
  const multiplier = 0x9ddfea08eb382d69n;
  return wrap(mix((high ^ mix((low ^ high) * multiplier)) * multiplier) * multiplier);
}

type Word = (at: number) => bigint;

function upTo16(view: DataView, word: Word): bigint {
  const size = view.byteLength;
  const length = BigInt(size);
  if (size > 8) return pair(word(0), rotate(word(-8) + length, length)) ^ word(-8);
  if (size >= 4) return pair(length + (BigInt(view.getUint32(0, true)) << 3n), BigInt(view.getUint32(size - 4, true)));
  if (size === 0) return k2;
  const [first, middle, last] = [0, size >> 1, size - 1].map((at) => BigInt(view.getUint8(at)));
  return mix(((first + (middle << 8n)) * k2) ^ ((length + (last << 2n)) * k3)) * k2;
}

function upTo32(length: bigint, word: Word): bigint {
  const [a, b, c, d] = [word(0) * k1, word(8), word(-8) * k2, word(-16) * k0];
  return pair(rotate(a - b, 43n) + rotate(c, 30n) + d, a + rotate(b ^ k3, 20n) - c + length);
}

function upTo64(length: bigint, word: Word): bigint {
  const half = (a: bigint, b: bigint, c: bigint, z: bigint): bigint[] => [
    a + b + c + z,
    rotate(a + z, 52n) + rotate(a + b + c, 31n) + rotate(a, 37n) + rotate(a + b, 7n),
  ];
  const v = half(word(0) + (length + word(-16)) * k0, word(8), word(16), word(24));
  const w = half(word(16) + word(-32), word(-24), word(-16), word(-8));
  return mix(mix((v[0] + w[1]) * k2 + (w[0] + v[1]) * k0) * k0 + v[1]) * k2;
}

function longer(size: number, word: Word): bigint {
  const block = (at: number, a: bigint, b: bigint): bigint[] => {
    const begun = a + word(at);
    const summed = begun + word(at + 8) + word(at + 16);
    return [summed + word(at + 24), rotate(b + begun + word(at + 24), 21n) + rotate(summed, 44n) + begun].map(wrap);
  };
  let v = block(-64, BigInt(size), word(-16) ^ k1);
  let w = block(-32, BigInt(size) * k1, k0);
  let z = (word(-56) ^ k0) + mix(v[1]) * k1;
  let x = rotate(z + word(0), 39n) * k1;
  let y = rotate(word(-16) ^ k1, 33n) * k1;
  for (let at = 0; at < ((size - 1) & ~63); at += 64) {
    x = (rotate(x + y + v[0] + word(at + 16), 37n) * k1) ^ w[1];
    y = (rotate(y + v[1] + word(at + 48), 42n) * k1) ^ v[0];
    z = rotate(z ^ w[0], 33n);
    [v, w] = [block(at, v[1] * k1, x + w[0]), block(at + 32, z + w[1], y)];
    [x, z] = [z, x];
  }
  return pair(pair(v[0], w[0]) + mix(y) * k1 + z, pair(v[1], w[1]) + x);
}

/** The low 32 bits of the hash of a text's UTF-8. */
export function cityHash32(text: string): number {
  const bytes = new TextEncoder().encode(text);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = bytes.length;
  const word: Word = (at) => view.getBigUint64(at < 0 ? size + at : at, true);
  const hash =
    size <= 16
      ? upTo16(view, word)
      : size > 64
        ? longer(size, word)
        : (size <= 32 ? upTo32 : upTo64)(BigInt(size), word);
  return Number(BigInt.asUintN(32, hash));
}
