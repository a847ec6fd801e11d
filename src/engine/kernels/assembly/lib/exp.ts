// Constants are read from a table: V8 rebuilds a vector literal from general registers at every use.
// biome-ignore format: a table
const table = memory.data<f64>([
  -708.0, Math.LOG2E, 6755399441056767.0, 0.6931471803691238, 1.9082149292705877e-10,
  1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800,
]);

// @inline
function constant(index: usize): v128 {
  return v128.load_splat<f64>(table + index * 8);
}

/** Two terms of the series: 1/power! + x/(power + 1)! */
// @inline
function terms(x: v128, power: usize): v128 {
  return f64x2.add(constant(5 + power), f64x2.mul(x, constant(6 + power)));
}

/** exp of two numbers that are at most 0, to a relative 1e-14. It never returns less than exp(-708). */
// @inline
export function expNonPositive(argument: v128): v128 {
  const x = f64x2.pmax(argument, constant(0));
  // Adding 1.5 * 2^52 + 1023 rounds to a whole number and leaves the biased exponent in the low bits.
  const biased = f64x2.add(f64x2.mul(x, constant(1)), constant(2));
  const doublings = f64x2.sub(biased, constant(2));
  const rest = f64x2.sub(f64x2.sub(x, f64x2.mul(doublings, constant(3))), f64x2.mul(doublings, constant(4)));
  const square = f64x2.mul(rest, rest);
  const fourth = f64x2.mul(square, square);
  const low = f64x2.add(terms(rest, 0), f64x2.mul(square, terms(rest, 2)));
  const middle = f64x2.add(terms(rest, 4), f64x2.mul(square, terms(rest, 6)));
  const high = f64x2.add(terms(rest, 8), f64x2.mul(square, terms(rest, 10)));
  const series = f64x2.add(low, f64x2.mul(fourth, f64x2.add(middle, f64x2.mul(fourth, high))));
  return f64x2.mul(series, i64x2.shl(biased, 52));
}
