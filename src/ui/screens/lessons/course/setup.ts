import { recipeNames } from '../../../../engine/recipes';
import { ruleOf } from '../../../../engine/settings/resolve';
import { settingsTable } from '../../../../engine/settings/table';
import type { RecipeName, SettingName, SettingOverrides } from '../../../../engine/settings/types';
import type { Card, Rows, Setup, Tutorial } from '../../../../engine/teaching/course/types';
import { sandboxSettings } from '../../../shared/sandbox/actions';
import { findSandbox, usualScatter } from '../../../shared/sandbox/catalog';
import type { SandboxState } from '../../../shared/sandbox/store';
import type { AppState } from '../../../shared/state/store';

/** Every setting that shapes a Standard model, so that no change of the defaults changes what a lesson shows. */
const plainStandard: SettingOverrides = {
  ...{ rounds: 60, learningRate: 0.2, maxDepth: 2, rowFraction: 1, featureFraction: 1, patience: 0 },
  ...{ maxBins: 255, minLeafRows: 10, minLeafHessian: 0.001, minGain: 0, l2: 0 },
  ...{
    categorySmoothing: 10,
    minCategoryRows: 5,
    categoryPenalty: 0,
    cutsPerFeature: 0,
    clearWin: 8,
    validation: 0.2,
    split: 'stratified',
    seed: 42,
  },
};

/** Spark's defaults are MLlib's, which do not change. */
const fixedSettings: Record<RecipeName, SettingOverrides> = { standard: plainStandard, spark: {} };

/** A model holds defaults for another recipe's own settings, which a rival of that recipe must not inherit. */
export function rivalOf({ rival }: Setup): Setup['rival'] {
  if (!rival?.recipe) return rival;
  const own = Object.entries(fixedSettings[rival.recipe]).filter(([name]) =>
    recipeNames.some((recipe) => !ruleOf(recipe, name as SettingName)),
  );
  return { ...rival, settings: { ...Object.fromEntries(own), ...rival.settings } };
}

/** The card as one student has it, before or after its reveal. `variant` holds their numbers. */
export function setupOf(card: Card, revealed: boolean, variant: Record<string, number>): Setup {
  const setup = (revealed && card.reveal) || card.setup;
  const varied = Object.entries(variant).filter(([name]) => Object.hasOwn(settingsTable, name));
  const select = { ...setup.select, ...('row' in variant && { row: variant.row - 1 }) };
  return { ...setup, select, settings: { ...setup.settings, ...Object.fromEntries(varied) } };
}

export function tutorialOf(rows: Rows): Tutorial | undefined {
  return 'sample' in rows ? rows.tutorial : undefined;
}

/** The tutorial's target, if the open file is that tutorial's. */
export function tutorialTarget(rows: Rows, { source, table }: Pick<AppState, 'source' | 'table'>): string | undefined {
  const tutorial = tutorialOf(rows);
  const names = table?.columns.map(({ name }) => name) ?? [];
  if (source?.origin.kind !== 'file' || !tutorial || !names.some((name) => name.startsWith(tutorial.telltale)))
    return undefined;
  return tutorial.targets.find((target) => names.includes(target));
}

/** Whether the open data is the card's. The points of its sandbox may have been changed. */
export function isOpen(rows: Rows, app: Pick<AppState, 'source' | 'table'>): boolean {
  const origin = app.source?.origin;
  if (origin?.kind === 'file') return tutorialTarget(rows, app) !== undefined;
  return origin?.id === ('file' in rows ? rows.id : 'sample' in rows ? rows.sample : rows.sandbox);
}

export function hasOwnPoints(rows: Rows, { scatter, edited }: SandboxState): boolean {
  if (!('sandbox' in rows)) return false;
  const wanted = { ...usualScatter, ...rows.scatter };
  return edited || scatter.noise !== wanted.noise || scatter.size !== wanted.size || scatter.seed !== wanted.seed;
}

export function choicesOf(
  { rows, recipe, settings }: Setup,
  onTutorial: boolean,
): { recipe: RecipeName; overrides: SettingOverrides } {
  const sandbox = 'sandbox' in rows ? findSandbox(rows.sandbox) : undefined;
  const overrides = {
    ...fixedSettings[recipe],
    ...(sandbox && sandboxSettings(sandbox, recipe)),
    ...settings,
    ...(onTutorial && tutorialOf(rows)?.settings),
  };
  return { recipe, overrides };
}
