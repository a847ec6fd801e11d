import type { Reading } from '../../data/table/types';
import { Refusal } from '../../messages';
import type { TrainedModel } from '../../model/types';
import { recipes } from '../../recipes';
import { keepValid, resolveSettings, settingNames } from '../../settings/resolve';
import { settingsTable } from '../../settings/table';
import type { SettingName, Settings } from '../../settings/types';
import { splitsFileAsRead } from './columns';
import { measuredLoss, suitedToMllib } from './fromStandard';

/** The settings that are parameters of Spark's booster. */
export const boosterSettings: SettingName[] = [
  'rounds',
  'learningRate',
  'maxDepth',
  'maxBins',
  'minLeafRows',
  'rowFraction',
  'loss',
  'minGain',
  'minWeightFraction',
  'featureSubsetStrategy',
  'validationTol',
  'seed',
];

export function sparkName(name: SettingName): string {
  return settingsTable[name].names.spark as string;
}

/** Whether a value of this model's means the same to Spark. Spark's gain is per unit of weight, ours is a total. */
export function carriesOver({ recipe, classes }: TrainedModel, name: SettingName, value: unknown): boolean {
  if (!recipes[recipe].gainPerWeight && name === 'minGain') return value === 0;
  return name in keepValid('spark', { [name]: value }, Math.min(classes.length, 2));
}

/** Whether the rounds in use are those that Spark's early stopping would keep, rather than the user's own choice. */
function stopsEarly({ recipe, training: { settings, history }, roundsInUse }: TrainedModel): boolean {
  if (!recipes[recipe].matchesMllib || !settings.earlyStopping || history.validation.length === 0) return false;
  if (roundsInUse === settings.rounds) return true;
  const [kept, next] = history.validation.slice(roundsInUse);
  return kept - next < settings.validationTol * Math.max(next, 0.01);
}

/** The parts of a problem that the job and the notebook both carry, or name among their differences. */
const carriedParts = [
  'target',
  'task',
  'features',
  'categorical',
  'weight',
  'timeColumn',
  'group',
  'formulas',
  'filter',
];

/** Any other part would be lost without a word. */
function checkProblem({ problem }: TrainedModel, more: string[]): void {
  const isSet = (value: unknown): boolean =>
    Boolean(value) && (typeof value !== 'object' || Object.keys(value as object).length > 0);
  const lost = Object.entries(problem).find(
    ([part, value]) => isSet(value) && ![...carriedParts, ...more].includes(part),
  );
  if (lost)
    throw new Refusal(
      'cannotExport',
      `This Spark export cannot carry the model's "${lost[0]}". Train without it, or score on Spark with the SQL export.`,
    );
}

/** How the training file was read. Refuses a model that Spark could not train again. */
export function trainingReading(model: TrainedModel, alsoCarried: string[] = []): Reading {
  const {
    origin: { reading },
    pipeline,
    roundsInUse,
  } = model;
  checkProblem(model, alsoCarried);
  if (!reading || pipeline.unsupported) {
    throw new Refusal(
      'cannotExport',
      'This model was imported from Spark, so the job that trained it already exists. Train a model here to get a new job.',
    );
  }
  if (roundsInUse === 0)
    throw new Refusal(
      'cannotExport',
      'This model uses no rounds, and Spark needs at least one tree. Raise the rounds in use.',
    );
  return reading;
}

/** The model's settings in the Spark recipe's terms. */
export function jobSettings(model: TrainedModel): Settings {
  const own = settingNames(model.recipe).filter((name) => carriesOver(model, name, model.training.settings[name]));
  const carried = Object.fromEntries(own.map((name) => [name, model.training.settings[name]]));
  const earlyStopping = stopsEarly(model);
  const rounds = earlyStopping ? model.training.settings.rounds : model.roundsInUse;
  const chosen = recipes[model.recipe].matchesMllib ? {} : suitedToMllib(model);
  const shape = { rows: 1, features: model.pipeline.inputs.length, classes: Math.min(model.classes.length, 2) };
  return resolveSettings('spark', { ...carried, rounds, earlyStopping, ...chosen }, shape);
}

/** Spark predicts class 1 when p1 / t1 > p0 / t0. */
function thresholdsOf({ task, decision: { positiveClass, threshold } }: TrainedModel): number[] | undefined {
  if (task !== 'binary' || threshold === 0.5) return undefined;
  return positiveClass === 1 ? [1 - threshold, threshold] : [threshold, 1 - threshold];
}

/** The arguments of GBTClassifier or GBTRegressor. */
export function boosterParameters(model: TrainedModel, settings: Settings): Record<string, unknown> {
  const names = boosterSettings.filter((name) => name !== 'validationTol' || settings.earlyStopping);
  const parameters = Object.fromEntries(names.map((name) => [sparkName(name), settings[name]]));
  return { ...parameters, thresholds: thresholdsOf(model) };
}

function standardDifferences(model: TrainedModel): string[] {
  const { loss, task, classes } = model;
  const { settings } = model.training;
  const lost = settingNames(model.recipe).filter(
    (name) => name !== 'featureFraction' && !carriesOver(model, name, settings[name]),
  );
  const chosen = Object.entries(suitedToMllib(model)).map(
    ([name, value]) => `${sparkName(name as SettingName)}=${value}`,
  );
  const differences = [
    `This is a Standard model, and MLlib grows other trees. ${measuredLoss} The Spark notebook export trains with XGBoost, and keeps nearly all of the accuracy.`,
    `MLlib starts from a whole tree and takes no Newton steps, so the job has settings of its own, without early stopping: ${chosen.join(', ')}.`,
    `These settings have no Spark counterpart and are left out: ${lost.map((name) => `${name}=${settings[name]}`).join(', ')}.`,
    'Spark cannot learn a side for blanks: blank numbers are filled with the mean, and rare levels are not pooled.',
  ];
  if (task === 'multiclass') {
    differences.unshift(
      `Spark's GBT has no multiclass. This job trains a two-class GBT for each of the ${classes.length} classes (OneVsRest), which gives no probabilities.`,
    );
  } else if (lost.includes('loss'))
    differences.push(
      `Spark has no ${loss} loss, so the job uses ${task === 'regression' ? 'squared error' : 'the logistic loss'}.`,
    );
  return differences;
}

/** Why Spark, even with one partition, holds out other rows than the model did. */
export function splitDifference({
  recipe,
  problem,
  pipeline,
  training: { settings },
}: TrainedModel): string | undefined {
  const { split, validation, test } = settings;
  const otherRows = (why: string): string => `${why}, so it holds out the same shares but other rows.`;
  if (validation + test === 0) return undefined;
  if (problem.group !== undefined) {
    return split === 'time'
      ? `Spark splits by time alone, so a group of "${problem.group}" can fall on both sides.`
      : otherRows(`Spark keeps each group of "${problem.group}" on one side by its hash`);
  }
  if (split === 'similar' || pipeline.copiesTogether)
    return 'Spark does not keep copies or similar rows on one side of its split, so its held-out scores can look too good.';
  if (split === 'time' || (split === 'random' && recipes[recipe].matchesMllib)) return undefined;
  return otherRows(split === 'stratified' ? 'Spark has no stratified split' : 'Spark draws its own random split');
}

/** The job reads a LIBSVM file as columns, which sort otherwise than sparse vectors. */
function jobSplitDifference(model: TrainedModel): string | undefined {
  const sortsVectors = splitsFileAsRead(model.training.settings) && model.origin.reading?.format === 'libsvm';
  const text = 'The job splits the features and the label, not the LIBSVM file as read, so it holds out other rows.';
  return splitDifference(model) ?? (sortsVectors ? text : undefined);
}

/** Whether the job, given one partition, holds out the rows that the model did. */
export function splitsAlike(model: TrainedModel): boolean {
  return jobSplitDifference(model) === undefined;
}

/** Each way in which the job's training differs from the model's, as a sentence. */
export function trainingDifferences(model: TrainedModel): string[] {
  const split = jobSplitDifference(model);
  return [...(recipes[model.recipe].matchesMllib ? [] : standardDifferences(model)), ...(split ? [split] : [])];
}
