const bits = new DataView(new ArrayBuffer(8));

/** The neighbour of a float32, above (1) or below (-1). */
export function nextFloat32(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * 2 ** -149;
  bits.setFloat32(0, value);
  bits.setInt32(0, bits.getInt32(0) + direction * Math.sign(value));
  return bits.getFloat32(0);
}

/** The double just below one that is not 0. */
export function previousDouble(value: number): number {
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) - BigInt(Math.sign(value)));
  return bits.getFloat64(0);
}

/** The largest double that rounds to this float32. `x <=` it says exactly what `float32(x) <= single` says. */
export function lastDoubleOf(single: number): number {
  const halfway = (single + nextFloat32(single, 1)) / 2;
  if (!Number.isFinite(halfway)) return Math.sign(halfway) * Number.MAX_VALUE;
  return Math.fround(halfway) === single ? halfway : previousDouble(halfway);
}
