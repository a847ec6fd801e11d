import { sum } from 'd3-array';
import { sharesOf } from '../data/features/profile';
import type { FeatureMatrix, FeatureProfile, FeatureValues, TrainingProfile } from '../data/features/types';
import { dense } from '../data/table/sparse';
import { gainImportance } from '../explanation/importance';
import type { Notice } from '../messages';
import type { Model } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { counted, quoted } from '../wording';
import { figure, percent } from './figures';

const JUDGED_ROWS = 20_000;
const FEWEST_ROWS = 5;
const NAMED = 4;
/** The least that is worth a warning, each beyond what sampling explains: shares of the gain, and of the rows. */
const LEAST = { importance: 0.02, outside: 0.03, blank: 0.05, moved: 0.12 };

interface Comparison {
  values: FeatureValues;
  rows: Int32Array;
  seen: FeatureProfile;
  profile: TrainingProfile;
}

/** The standard error of the difference between a share here and in training. */
function errorOf(share: number, { rows, profile }: Comparison): number {
  return Math.sqrt(share * (1 - share) * (1 / rows.length + 1 / profile.profiled));
}

function outsideRange({ values, rows, seen, profile }: Comparison, showRange: boolean): string | undefined {
  if (!seen.range) return undefined;
  const [low, high] = seen.range;
  const count = rows.filter((row) => values[row] < low || values[row] > high).length;
  const usual = 10 / (1 + profile.rows * (1 - seen.blank));
  if (count < FEWEST_ROWS || count / rows.length < LEAST.outside + usual) return undefined;
  return `lies outside the training range${showRange ? `, ${figure(low)} to ${figure(high)},` : ''} in ${percent(count / rows.length)} of the rows`;
}

function moreBlanks(comparison: Comparison): string | undefined {
  const { values, rows, seen } = comparison;
  const count = rows.filter((row) => Number.isNaN(values[row])).length;
  const share = count / rows.length;
  if (count < FEWEST_ROWS || share - seen.blank < LEAST.blank + 3 * errorOf((share + seen.blank) / 2, comparison))
    return undefined;
  return `is ${seen.range ? 'blank' : 'blank or new'} in ${percent(share)} of the rows, against ${percent(seen.blank)} in training`;
}

/** By total variation: the share of rows that would have to move to another decile or level. */
function shifted(whole: Comparison): string | undefined {
  const { values, seen } = whole;
  const comparison = { ...whole, rows: whole.rows.filter((row) => !Number.isNaN(values[row])) };
  if (comparison.rows.length < 4 * FEWEST_ROWS) return undefined;
  const shares = sharesOf(values, comparison.rows, seen.marks, !seen.range);
  const moved = sum(shares, (share, band) => Math.abs(share - seen.shares[band])) / 2;
  if (moved < LEAST.moved + 0.7 * sum(seen.shares, (share) => errorOf(share, comparison))) return undefined;
  const lean = sum(shares, (share, band) => band * (share - seen.shares[band]));
  const way =
    !seen.range || Math.abs(lean) < moved ? 'is distributed differently' : `runs ${lean > 0 ? 'higher' : 'lower'}`;
  return `${way}: ${percent(moved)} of the rows would have to change to match training`;
}

/** Warns where rows to predict differ from the training rows, in columns that the model relies on. */
export function driftNotices(model: Model, matrix: FeatureMatrix, all: Int32Array): Notice[] {
  const { profile, features, inputs, stages } = model.pipeline;
  if (profile?.features.length !== features.length) return [];
  const rows = sampleRows(all, JUDGED_ROWS, seededRandom(1));
  const isRescaled = stages.some(({ kind }) => kind === 'standardScaler' || kind === 'normalizer');
  const importance = gainImportance(model, model.roundsInUse);
  const found = new Map<string, string>();
  for (const feature of [...features.keys()].sort((a, b) => importance[b] - importance[a])) {
    const { column, kind } = inputs[features[feature].input];
    if (importance[feature] < LEAST.importance || found.has(column)) continue;
    const comparison = { values: dense(matrix.columns[feature]), rows, seen: profile.features[feature], profile };
    const how =
      outsideRange(comparison, kind === 'number' && !isRescaled) ?? moreBlanks(comparison) ?? shifted(comparison);
    if (how)
      found.set(column, `${quoted(features[feature].name)} (${percent(importance[feature])} of the gain) ${how}.`);
  }
  if (found.size === 0) return [];
  const rest =
    found.size > NAMED ? ` ${counted(found.size - NAMED, 'more column has', 'more columns have')} drifted.` : '';
  const text = `These rows have drifted from the training rows. ${[...found.values()].slice(0, NAMED).join(' ')}${rest} Check units and sources, or train on newer rows.`;
  return [{ code: 'drift', level: 'warning', text, column: [...found.keys()][0] }];
}
