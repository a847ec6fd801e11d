import { sum } from 'd3-array';
import { shapValues } from '../../explanation/shap';
import { goesLeft } from '../../model/predict';
import type { Tree } from '../../model/types';
import { cellOf, need, rowOf, type Subject } from './subject';

/** A way from the average score to one row's, a feature at a time. */
export type Way = { feature: string; cell: string | number; push: number }[];

export interface CreditView {
  base: number;
  score: number;
  ways: Way[];
  /** By feature: its push when it is told first, when it is told last, and its SHAP value. */
  first: Record<string, number>;
  last: Record<string, number>;
  shap: Record<string, number>;
}

const mostBars = 7;

/** The tree's mean leaf when only some of the row's features are known: at any other question, rows go both ways. */
function expectedLeaf(tree: Tree, known: (feature: number) => number | undefined, node = 0): number {
  if (tree.feature[node] < 0) return tree.value[node];
  const [left, right, value] = [tree.left[node], tree.right[node], known(tree.feature[node])];
  if (value !== undefined) return expectedLeaf(tree, known, goesLeft(tree, node, value) ? left : right);
  return sum([left, right], (child) => tree.rows[child] * expectedLeaf(tree, known, child)) / tree.rows[node];
}

export async function creditView(subject: Subject): Promise<CreditView> {
  const { model, data, viewpoint, spec } = subject;
  const { round, output } = viewpoint;
  const row = rowOf(subject);
  const names = model.pipeline.features.map(({ name }) => name);
  const { base, values } = await shapValues(model, data.matrix, { rows: Int32Array.of(row), output, rounds: round });
  const score = base + sum(values);
  const scoreKnowing = (isKnown: (feature: number) => boolean): number =>
    model.start[output] +
    sum(model.rounds.slice(0, round), ({ [output]: tree }) => {
      const known = (feature: number): number | undefined =>
        isKnown(feature) ? data.matrix.columns[feature][row] : undefined;
      return tree.scale * expectedLeaf(tree, known);
    });
  const first = names.map((_, own) => scoreKnowing((feature) => feature === own) - base);
  const last = names.map((_, own) => score - scoreKnowing((feature) => feature !== own));
  const step = (feature: number, push: number): Way[number] => ({
    ...{ feature: names[feature], push },
    cell: cellOf(subject, feature, row),
  });
  const byName = (pushes: ArrayLike<number>): Record<string, number> =>
    Object.fromEntries(names.map((name, feature) => [name, pushes[feature]]));
  const view = { base, score, first: byName(first), last: byName(last), shap: byName(values) };
  if (spec.name === 'orders') {
    need(names.length === 2, subject, 'just two features');
    return { ...view, ways: [0, 1].map((own) => [step(own, first[own]), step(1 - own, last[1 - own])]) };
  }
  const ranked = names.map((_, own) => step(own, values[own])).sort((a, b) => Math.abs(b.push) - Math.abs(a.push));
  const rest = ranked.length > mostBars + 1 ? ranked.splice(mostBars) : [];
  if (rest.length > 0)
    ranked.push({ feature: 'other features', cell: rest.length, push: sum(rest, ({ push }) => push) });
  return { ...view, ways: [ranked] };
}
