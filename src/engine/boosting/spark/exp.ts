// Math.exp differs from the JVM's in the last bit for one argument in ten, and between browsers; that is enough to
// change which of two equal cuts wins. This one carries about 80 bits as pairs of doubles, and rounds once.

/** ln 2 in three parts. The first two are short, so that their products with a small whole number are exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_MIDDLE = 1.9082149288430703e-10;
const LN2_LOW = 4.275175589747649e-20;

const STEPS = 256;
const REACH = 89;
const FRACTION_BITS = 160n;

/** exp(step / STEPS) as a double and what that double misses, from the series in whole numbers. */
function tableEntry(step: number): [number, number] {
  const one = 1n << FRACTION_BITS;
  let sum = 0n;
  for (let term = one, order = 1n; term !== 0n; term = (term * BigInt(step)) / (BigInt(STEPS) * order++)) sum += term;
  const high = Number(sum);
  return [high / Number(one), Number(sum - BigInt(high)) / Number(one)];
}

const table = Float64Array.from(Array.from({ length: 2 * REACH + 1 }, (_, at) => tableEntry(at - REACH)).flat());

const powersOfTwo = new Float64Array(1081);
powersOfTwo[540] = 1;
for (let step = 1; step <= 540; step++) {
  powersOfTwo[540 + step] = powersOfTwo[539 + step] * 2;
  powersOfTwo[540 - step] = powersOfTwo[541 - step] / 2;
}

/** What rounding lost in `sum = a + b` (Knuth). */
function sumError(a: number, b: number, sum: number): number {
  const shareOfB = sum - a;
  return a - (sum - shareOfB) + (b - shareOfB);
}

function upperHalf(value: number): number {
  const spread = value * 134_217_729;
  return spread - (spread - value);
}

/** What rounding lost in `product = a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const highA = upperHalf(a);
  const highB = upperHalf(b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** The double nearest to e^x, the same in every JavaScript engine. Below 1e-308 the last bit may be off. */
export function roundedExp(x: number): number {
  if (!(Math.abs(x) < 746)) return Math.exp(x);
  // x = twos * ln 2 + step / STEPS + rest
  const twos = Math.round(x / Math.LN2);
  const reduced = x - twos * LN2_HIGH;
  const step = Math.round(reduced * STEPS);
  const near = reduced - step / STEPS;
  const rest = near - twos * LN2_MIDDLE;
  const restLow = sumError(near, -twos * LN2_MIDDLE, rest) - twos * LN2_LOW;

  // growth = exp(rest) - 1
  const square = rest * rest;
  const tail = rest * square * (1 / 6 + rest * (1 / 24 + rest * (1 / 120 + rest * (1 / 720 + rest / 5040))));
  const growth = rest + square / 2;
  const growthLow =
    sumError(rest, square / 2, growth) + productError(rest, rest, square) / 2 + restLow * (1 + growth + tail) + tail;

  const base = table[2 * (step + REACH)];
  const baseLow = table[2 * (step + REACH) + 1];
  const product = base * growth;
  const sum = base + product;
  const low =
    sumError(base, product, sum) +
    productError(base, growth, product) +
    baseLow * (1 + growth + tail) +
    base * growthLow;
  const half = twos >> 1;
  return (sum + low) * powersOfTwo[540 + half] * powersOfTwo[540 + twos - half];
}
