import { bisectLeft } from 'd3-array';
import type { Dataset } from '../../data/features/types';
import { anyNumber } from '../../model/tree';
import type { NodeEvidence } from '../../training/types';
import type { FeatureView } from '../splitView';

export interface Side {
  weight: number;
  /** The weighted mean residual; NaN without weight. */
  mean: number;
}

/** What the cuts of one feature do to the squared error of a node's residuals around their side's mean. */
export interface CutErrors {
  whole: Side;
  before: number;
  /** One for each of the view's cuts. */
  cuts: { left: Side; right: Side; after: number; reach: number }[];
  /** One for each of the view's dots. A row goes left of a cut whose `reach` is at least its `slot`; -1 is a blank. */
  slots: Int32Array;
  weights: Float64Array;
}

/** Levels too rare to be sorted go with the blanks, as in the search. */
function slotFinder({ axis: { bands }, cuts }: FeatureView): (value: number) => number {
  const limits = cuts.map(({ leftCount, threshold = 0 }) => (leftCount === undefined ? threshold : leftCount - 1));
  // The cut that parts blanks from values is drawn first, although every value goes left of it.
  const ascending = limits.map((limit, at) => (limit > limits[at + 1] ? Number.NEGATIVE_INFINITY : limit));
  const places = bands && new Map(bands.map((code, place) => [code, place]));
  return (value) => {
    const place = places ? places.get(value) : value;
    return place === undefined || Number.isNaN(place) ? -1 : bisectLeft(ascending, place);
  };
}

export function cutErrorsOf(evidence: NodeEvidence, { matrix, weights }: Dataset, view: FeatureView): CutErrors {
  const values = matrix.columns[view.axis.feature];
  const slotOf = slotFinder(view);
  // Entry 0 holds the blanks, and entry i + 1 the rows whose slot is i.
  const [slotWeights, slotSums] = [0, 1].map(() => new Float64Array(view.cuts.length + 2));
  let [total, sum] = [0, 0];
  for (let at = 0; at < evidence.rows.length; at++) {
    const row = evidence.rows[at];
    const weight = weights?.[row] ?? 1;
    const slot = slotOf(values[row]) + 1;
    slotWeights[slot] += weight;
    slotSums[slot] += weight * evidence.residuals[at];
    total += weight;
    sum += weight * evidence.residuals[at];
  }
  const mean = sum / total;
  const before = evidence.residuals.reduce(
    (squares, residual, at) => squares + (weights?.[evidence.rows[at]] ?? 1) * (residual - mean) ** 2,
    0,
  );
  const cuts = view.cuts.map(({ threshold, missingGoesLeft }, cut) => {
    const reach = threshold === anyNumber ? view.cuts.length : cut;
    const [left, right] = [true, false].map((isLeft): Side => {
      const own = (entry: number, slot: number): number =>
        (slot === 0 ? missingGoesLeft : slot - 1 <= reach) === isLeft ? entry : 0;
      const [weight, residuals] = [slotWeights, slotSums].map((slots) =>
        slots.reduce((all, entry, slot) => all + own(entry, slot), 0),
      );
      return { weight, mean: residuals / weight };
    });
    const explained = ({ weight, mean: own }: Side): number => (weight > 0 ? weight * (own - mean) ** 2 : 0);
    return { left, right, reach, after: Math.max(0, before - explained(left) - explained(right)) };
  });
  return {
    ...{ whole: { weight: total, mean }, before, cuts },
    slots: view.dots.rows.map((row) => slotOf(values[row])),
    weights: Float64Array.from(view.dots.rows, (row) => weights?.[row] ?? 1),
  };
}
