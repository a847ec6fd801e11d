import { taskFor } from '../../losses';
import type { Task } from '../../losses/types';
import { type Notice, Refusal } from '../../messages';
import { lossUnder, recipes } from '../../recipes';
import { resolveSettings } from '../../settings/resolve';
import type { RecipeName, SettingOverrides, Settings } from '../../settings/types';
import { counted, listed, quoted } from '../../wording';
import type { DerivedTable } from '../formulas/types';
import type { Applied } from './apply';
import { checksum } from './checksum';
import { isCountTable } from './copies';
import { splitCounts } from './counts';
import { fitPipeline } from './fit';
import { chosenGroups, featureCells, groupsOfCopies } from './groups';
import { type Preparation, timesOf, type Unsplit, usualSplit } from './preparation';
import { profileOf } from './profile';
import { withoutDropped } from './rows';
import { checkRules } from './rules';
import { shapeOf } from './shape';
import { sourcesOf } from './sources';
import { sparkPreparation } from './sparkPreparation';
import { standardPreparation } from './standardPreparation';
import { checkTargetSuitsLoss, readTarget, readWeights, type Target } from './target';
import type { Dataset, Pipeline, Problem, RowSplit } from './types';

const preparations: Record<RecipeName, Preparation> = { standard: standardPreparation, spark: sparkPreparation };

const trainOnAll = { label: 'Train on all rows', settings: { validation: 0, test: 0 } };

export interface DatasetRequest {
  problem: Problem;
  recipe: RecipeName;
  settings: SettingOverrides;
  /** Replaces the recipe's own split, as a fold does. */
  split?: RowSplit;
}

export function hasFormulas({ formulas, filter }: Pick<Problem, 'formulas' | 'filter'>): boolean {
  return Boolean(formulas?.length) || filter !== undefined;
}

export type Dealt = Pick<Dataset, 'split' | 'groups' | 'time'> & Pick<Pipeline, 'copiesTogether'>;

/** The recipe's own split, unless rows belong together. `rules` says whether to look for exact copies, and for counts. */
export function dealRows(
  recipe: RecipeName,
  unsplit: Unsplit,
  rules: Pick<Pipeline, 'copiesTogether' | 'countsDivided'>,
): Dealt {
  const chosen = chosenGroups(unsplit);
  const followsSpark = recipes[recipe].matchesMllib && unsplit.settings.split === 'random';
  const { settings, sources, target, weights } = unsplit;
  const mayDivide =
    rules.countsDivided &&
    settings.countWeights &&
    !chosen &&
    !recipes[recipe].matchesMllib &&
    settings.split !== 'time';
  const judged = { target: target.values, classes: target.classes.length, weights };
  if (mayDivide && weights && isCountTable(featureCells(sources).cells, target.rows, judged))
    return { split: splitCounts(target.rows, weights, settings) };
  const groups = chosen ?? (rules.copiesTogether && !followsSpark ? groupsOfCopies(unsplit) : undefined);
  const split = groups ? usualSplit({ ...unsplit, groups }) : preparations[recipe].split(unsplit);
  return { split, groups, time: timesOf(unsplit), copiesTogether: groups !== chosen };
}

/** Puts together the features, the target and the parts, without the rows that a stage dropped. */
export function datasetOf(
  { pipeline, matrix, dropped, notices }: Applied & { pipeline: Pipeline },
  { target, weights }: { target: Target; weights: Float64Array | undefined },
  { split, groups, time }: Dealt,
): Dataset {
  const [train, validation, test] = [split.train, split.validation, split.test].map((rows) =>
    withoutDropped(rows, dropped),
  );
  return {
    pipeline,
    matrix,
    target: target.values,
    classes: target.classes,
    weights: split.counts?.train ?? weights,
    split: { ...split, train, validation, test },
    groups,
    time,
    notices: [...target.notices, ...notices],
  };
}

/** Refuses, or remarks on, training rows that cannot teach what the whole table could. */
function reviewTrainingRows(
  { target, classes, weights, split }: Dataset,
  problem: Problem,
  ownSplit: boolean,
): Notice[] {
  const { train } = split;
  const column = problem.target;
  if (weights && train.every((row) => weights[row] === 0)) {
    throw new Refusal('zeroWeights', 'Every training row has weight 0. Hold out fewer rows, or use no weights.', {
      fixes: [trainOnAll],
    });
  }
  if (classes.length === 0) {
    const text = `The target "${column}" is ${target[train[0]]} in every training row, so there is nothing to learn.`;
    return train.every((row) => target[row] === target[train[0]])
      ? [{ code: 'constantTarget', level: 'warning', text, column }]
      : [];
  }
  const shown = new Uint8Array(classes.length);
  for (const row of train) if (!weights || weights[row] > 0) shown[target[row]] = 1;
  const absent = classes.filter((_, index) => !shown[index]);
  if (absent.length === 0) return [];
  const text = `No training row${weights ? ' with a weight above 0' : ''} has the class ${listed(absent.map(quoted))}, so the model cannot learn it.`;
  const tableHasThem = absent.some((name) => target.includes(classes.indexOf(name)));
  if (ownSplit && tableHasThem && classes.length - absent.length < 2) {
    const fixes = split.validation.length + split.test.length > 0 ? [trainOnAll] : [];
    throw new Refusal('oneClass', `${text} Only one class is left: hold out fewer rows, or add rows of that class.`, {
      fixes,
    });
  }
  return [{ code: 'classNotInTraining', level: 'warning', text, column }];
}

function scalerNotices({ scaler }: Settings): Notice[] {
  const text =
    'Normalizer divides each row by its own length. That mixes the features and turns category codes into numbers, so the trees change, usually for the worse.';
  return scaler === 'normalizer' ? [{ code: 'normalizerMixesFeatures', level: 'warning', text }] : [];
}

/**
 * Checks the target, resolves the settings, splits the rows, and fits the recipe's pipeline to the training part.
 * A problem with formulas or a filter needs the table that `derive` gives, which loads only where it is used.
 */
export function prepareDataset(
  table: DerivedTable,
  request: DatasetRequest,
): { data: Dataset; settings: Settings; task: Task } {
  const { problem, recipe } = request;
  const preparation = preparations[recipe];
  const { derived } = table;
  if (hasFormulas(problem) && !derived) throw new Error('The formulas have not been worked out.');
  const target = readTarget(table, problem, preparation.chooseClasses, derived?.kept);
  const { classes, rows } = target;
  const sources = sourcesOf(table, problem);
  const weights = problem.weight === undefined ? undefined : readWeights(table, problem.weight, rows);
  const shape = shapeOf({ target, sources, weights }, request);
  const settings = resolveSettings(recipe, request.settings, shape);
  checkRules(request, { sources, settings, classes: classes.length });
  checkTargetSuitsLoss(problem.target, target, lossUnder(recipe, settings, problem));

  const unsplit: Unsplit = { table, problem, settings, sources, target, weights };
  const dealt: Dealt = request.split
    ? { split: request.split }
    : dealRows(recipe, unsplit, { copiesTogether: true, countsDivided: true });
  const { split } = dealt;
  if (split.train.length === 0) {
    throw new Refusal(
      'noTrainingRows',
      `The split leaves none of the ${counted(rows.length, 'row')} for training. Hold out fewer rows.`,
      {
        fixes: [trainOnAll],
      },
    );
  }
  const data = datasetOf(fitPipeline(preparation, unsplit, split), unsplit, dealt);
  const pipeline = Object.assign(data.pipeline, derived?.fitted);
  data.notices.unshift(...(derived?.notices ?? []));
  if (!request.split) pipeline.fittedOn = checksum(data.matrix, target.values);
  if (split.counts) pipeline.countsDivided = true;
  if (dealt.copiesTogether) pipeline.copiesTogether = true;
  if (!request.split) pipeline.profile = profileOf(data);
  data.notices.push(
    ...scalerNotices(settings),
    ...reviewTrainingRows(data, problem, !request.split),
    ...preparation.review(data, settings, request.settings),
  );
  return { data, settings, task: taskFor(classes.length) };
}
