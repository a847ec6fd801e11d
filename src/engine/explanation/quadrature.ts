/** Points in (0, 1) and their weights. */
interface Quadrature {
  points: Float64Array;
  weights: Float64Array;
}

/** The Legendre polynomial of this degree at `x`, and its slope. */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let [lower, value] = [1, x];
  for (let next = 2; next <= degree; next++) {
    [lower, value] = [value, ((2 * next - 1) * x * value - (next - 1) * lower) / next];
  }
  return { value, slope: (degree * (x * value - lower)) / (x * x - 1) };
}

const newtonSteps = 8;
const known = new Map<number, Quadrature>();

/** Gauss-Legendre's rule: `count` points integrate every polynomial of degree below `2 * count` exactly. */
export function gaussLegendre(count: number): Quadrature {
  let rule = known.get(count);
  if (rule) return rule;
  rule = { points: new Float64Array(count), weights: new Float64Array(count) };
  for (let index = 0; index < count; index++) {
    let root = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < newtonSteps; step++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    rule.points[index] = (1 - root) / 2;
    rule.weights[index] = 1 / ((1 - root * root) * legendre(count, root).slope ** 2);
  }
  known.set(count, rule);
  return rule;
}
