import { mean, median, min } from 'd3-array';
import type { Loss } from '../../losses/types';
import { lossUnder } from '../../recipes';
import { resolveSettings, ruleOf } from '../../settings/resolve';
import type { RecipeName, SettingOverrides, TableShape } from '../../settings/types';
import type { Source } from './sources';
import type { Target } from './target';
import type { Problem } from './types';

const spreadSampleSize = 4096;
const smallCount = 10;
/** A table that holds at least one in this many of its features' combinations is a cross-tabulation. */
const sparsestGrid = 10;

interface Labelled {
  target: Target;
  sources: Source[];
  weights: Float64Array | undefined;
}

/** Drops the rounding of a sum, so that one table in two units gets the same defaults but for that unit. */
const tidy = (value: number): number => Number(value.toPrecision(6));

/** The median distance from the median; where most values are equal, the mean distance. */
function spreadOf({ values, rows }: Target, logTarget = false): number {
  const count = Math.min(rows.length, spreadSampleSize);
  const sample = Array.from({ length: count }, (_, at) => values[rows[Math.floor((at * rows.length) / count)]]);
  const learnt = logTarget ? sample.map(Math.log) : sample;
  const middle = median(learnt) ?? 0;
  const distances = learnt.map((value) => Math.abs(value - middle));
  return tidy(Math.min(median(distances) || mean(distances) || 1, Number.MAX_VALUE / 2));
}

function isCrossTabulation({ sources, target }: Labelled): boolean {
  const columns = new Map(sources.map((each) => [each.column, 'labels' in each ? each.labels.codes : each.values]));
  let cells = 1;
  for (const values of columns.values()) {
    cells *= new Set<number>(values).size;
    if (cells > sparsestGrid * target.rows.length) return false;
  }
  return true;
}

/**
 * Whole numbers are counts, unless they are all large on rows that hardly repeat: a survey's weights look like that,
 * and its rows are no surer for them.
 */
function looksCounted(labelled: Labelled, weights: Float64Array): boolean {
  const { rows } = labelled.target;
  if (!rows.every((row) => Number.isInteger(weights[row]))) return false;
  return (min(rows, (row) => weights[row] || undefined) ?? 0) <= smallCount || isCrossTabulation(labelled);
}

/** On a log scale the Hessian can grow with the target. It is taken at the mean of the targets above 0. */
function typicalHessian(loss: Loss, { target: { values, rows }, weights }: Labelled): number {
  if (loss.unit !== 'logTarget') return 1;
  let [total, weight] = [0, 0];
  for (const row of rows) {
    if (values[row] <= 0) continue;
    total += (weights?.[row] ?? 1) * values[row];
    weight += weights?.[row] ?? 1;
  }
  return loss.hessian(total / weight, [Math.log(total / weight)], 0) || 1;
}

/** What the defaults depend on. */
export function shapeOf(
  labelled: Labelled,
  { problem, recipe, settings: overrides }: { problem: Problem; recipe: RecipeName; settings: SettingOverrides },
): TableShape {
  const { target, sources, weights } = labelled;
  const classes = target.classes.length;
  const spread = classes === 0 ? spreadOf(target, problem.logTarget) : undefined;
  const isRate = problem.exposure !== undefined && !problem.logTarget;
  const shape: TableShape = { rows: target.rows.length, features: sources.length, classes, spread, isRate };
  const hessian = typicalHessian(lossUnder(recipe, resolveSettings(recipe, overrides, shape)), labelled);
  if (!weights) return { ...shape, hessian: tidy(hessian) };
  const weighty = target.rows.filter((row) => weights[row] > 0);
  const meanWeight = mean(weighty, (row) => weights[row]) ?? 1;
  const counted = ruleOf(recipe, 'countWeights') && (overrides.countWeights ?? looksCounted(labelled, weights));
  if (!counted) return { ...shape, hessian: tidy(hessian * meanWeight) };
  return { ...shape, rows: Math.round(weighty.length * meanWeight), meanCount: meanWeight, hessian: tidy(hessian) };
}
