import { belongsToOtherLoss, lossesFor } from '../losses';
import { Refusal } from '../messages';
import { recipeNames, recipes, stopsEarly } from '../recipes';
import { greatestDepth, roundsWithoutStopping } from './standardDefaults';
import { settingsTable } from './table';
import type {
  Allowed,
  LossName,
  RecipeName,
  SettingName,
  SettingOverrides,
  SettingRule,
  Settings,
  TableShape,
} from './types';

export type SettingValue = Settings[SettingName];

const allNames = Object.keys(settingsTable) as SettingName[];

export function ruleOf(recipe: RecipeName, name: SettingName): SettingRule<SettingValue> | undefined {
  return settingsTable[name][recipe];
}

/** The settings that a recipe has, in table order. With `loss`, the parameters of other losses are left out. */
export function settingNames(recipe: RecipeName, loss?: LossName): SettingName[] {
  return allNames.filter((name) => ruleOf(recipe, name) && !(loss && belongsToOtherLoss(name, loss)));
}

export function describeAllowed(allowed: Allowed): string {
  if (allowed.kind === 'choice') return `one of ${allowed.choices.map(({ value }) => value).join(', ')}`;
  if (allowed.kind === 'boolean') return 'true or false';
  if (allowed.kind === 'text') return allowed.expected;
  const noun = allowed.kind === 'integer' ? 'a whole number' : 'a number';
  if (allowed.min <= -Number.MAX_SAFE_INTEGER) return `${noun} of at most 15 digits`;
  const from = `${noun} ${allowed.open === 'min' ? 'above' : 'from'} ${allowed.min}`;
  if (allowed.max >= 1e9) return from;
  return `${from} ${allowed.open === 'max' ? 'to below' : 'up to'} ${allowed.max}`;
}

function isAllowed(value: unknown, allowed: Allowed): boolean {
  if (allowed.kind === 'choice') return allowed.choices.some((choice) => choice.value === value);
  if (allowed.kind === 'boolean') return typeof value === 'boolean';
  if (allowed.kind === 'text') return typeof value === 'string' && allowed.pattern.test(value);
  if (typeof value !== 'number' || (allowed.kind === 'integer' && !Number.isInteger(value))) return false;
  if (allowed.open && value === allowed[allowed.open]) return false;
  return value >= allowed.min && value <= allowed.max;
}

/** Names that tutorials use although boosted trees have no such setting. */
const misconceptions = new Map([
  [
    'impurity',
    'impurity changes nothing: every boosted tree, in a classifier too, is a regression tree scored by variance. Leave it out.',
  ],
  ['numTrees', 'numTrees belongs to random forests. The number of boosted trees is rounds (maxIter in Spark).'],
]);

/** Finds a setting by our name or by Spark's. */
export function findSetting(recipe: RecipeName, written: string): SettingName {
  const name = allNames.find((candidate) => candidate === written || settingsTable[candidate].names.spark === written);
  if (name && ruleOf(recipe, name)) return name;
  const known = `The ${recipes[recipe].label} recipe has no setting "${written}". It has ${settingNames(recipe).join(', ')}.`;
  throw new Refusal('unknownSetting', misconceptions.get(written) ?? known);
}

function allowedFor(recipe: RecipeName, name: SettingName): Allowed {
  return (ruleOf(recipe, findSetting(recipe, name)) as SettingRule<SettingValue>).allowed;
}

export function checkSetting(recipe: RecipeName, name: SettingName, value: unknown): SettingValue {
  const allowed = allowedFor(recipe, name);
  if (!isAllowed(value, allowed))
    throw new Refusal('badSetting', `${name} cannot be "${String(value)}". Use ${describeAllowed(allowed)}.`);
  return value as SettingValue;
}

/** Reads a value typed in a link, a field or a command. */
export function parseSetting(recipe: RecipeName, name: SettingName, written: string): SettingValue {
  const allowed = allowedFor(recipe, name);
  const text = written.trim();
  const lower = text.toLowerCase();
  let value: unknown = text;
  if (allowed.kind === 'choice')
    value = allowed.choices.find((choice) => choice.value.toLowerCase() === lower)?.value ?? text;
  else if (allowed.kind === 'boolean') value = lower === 'true' || (lower === 'false' ? false : text);
  else if (allowed.kind !== 'text' && text !== '' && !Number.isNaN(Number(text))) value = Number(text);
  return checkSetting(recipe, name, value);
}

/** The overrides that still hold under a recipe and a target with this many classes. */
export function keepValid(recipe: RecipeName, overrides: SettingOverrides, classes: number): SettingOverrides {
  const kept = settingNames(recipe).filter((name) => isAllowed(overrides[name], allowedFor(recipe, name)));
  const suits = (name: SettingName): boolean =>
    name !== 'loss' || lossesFor(classes).includes(overrides.loss as LossName);
  return Object.fromEntries(kept.filter(suits).map((name) => [name, overrides[name]]));
}

/** Checks the recipe's overrides and fills in its defaults. The other recipe's own settings are ignored. */
export function resolveSettings(recipe: RecipeName, overrides: SettingOverrides, shape: TableShape): Settings {
  const entries = allNames.map((name): [SettingName, SettingValue] => {
    const own = ruleOf(recipe, name);
    if (own && overrides[name] !== undefined) return [name, checkSetting(recipe, name, overrides[name])];
    const fallback = (own ?? recipeNames.map((other) => ruleOf(other, name)).find(Boolean))?.default;
    return [name, (typeof fallback === 'function' ? fallback(shape) : fallback) as SettingValue];
  });
  const settings = Object.fromEntries(entries) as unknown as Settings;
  // The validation rows are the first fold.
  if (settings.folds > 1 && overrides.validation === undefined && settings.split !== 'time')
    settings.validation = (1 - settings.test) / settings.folds;
  if (recipes[recipe].roundsAreCeiling && overrides.rounds === undefined && !stopsEarly(recipe, settings))
    settings.rounds = roundsWithoutStopping(settings.rounds, settings.learningRate, shape);
  if (settings.maxLeaves > 0 && overrides.maxDepth === undefined) settings.maxDepth = greatestDepth;
  const suitable = lossesFor(shape.classes);
  if (overrides.loss !== undefined && !suitable.includes(settings.loss)) {
    const target = shape.classes === 0 ? 'a regression' : `a target with ${shape.classes} classes`;
    throw new Refusal(
      'lossUnsuited',
      `The ${settings.loss} loss does not suit ${target}. Use ${suitable.join(', ')}, or change the task.`,
    );
  }
  if (settings.validation + settings.test >= 1) {
    throw new Refusal(
      'noTrainingRows',
      'The validation and test shares leave no rows for training. Lower them so that they add up to less than 1.',
    );
  }
  return settings;
}
