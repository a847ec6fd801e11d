import type { FeatureMatrix } from '../data/features/types';
import { offsetOf } from '../model/exposure';
import { goesLeft } from '../model/predict';
import type { Model, Tree } from '../model/types';
import { advance, type Monitor, unmonitored } from './monitor';
import { gaussLegendre } from './quadrature';

/*
 * Exact path-dependent TreeSHAP, in O(nodes x depth) for a row.
 *
 * For a leaf and a feature j on its path, let z_j be the share of training rows that pass the path's questions about j,
 * and o_j be 1 if the row passes them, else 0. Shapley's weights are beta integrals, so the leaf gives feature i
 *
 *     value x integral over t in [0, 1] of  (o_i - z_i) / f_i(t) x product of all f_j(t),   f_j(t) = z_j (1 - t) + o_j t.
 *
 * The integrand is a polynomial, which a few Gauss-Legendre points integrate exactly. One pass down the tree builds the
 * products at those points. One pass up sums them over the leaves below each edge and credits the edge's feature, less
 * what the last edge about the same feature has already credited for those leaves.
 */

/** How a row stands to all the questions about an edge's feature, from the root down to that edge. */
const [PASSES, FAILS_HERE, FAILED_ABOVE] = [0, 1, 2];

/** A tree made ready for many rows. An edge is named by the node that it leads to. */
class TreeExplainer {
  /** The tree's mean output over its training rows. */
  readonly expected: number;
  private readonly tree: Tree;
  private readonly pointCount: number;
  private readonly parent: Int32Array;
  /** The last edge above about the same feature, or 0. */
  private readonly previous: Int32Array;
  /** By edge, standing and point: what the edge multiplies the product by, and the weight of its credit. */
  private readonly factors: Float64Array;
  private readonly credits: Float64Array;
  private readonly standing: Uint8Array;
  /** By node and point: going down, the product; going up, its sum over the leaves below, times their values. */
  private readonly products: Float64Array;

  constructor(tree: Tree) {
    const count = tree.feature.length;
    this.tree = tree;
    this.parent = new Int32Array(count);
    this.previous = new Int32Array(count);
    const shares = new Float64Array(count).fill(1);
    const cover = tree.cover ?? tree.rows;
    const distinct = new Int32Array(count);
    for (let node = 0; node < count; node++) {
      if (tree.feature[node] < 0) continue;
      let previous = node;
      while (previous > 0 && tree.feature[this.parent[previous]] !== tree.feature[node]) {
        previous = this.parent[previous];
      }
      const rows = cover[tree.left[node]] + cover[tree.right[node]];
      for (const child of [tree.left[node], tree.right[node]]) {
        this.parent[child] = node;
        this.previous[child] = previous;
        shares[child] = rows > 0 ? cover[child] / rows : 0.5;
        distinct[child] = distinct[node] + Number(previous === 0);
      }
    }
    this.pointCount = Math.ceil(distinct.reduce((most, own) => Math.max(most, own), 1) / 2);
    this.factors = new Float64Array(count * 3 * this.pointCount);
    this.credits = new Float64Array(this.factors.length);
    this.standing = new Uint8Array(count);
    this.products = new Float64Array(count * this.pointCount);
    this.tabulate(shares);
    for (let node = 1; node < count; node++) shares[node] *= shares[this.parent[node]];
    const addLeaf = (sum: number, share: number, node: number): number =>
      tree.feature[node] < 0 ? sum + share * tree.value[node] * tree.scale : sum;
    this.expected = shares.reduce(addLeaf, 0);
  }

  /** `shares` holds each node's share of its parent's rows. */
  private tabulate(shares: Float64Array): void {
    const { pointCount, factors, credits } = this;
    const { points, weights } = gaussLegendre(pointCount);
    const passing = new Float64Array(shares.length).fill(1);
    for (let edge = 1; edge < shares.length; edge++) {
      const before = passing[this.previous[edge]];
      const after = before * shares[edge];
      passing[edge] = after;
      for (let point = 0; point < pointCount; point++) {
        const t = points[point];
        const [above, here] = [before * (1 - t) + t, after * (1 - t) + t];
        const credited = (1 - before) / above;
        const at = edge * 3 * pointCount + point;
        factors[at + PASSES * pointCount] = here / above;
        credits[at + PASSES * pointCount] = weights[point] * ((1 - after) / here - credited);
        factors[at + FAILS_HERE * pointCount] = (after * (1 - t)) / above;
        credits[at + FAILS_HERE * pointCount] = weights[point] * (-1 / (1 - t) - credited);
        factors[at + FAILED_ABOVE * pointCount] = shares[edge];
      }
    }
  }

  /** Adds the row's values to `values`, from `offset` on. */
  addRow({ columns }: FeatureMatrix, row: number, values: Float64Array, offset: number): void {
    const { tree, pointCount, previous, factors, credits, standing, products } = this;
    const { feature, left, right } = tree;
    for (let point = 0; point < pointCount; point++) products[point] = 1;
    for (let node = 0; node < feature.length; node++) {
      const own = node * pointCount;
      if (feature[node] < 0) {
        const value = tree.value[node] * tree.scale;
        for (let point = 0; point < pointCount; point++) products[own + point] *= value;
        continue;
      }
      const first = left[node];
      const second = right[node];
      if (standing[previous[first]] === PASSES) {
        const toLeft = goesLeft(tree, node, columns[feature[node]][row]);
        standing[first] = toLeft ? PASSES : FAILS_HERE;
        standing[second] = toLeft ? FAILS_HERE : PASSES;
      } else {
        standing[first] = FAILED_ABOVE;
        standing[second] = FAILED_ABOVE;
      }
      const firstAt = (first * 3 + standing[first]) * pointCount;
      const secondAt = (second * 3 + standing[second]) * pointCount;
      for (let point = 0; point < pointCount; point++) {
        const product = products[own + point];
        products[first * pointCount + point] = product * factors[firstAt + point];
        products[second * pointCount + point] = product * factors[secondAt + point];
      }
    }
    for (let node = feature.length - 1; node >= 0; node--) {
      if (feature[node] < 0) continue;
      const first = left[node];
      const second = right[node];
      const firstAt = (first * 3 + standing[first]) * pointCount;
      const secondAt = (second * 3 + standing[second]) * pointCount;
      let credit = 0;
      for (let point = 0; point < pointCount; point++) {
        const firstSum = products[first * pointCount + point];
        const secondSum = products[second * pointCount + point];
        credit += firstSum * credits[firstAt + point] + secondSum * credits[secondAt + point];
        products[node * pointCount + point] = firstSum + secondSum;
      }
      values[offset + feature[node]] += credit;
    }
  }
}

/** For each row, `base` plus its values is its score. */
export interface Shap {
  /** The mean score over the rows that the trees were grown on. */
  base: number;
  /** Row-major, rows x features. */
  values: Float64Array;
}

/** The SHAP values of one output's score after `rounds` rounds. They need the trees alone, no background rows. */
export async function shapValues(
  model: Pick<Model, 'start' | 'rounds'> & Partial<Pick<Model, 'pipeline'>>,
  matrix: FeatureMatrix,
  { rows, output, rounds }: { rows: Int32Array; output: number; rounds: number },
  monitor: Monitor = unmonitored,
): Promise<Shap> {
  const width = matrix.columns.length;
  const values = new Float64Array(rows.length * width);
  let base = model.start[output];
  for (const [feature, input] of model.pipeline?.inputs.entries() ?? []) {
    if (input.kind !== 'number' || !input.exposure) continue;
    const { meanLog } = input.exposure;
    base += meanLog;
    for (const [index, row] of rows.entries())
      values[index * width + feature] = offsetOf(matrix.columns[feature][row]) - meanLog;
  }
  for (let round = 0; round < rounds; round++) {
    const explainer = new TreeExplainer(model.rounds[round][output]);
    base += explainer.expected;
    for (let index = 0; index < rows.length; index++) explainer.addRow(matrix, rows[index], values, index * width);
    await advance(monitor, round + 1, rounds);
  }
  return { base, values };
}

/** Each feature's mean absolute value, each row counting by its weight. */
export function meanAbsolute({ values }: Shap, rows: Int32Array, weights?: Float64Array): number[] {
  const width = values.length / rows.length;
  const sums: number[] = new Array(width).fill(0);
  let total = 0;
  for (const [index, row] of rows.entries()) {
    const weight = weights ? weights[row] : 1;
    total += weight;
    for (let feature = 0; feature < width; feature++) {
      sums[feature] += weight * Math.abs(values[index * width + feature]);
    }
  }
  return sums.map((sum) => sum / total);
}
