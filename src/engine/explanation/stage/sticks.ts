import { bisectLeft } from 'd3-array';
import type { RowErrors } from './rowErrors';

/**
 * One row or, where there are too many, the rows of one leaf between two quantiles of its errors. Such a stick has
 * their total weight and their mean errors. None mixes errors of both signs, so the sticks keep the rows' area.
 */
export interface Stick {
  /** A table row that it stands for. */
  row: number;
  leaf: number;
  weight: number;
  /** Actual − predicted, without and with this round. */
  before: number;
  after: number;
}

/** Errors looked at for each quantile that is placed. */
const probesPerStick = 8;

function stickOf({ rows, leaves, weights, actual, before, after }: RowErrors, at: number): Stick {
  return {
    row: rows[at],
    leaf: leaves[at],
    weight: weights[at],
    before: actual[at] - before[at],
    after: actual[at] - after[at],
  };
}

/** Merges the rows at `members`, which share a leaf, into about `count` sticks. */
function merged(errors: RowErrors, members: number[], count: number): Stick[] {
  const { weights, actual, before, after } = errors;
  const probes = Math.min(members.length, count * probesPerStick);
  const sorted = Float64Array.from({ length: probes }, (_, probe) => {
    const at = members[Math.floor((probe * members.length) / probes)];
    return actual[at] - before[at];
  }).sort();
  const quantiles = Array.from({ length: count - 1 }, (_, edge) => sorted[Math.floor(((edge + 1) * probes) / count)]);
  const edges = Float64Array.from(new Set([0, ...quantiles])).sort();
  const sticks: (Stick | undefined)[] = new Array(edges.length + 1).fill(undefined);
  for (const at of members) {
    const place = bisectLeft(edges, actual[at] - before[at]);
    sticks[place] ??= { ...stickOf(errors, at), weight: 0, before: 0, after: 0 };
    const sums = sticks[place];
    sums.weight += weights[at];
    sums.before += weights[at] * (actual[at] - before[at]);
    sums.after += weights[at] * (actual[at] - after[at]);
  }
  return sticks.flatMap((sums) =>
    sums ? [{ ...sums, before: sums.before / sums.weight, after: sums.after / sums.weight }] : [],
  );
}

/** About `limit` sticks for the rows that have weight and whose leaf is `wanted`, from the lowest error to the highest. */
export function sticksOf(errors: RowErrors, limit: number, wanted: (leaf: number) => boolean = () => true): Stick[] {
  const byLeaf = new Map<number, number[]>();
  let count = 0;
  for (let at = 0; at < errors.rows.length; at++) {
    const leaf = errors.leaves[at];
    if (errors.weights[at] === 0 || !wanted(leaf)) continue;
    const members = byLeaf.get(leaf);
    if (members) members.push(at);
    else byLeaf.set(leaf, [at]);
    count++;
  }
  const sticks = [...byLeaf.values()].flatMap((members) => {
    const share = Math.ceil((limit * members.length) / count);
    return members.length <= share ? members.map((at) => stickOf(errors, at)) : merged(errors, members, share);
  });
  return sticks.sort((a, b) => a.before - b.before || a.row - b.row);
}

/** The error at `count` evenly spaced shares of the weight, from the lowest: the outline of the sorted sticks. */
export function profileOf(sticks: Stick[], count: number): number[] {
  const total = sticks.reduce((sum, { weight }) => sum + weight, 0);
  let [at, passed] = [0, 0];
  return Array.from({ length: sticks.length > 0 ? count : 0 }, (_, step) => {
    while (at < sticks.length - 1 && passed + sticks[at].weight < ((step + 0.5) * total) / count)
      passed += sticks[at++].weight;
    return sticks[at].before;
  });
}
