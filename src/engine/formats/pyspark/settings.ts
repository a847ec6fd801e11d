import { Refusal } from '../../messages';
import type { TrainedModel } from '../../model/types';
import { lossOf, recipes } from '../../recipes';
import { keepValid, resolveSettings, settingNames } from '../../settings/resolve';
import { settingsTable } from '../../settings/table';
import type { SettingName, Settings } from '../../settings/types';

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

/** The model's settings in the Spark recipe's terms. */
export function jobSettings(model: TrainedModel): Settings {
  if (model.roundsInUse === 0)
    throw new Refusal(
      'cannotExport',
      'This model uses no rounds, and Spark needs at least one tree. Raise the rounds in use.',
    );
  const own = settingNames(model.recipe).filter((name) => carriesOver(model, name, model.training.settings[name]));
  const carried = Object.fromEntries(own.map((name) => [name, model.training.settings[name]]));
  const earlyStopping = stopsEarly(model);
  const rounds = earlyStopping ? model.training.settings.rounds : model.roundsInUse;
  const shape = { rows: 1, features: model.pipeline.inputs.length, classes: Math.min(model.classes.length, 2) };
  return resolveSettings('spark', { ...carried, rounds, earlyStopping }, shape);
}

function standardDifferences(model: TrainedModel): string[] {
  const { loss, task, classes, roundsInUse } = model;
  const { settings } = model.training;
  const lost = settingNames(model.recipe).filter((name) => !carriesOver(model, name, settings[name]));
  const differences = [
    `This is a Standard model, and Spark grows other trees from the same settings. To see Spark's own trees in Boostlab, use the Spark recipe.`,
    `These settings have no Spark counterpart and are left out: ${lost.map((name) => `${name}=${settings[name]}`).join(', ')}.`,
    `Spark grows the ${roundsInUse} rounds in use, without early stopping. It starts from a whole tree, not a constant, and takes no Newton steps.`,
    'Spark cannot learn a side for blanks: blank numbers are filled with the mean, and rare levels are not pooled.',
  ];
  if (task === 'multiclass') {
    differences.unshift(
      `Spark's GBT has no multiclass. This job trains a two-class GBT for each of the ${classes.length} classes (OneVsRest), which gives no probabilities and cannot be opened in Boostlab.`,
    );
  } else if (lost.includes('loss')) differences.push(`Spark has no ${loss} loss, so the job uses squared error.`);
  if (task === 'regression' && lossOf(model).leafRule === 'newton')
    differences.push(
      'With squared error Spark doubles each residual, so its stepSize acts like twice that learning rate.',
    );
  return differences;
}

/** Whether Spark, given one partition, holds out the rows that the model did. */
export function splitsAlike({ recipe, training: { settings } }: TrainedModel): boolean {
  const { split, validation, test } = settings;
  return validation + test === 0 || split === 'time' || (recipes[recipe].matchesMllib && split === 'random');
}

/** Each way in which the job's training differs from the model's, as a sentence. */
export function trainingDifferences(model: TrainedModel): string[] {
  const { split } = model.training.settings;
  const why = split === 'stratified' ? 'Spark has no stratified split' : 'Spark draws its own random split';
  return [
    ...(recipes[model.recipe].matchesMllib ? [] : standardDifferences(model)),
    ...(splitsAlike(model) ? [] : [`${why}, so the job holds out the same shares but other rows.`]),
  ];
}
