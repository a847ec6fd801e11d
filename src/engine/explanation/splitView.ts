import type { Dataset } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { anyNumber } from '../model/tree';
import type { Model } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import type { Cut, FeatureCuts, NodeAddress, NodeEvidence, Sums } from '../training/types';
import { type DotAxis, type Extent, numberAxis, padded, placeOn, robustExtent } from './dotAxis';

export interface PlacedCut extends Cut {
  /** Its place on the axis. */
  at: number;
}

/** One feature's part in the search at one node. */
export interface FeatureView {
  axis: DotAxis;
  offered: boolean;
  /** From left to right, one for each place. */
  cuts: PlacedCut[];
  /** Index into `cuts` of the best allowed cut, or -1. */
  best: number;
  /** A sample of the node's `of` rows. */
  dots: { rows: Int32Array; places: Float64Array; residuals: Float64Array; domain: Extent; of: number };
}

export interface SplitView extends NodeAddress {
  sums: Sums;
  /** Each feature's best allowed gain, the highest first. It is undefined for a feature without an allowed cut. */
  ranking: { feature: number; gain: number | undefined; offered: boolean }[];
  shown: FeatureView;
  /** Set where another program grew the tree, so that these cuts are ours, on the rows that are open. */
  recomputed?: true;
}

const maxDots = 1500;

/** On a wide table the ranking leaves out the features without a cut to show, and the weakest. */
const [alwaysRanked, mostRanked] = [200, 1000];

function bestGain({ cuts, best }: FeatureCuts): number | undefined {
  return cuts[best]?.gain;
}

function axisFor({ feature, order, cuts }: FeatureCuts, values: Float64Array): DotAxis {
  if (order) {
    const bands = order.map(({ code }) => code);
    const unsorted = values.some((code) => !Number.isNaN(code) && !bands.includes(code));
    let count = bands.length;
    const othersAt = unsorted ? count++ : undefined;
    const blankAt = values.some(Number.isNaN) ? count++ : undefined;
    return { feature, domain: [-0.5, Math.max(1, count) - 0.5], bands, othersAt, blankAt, spread: 0.32 };
  }
  const thresholds = cuts.flatMap(({ threshold = anyNumber }) => (threshold === anyNumber ? [] : [threshold]));
  const [low, high] = robustExtent(values);
  return numberAxis(feature, values, [Math.min(low, ...thresholds), Math.max(high, ...thresholds)]);
}

/** The search may try a place twice, with blanks on either side; the better try stands for it. */
function placeCuts({ cuts, best }: FeatureCuts, axis: DotAxis): Pick<FeatureView, 'cuts' | 'best'> {
  const blankEdge = (axis.blankAt ?? axis.domain[0]) + (axis.domain[1] - axis.domain[0]) * 0.07;
  const placeOf = ({ leftCount, threshold = 0 }: Cut): number => {
    if (leftCount !== undefined) return leftCount - 0.5;
    return threshold === anyNumber ? blankEdge : threshold;
  };
  const byPlace = new Map<number, Cut>();
  for (const cut of cuts) {
    const other = byPlace.get(placeOf(cut));
    if (!other || (cut.allowed === other.allowed ? cut.gain > other.gain : cut.allowed)) byPlace.set(placeOf(cut), cut);
  }
  if (best >= 0) byPlace.set(placeOf(cuts[best]), cuts[best]);
  const placed = [...byPlace].map(([at, cut]) => ({ ...cut, at })).sort((a, b) => a.at - b.at);
  return { cuts: placed, best: best < 0 ? -1 : placed.findIndex(({ at }) => at === placeOf(cuts[best])) };
}

/** The least distance from a value to a cut. Only a feature with few values is spread, so there are few to compare. */
function clearance({ spread }: DotAxis, { cuts }: FeatureCuts, values: Float64Array): number {
  if (spread === 0) return 0;
  const distinct = [...new Set(values)].filter(Number.isFinite);
  return cuts.reduce(
    (least, { threshold = 0 }) => Math.min(least, ...distinct.map((value) => Math.abs(value - threshold))),
    Infinity,
  );
}

function featureView(evidence: NodeEvidence, data: Dataset, feature: number): FeatureView {
  const search = evidence.features[feature];
  const picks = sampleRows(
    evidence.rows.map((_, index) => index),
    maxDots,
    seededRandom(0),
  );
  const rows = picks.map((pick) => evidence.rows[pick]);
  const values = gatherRows(data.matrix.columns[feature], rows);
  const axis = axisFor(search, values);
  // A dot that is spread sideways must not cross a cut.
  const spread = axis.bands ? axis.spread : Math.min(axis.spread, 0.7 * clearance(axis, search, values));
  const residuals = Float64Array.from(picks, (pick) => evidence.residuals[pick]);
  const [low, high] = robustExtent(residuals);
  const dots = {
    rows,
    of: evidence.rows.length,
    places: values.map((value, dot) => placeOn({ ...axis, spread }, value, rows[dot])),
    residuals,
    domain: padded([Math.min(0, low), Math.max(0, high)], 0.08),
  };
  return { axis, offered: search.offered, dots, ...placeCuts(search, axis) };
}

/** A node's evidence, cut down to what a screen draws. `feature` defaults to the winner, or to the nearest miss. */
export function splitView(
  { model, data }: { model: Model; data: Dataset },
  address: NodeAddress,
  evidence: NodeEvidence,
  feature?: number,
): SplitView {
  const winner = model.rounds[address.round - 1][address.output].feature[address.node];
  const standing = (search: FeatureCuts): number =>
    search.offered ? (bestGain(search) ?? -Number.MAX_VALUE) : -Infinity;
  const ranking = evidence.features
    .toSorted((a, b) => Number(b.feature === winner) - Number(a.feature === winner) || standing(b) - standing(a) || 0)
    .filter(({ cuts }, place) => place < alwaysRanked || (cuts.length > 0 && place < mostRanked))
    .map((search) => ({ feature: search.feature, gain: bestGain(search), offered: search.offered }));
  const shown = ranking.find((rival) => rival.feature === feature) ?? ranking[0];
  return {
    ...address,
    sums: evidence.sums,
    ranking,
    ...(evidence.recomputed && { recomputed: true }),
    shown: featureView(evidence, data, shown.feature),
  };
}
