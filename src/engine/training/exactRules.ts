import type { Dataset } from '../data/features/types';
import { gatherRows, SparseValues } from '../data/table/sparse';
import type { Notice } from '../messages';
import { lossUnder } from '../recipes';
import { ruleOf } from '../settings/resolve';
import type { SettingOverrides, Settings } from '../settings/types';
import { Grower } from './grow';
import { openLearner } from './learner';
import type { TrainingRequest } from './types';

const noSampling = { rowFraction: 1, featureFraction: 1 };

export const exactRulesNotice: Notice = {
  code: 'samplingTurnedOff',
  level: 'info',
  text: 'The features give the target almost exactly, so every tree is shown all rows and features, and tries every cut.',
};

/** A few small trees, each added whole. They fit steps exactly, and leave noise alone. */
const probe = {
  ...noSampling,
  loss: 'squared',
  rounds: 5,
  learningRate: 1,
  maxLeaves: 8,
  maxDepth: 7,
  minLeafRows: 3,
  minLeafHessian: 0,
  minGain: 0,
  l2: 0,
} satisfies SettingOverrides;

/** The probe could learn fewer rows by heart. */
const fewestRows = 120;
const mostRows = 1000;
/** The share of the squared error that the probe may leave. */
const exactShare = 0.01;
/** A first tree that leaves more than this share ends the probe. */
const hopelessShare = 0.5;

function evenlySpaced(rows: Int32Array, most: number): Int32Array {
  if (rows.length <= most) return rows;
  return new Int32Array(most).map((_, at) => rows[Math.floor((at * rows.length) / most)]);
}

/** Ascending rows as a dataset of their own, so that binning them costs nothing for the others. */
function subset({ matrix, target, weights, ...rest }: Dataset, rows: Int32Array): Dataset {
  const placeOf = new Int32Array(matrix.rowCount).fill(-1);
  for (const [place, row] of rows.entries()) placeOf[row] = place;
  const pick = (values: ArrayLike<number>): Float64Array => gatherRows(values, rows);
  const columns = matrix.columns.map((values) =>
    values instanceof SparseValues ? values.picked(placeOf, rows.length) : pick(values),
  );
  const none = new Int32Array(0);
  return {
    ...rest,
    matrix: { rowCount: rows.length, columns },
    target: pick(target),
    weights: weights && pick(weights),
    split: { train: rows.map((_, at) => at), validation: none, test: none },
  };
}

async function followsRules(data: Dataset, { recipe }: TrainingRequest, chosen: Settings): Promise<boolean> {
  const settings = { ...chosen, ...probe };
  const input = { data, settings, loss: lossUnder(recipe, settings), outputs: 1 };
  const { learner, rows } = await openLearner(recipe, input, 1);
  try {
    const atStart = learner.measure().train;
    for (let round = 1; round <= probe.rounds && atStart > 0 && Number.isFinite(atStart); round++) {
      new Grower(learner.beginTree(round, 0), rows.partition).finish(rows.scores[0]);
      const left = learner.measure().train / atStart;
      if (left <= exactShare || left > hopelessShare) return left <= exactShare;
    }
    return false;
  } finally {
    rows.workspace.release();
  }
}

/**
 * Sampling averages noise away. Where a number follows exact rules, as a tariff does, it only smears their edges. This
 * gives the defaults to use instead for such a target, and nothing for any other or where the user chose the sampling.
 */
export async function defaultsForRules(
  data: Dataset,
  request: TrainingRequest,
  settings: Settings,
): Promise<SettingOverrides | undefined> {
  const sampling = ['rowFraction', 'featureFraction', 'cutsPerFeature'] as const;
  const byDefault = sampling.every((name) => ruleOf(request.recipe, name) && request.settings[name] === undefined);
  if (!byDefault || data.classes.length > 0 || request.problem.exposure !== undefined) return undefined;
  const { weights, split } = data;
  const shown = weights ? split.train.filter((row) => weights[row] > 0) : split.train;
  if (shown.length < fewestRows) return undefined;
  return (await followsRules(subset(data, evenlySpaced(shown, mostRows).toSorted()), request, settings))
    ? noSampling
    : undefined;
}
