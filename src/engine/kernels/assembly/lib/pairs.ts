// A pair holds the sums of some rows as whole numbers, so that one vector add updates all three, the order of adding
// cannot matter, and subtracting a sibling is exact:
//
//   lane 0: residuals, signed        lane 1: | rows | Hessians |
//                                                   ^ bit `rowShift`

export const pairBytes: usize = 16;

/** A pair, unpacked. Still in whole units. */
// @unmanaged
export class PairSums {
  rows: f64;
  residuals: f64;
  hessians: f64;
}

// @inline
export function isOccupied(pair: usize): bool {
  return load<i64>(pair, 8) !== 0;
}

export function unpack(pair: v128, rowShift: i32, sums: PairSums): void {
  const packed = u64(i64x2.extract_lane(pair, 1));
  sums.residuals = f64(i64x2.extract_lane(pair, 0));
  sums.rows = f64(i64(packed >> rowShift));
  sums.hessians = f64(i64(packed & ((u64(1) << rowShift) - 1)));
}

export function pack(rows: f64, residuals: f64, hessians: f64, rowShift: i32): v128 {
  return i64x2(i64(residuals), (i64(rows) << rowShift) + i64(hessians));
}

/** 1.5 * 2^52. Numbers near it are one apart, so it converts between doubles and whole numbers below 2^51. */
// @inline
export function converter(): v128 {
  return v128.load_splat<f64>(memory.data<f64>([6755399441055744.0]));
}

// @inline
export function lowLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

// @inline
export function highLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

// @inline
export function sumOfLanes(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}
