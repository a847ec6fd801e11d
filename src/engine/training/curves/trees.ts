import { cumsum, range, sum } from 'd3-array';
import { anyNumber } from '../../model/tree';
import type { Tree } from '../../model/types';
import type { Settings } from '../../settings/types';
import { flatten } from '../grow';
import type { GrowingNode, Split } from '../trainer';
import type { Sums } from '../types';
import { type Column, type Curve, type CurveInput, columnsOf, fitCurves } from './fit';

/** A curve is drawn in at most 64 steps. */
const DEPTH = 6;
/** A step is left out if it holds less than this share of what all curves explain. */
const LEAST_SHARE = 2e-6;

type Limits = Pick<Settings, 'learningRate' | 'minLeafRows'>;
type Question = Pick<Split, 'threshold' | 'leftCodes' | 'missingGoesLeft'>;

/** The weighted sum of squares of a curve. */
const sizeOf = ({ effects, hessians }: Curve): number => sum(effects, (effect, bin) => hessians[bin] * effect * effect);

/** Where to part these bins, in this order, so that two levels come closest to the curve. */
function bestCut(
  bins: number[],
  rows: Float64Array,
  { effects, hessians }: Curve,
  minLeafRows: number,
  from = 0,
): { cut: number; gain: number } {
  const counts = cumsum(bins, (bin) => rows[bin]);
  const weights = cumsum(bins, (bin) => hessians[bin]);
  const totals = cumsum(bins, (bin) => hessians[bin] * effects[bin]);
  const last = bins.length - 1;
  let best = { cut: 0, gain: 0 };
  for (let at = from; at < last; at++) {
    const [left, right] = [weights[at], weights[last] - weights[at]];
    if (Math.min(counts[at], counts[last] - counts[at]) < minLeafRows || !(left > 0 && right > 0)) continue;
    const gap = totals[at] / left - (totals[last] - totals[at]) / right;
    const gain = (left / weights[last]) * right * gap * gap;
    if (gain > best.gain) best = { cut: at + 1, gain };
  }
  return best;
}

/** A tree on one column that follows its curve, and what it adds in each bin. */
export function treeOf(
  column: Column,
  curve: Curve,
  limits: Limits,
  leastGain: number,
): { tree: Tree; added: Float64Array } {
  const { feature, edges, rows } = column;
  const { effects, hessians } = curve;
  const { learningRate, minLeafRows } = limits;
  const blank = rows.length - 1;
  const added = new Float64Array(rows.length);
  const nodes: GrowingNode[] = [];

  function sumsOf(bins: number[]): Sums {
    const sumHessians = sum(bins, (bin) => hessians[bin]);
    const mean = sum(bins, (bin) => hessians[bin] * effects[bin]) / sumHessians || 0;
    const value = mean / learningRate;
    return { rows: sum(bins, (bin) => rows[bin]), sumHessians, sumResiduals: value * sumHessians, value };
  }

  function part(bins: number[]): { sides: number[][]; question: Question; gain: number } | undefined {
    if (!edges) {
      const { cut, gain } = bestCut(bins, rows, curve, minLeafRows);
      const sides = [bins.slice(0, cut), bins.slice(cut)];
      // As in any other tree, blanks and new levels go right.
      if (sides[0].includes(blank)) sides.reverse();
      const leftCodes = sides[0].toSorted((first, second) => first - second);
      return gain > leastGain
        ? { sides, gain, question: { threshold: 0, leftCodes, missingGoesLeft: false } }
        : undefined;
    }
    const values = bins.filter((bin) => bin !== blank);
    const apart =
      values.length < bins.length && bestCut(bins, rows, curve, minLeafRows, Math.max(0, values.length - 1)).gain;
    if (apart && apart > leastGain)
      return {
        sides: [values, [blank]],
        gain: apart,
        question: { threshold: anyNumber, leftCodes: null, missingGoesLeft: false },
      };
    const { cut, gain } = bestCut(values, rows, curve, minLeafRows);
    if (!(gain > leastGain)) return undefined;
    const sides = [values.slice(0, cut), values.slice(cut)];
    const missingGoesLeft = sumsOf(sides[0]).rows > sumsOf(sides[1]).rows;
    if (values.length < bins.length) sides[missingGoesLeft ? 0 : 1].push(blank);
    return { sides, gain, question: { threshold: edges[values[cut - 1]], leftCodes: null, missingGoesLeft } };
  }

  function grow(bins: number[], parent?: GrowingNode): GrowingNode {
    const depth = parent ? parent.depth + 1 : 0;
    // Blanks that are too few for a leaf follow the values, and must not move a ruled curve out of order.
    const sums = sumsOf(bins);
    if (edges && bins.length > 1) sums.value = sumsOf(bins.filter((bin) => bin !== blank)).value;
    const leafReason = depth < DEPTH ? 'minGain' : 'maxDepth';
    const node: GrowingNode = {
      id: nodes.length,
      depth,
      parent,
      sums,
      leafReason,
      split: undefined,
      children: undefined,
    };
    nodes.push(node);
    for (const bin of bins) added[bin] = sums.value * learningRate;
    const parted = depth < DEPTH && part(bins);
    if (!parted) return node;
    const [left, right] = parted.sides.map((side) => grow(side, node));
    // What small steps would have gained in all on their way here, so that importance weighs both kinds of tree alike.
    const gain = parted.gain / (learningRate * (2 - learningRate));
    node.split = { feature, ...parted.question, gain, left: left.sums, right: right.sums };
    node.children = [left, right];
    return node;
  }

  const bins = range(rows.length);
  grow(edges ? bins : bins.sort((first, second) => effects[first] - effects[second]));
  return { tree: flatten(nodes, learningRate), added };
}

/** Fits the curves and adds them to the rows' scores. They come back as a round for each column that matters. */
export async function growCurves(input: CurveInput, limits: Limits): Promise<Tree[][]> {
  const { scores } = input.rows;
  const columns = columnsOf(input.data, input.rows);
  const fits = await fitCurves(columns, input);
  const explained = sum(fits, ({ curves }) => sum(curves, sizeOf));
  const drawn = columns.map((column, index) =>
    fits.map(({ curves }) => treeOf(column, curves[index], limits, LEAST_SHARE * explained)),
  );
  const [kept, flat] = [true, false].map((wanted) =>
    range(columns.length).filter((index) => drawn[index].some(({ tree }) => tree.feature.length > 1) === wanted),
  );
  if (kept.length === 0) return [];
  for (const [output, own] of scores.entries()) {
    // The first tree carries the constant, because a model's start must stay its baseline.
    const constant = fits[output].constant + sum(flat, (index) => drawn[index][output].added[0]);
    const { tree } = drawn[kept[0]][output];
    tree.value = tree.value.map((value) => value + constant / limits.learningRate);
    tree.sumResiduals = tree.value.map((value, node) => value * tree.sumHessians[node]);
    for (let at = 0; at < own.length; at++) own[at] += constant;
    for (const index of kept) {
      const [{ added }, { column }] = [drawn[index][output], columns[index]];
      for (let at = 0; at < own.length; at++) own[at] += added[column[at]];
    }
  }
  return kept.map((index) => drawn[index].map(({ tree }) => tree));
}
