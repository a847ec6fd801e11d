// Math.exp differs from the JVM's in the last bit for one argument in ten, and between browsers; that is enough to
// change which of two equal cuts wins. This follows the method, constants and order of roundings of HotSpot on x86-64:
// x = (64 * twos + step) * ln 2 / 64 + rest, and exp(x) = 2^twos * 2^(step / 64) * (1 + a polynomial in rest).

const STEPS = 64;
const STEPS_PER_UNIT = 92.33248261689366;
/** ln 2 / 64 in two parts. The first is short, so that its product with a count of steps is exact. */
const STEP_HIGH = 0.010830424696223417;
const STEP_LOW = 2.572804622327669e-14;
/** Of rest^2 up to rest^6: the series' coefficients, nudged to spread the error. */
const [C2, C3, C4, C5, C6] = [
  0.4999999999999999, 0.16666666666523347, 0.04166666666952449, 0.008333368243348653, 0.001388874731341548,
];

const BITS = 160n;
const ONE = 1n << BITS;

/** The square root of a fixed-point number from 1 to 2, by Newton's method. */
function squareRoot(value: bigint): bigint {
  let root = ONE;
  for (let pass = 0; pass < 8; pass++) root = (root + (value << BITS) / root) >> 1n;
  return root;
}

/** 2^(step / 64) cut off after 52 binary places, and the share of that which was cut off. */
const heads = new Float64Array(STEPS);
const tails = new Float64Array(STEPS);
const ratio = Array.from({ length: Math.log2(STEPS) }).reduce(squareRoot, 2n * ONE);
for (let step = 0, power = ONE; step < STEPS; step++, power = (power * ratio) >> BITS) {
  const cutOff = power % (ONE >> 52n);
  heads[step] = Number(power - cutOff) / Number(ONE);
  tails[step] = Number((cutOff << BITS) / (power - cutOff)) / Number(ONE);
}

const REACH = 540;
const powersOfTwo = new Float64Array(2 * REACH + 1).fill(1);
for (let twos = 1; twos <= REACH; twos++) {
  powersOfTwo[REACH + twos] = powersOfTwo[REACH + twos - 1] * 2;
  powersOfTwo[REACH - twos] = powersOfTwo[REACH - twos + 1] / 2;
}

/** Adding this and taking it away rounds to a whole number, a half to the even one. */
const ROUNDER = 6_755_399_441_055_744;

/** Java's `Math.exp` on x86-64, the same in every JavaScript engine. Below 1e-269 the last bit may differ from Java's. */
export function javaExp(x: number): number {
  if (!(Math.abs(x) < 746)) return Math.exp(x);
  const steps = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
  const step = steps & (STEPS - 1);
  const twos = (steps - step) / STEPS;
  const rest = x - steps * STEP_HIGH - steps * STEP_LOW;
  const square = rest * rest;
  const cube = rest * square;
  const growth = cube * (C3 + C4 * rest) + (rest + tails[step] + cube * square * (C5 + C6 * rest)) + square * C2;
  const half = twos >> 1;
  return (growth * heads[step] + heads[step]) * powersOfTwo[REACH + half] * powersOfTwo[REACH + twos - half];
}
