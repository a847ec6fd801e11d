import { max } from 'd3-array';
import { describeFeatures } from '../../data/features/slots';
import type { CategoryInput, Input } from '../../data/features/types';
import { lacksLevels, withBlankLevel } from '../../data/features/unnamed';
import { labelKey } from '../../data/table/columns';
import { type LossName, losses, parametersOf, taskFor } from '../../losses';
import type { Notice } from '../../messages';
import { structureFault } from '../../model/structure';
import type { Model, Origin, Tree } from '../../model/types';
import { type LossChoice, lossOf } from '../../recipes';
import { keepValid } from '../../settings/resolve';
import { counted, listed, quoted } from '../../wording';
import { damaged } from './faults';

/** Our loss for another program's objective. One that is `approximate` shares only its link. */
export interface Objective {
  loss: LossName;
  parameters?: Record<string, number>;
  approximate?: boolean;
}

/** What a reader found in another program's file. */
export interface Found extends Pick<Origin, 'producer' | 'version' | 'settings'> {
  objective: Objective & { name: string };
  /** `column` is empty where the file has no name for it. */
  inputs: Input[];
  /** The program's own name for a column that has none. */
  placeholder(position: number): string;
  target?: string;
  classes?: string[];
  start: number[];
  rounds: Tree[][];
  roundsInUse?: number;
  notices?: Notice[];
}

/** A category whose levels are Python's values. */
export function categoryOf(column: string, values: (string | number | boolean)[]): CategoryInput {
  const numeric = values.length > 0 && values.every((value) => typeof value === 'number');
  return withBlankLevel({
    kind: 'category',
    column,
    numeric,
    levels: values.map(String),
    pooled: [],
    invalid: 'missing',
  });
}

/** A softmax over two scores is the logistic of their difference, so each of its rounds becomes two. */
function asOneScore(found: Found): Found {
  const negated = (values: number[]): number[] => values.map((value) => -value);
  return {
    ...found,
    objective: { name: found.objective.name, loss: 'logistic' },
    start: [found.start[1] - found.start[0]],
    rounds: found.rounds.flatMap(([first, second]) => [
      [{ ...first, value: negated(first.value), sumResiduals: negated(first.sumResiduals) }],
      [second],
    ]),
    roundsInUse: found.roundsInUse && 2 * found.roundsInUse,
  };
}

/** Trees are laid out breadth first, so the last node is a deepest one. */
function depthOf({ left, right }: Tree): number {
  let depth = 0;
  for (let node = left.length - 1; node > 0; node = Math.max(left.indexOf(node), right.indexOf(node))) depth++;
  return depth;
}

function levelNotices(inputs: Input[]): Notice[] {
  return inputs.flatMap((input): Notice[] => {
    if (input.kind !== 'category') return [];
    const { column, levels, blankCode } = input;
    const texts = [
      blankCode !== undefined &&
        `${quoted(column)} has the level ${quoted(levels[blankCode])}, which is read as a blank here, so every blank counts as that level.`,
      new Set(levels.map(labelKey)).size < levels.length &&
        `Some levels of ${quoted(column)} differ only in case or padding. They are read as one here, so their rows may get other predictions.`,
    ];
    return texts.flatMap((text) => (text ? [{ code: 'importDiffers', level: 'warning', text, column }] : []));
  });
}

function namesNotice({ origin: { unnamed = [] }, pipeline: { inputs } }: Model): Notice[] {
  const categories = inputs.flatMap((input) => (lacksLevels(input) ? quoted(input.column) : []));
  const lacking = [
    ...unnamed.map((what) => `the ${what}`),
    ...(categories.length ? [`the levels of ${listed(categories)}`] : []),
  ];
  if (lacking.length === 0) return [];
  const text = `The file does not name ${listed(lacking)}. Its training data can: open that with the model, or import it with --data.`;
  const matters =
    unnamed.includes('columns') || inputs.some((input) => input.kind === 'category' && input.unnamed === 'sorted');
  return [{ code: 'namesAbsent', level: matters ? 'warning' : 'info', text }];
}

function importNotices(
  { producer, version, objective, rounds, roundsInUse = rounds.length }: Found,
  model: Model,
): Notice[] {
  const best = roundsInUse < rounds.length ? ` It predicts with its best iteration: ${roundsInUse} of them.` : '';
  const text = `Imported from ${producer}${version ? ` ${version}` : ''}: ${counted(rounds.length, 'round')} of ${objective.name}.${best}`;
  const notices: Notice[] = [{ code: 'imported', level: 'info', text }];
  if (objective.approximate) {
    const text = `Predictions are those of ${producer}, but residuals and loss are shown as ${lossOf(model).label}, not as ${objective.name}.`;
    notices.push({ code: 'importDiffers', level: 'info', text });
  }
  return notices;
}

/** Makes a checked model of what a reader found. It has no training record. */
export function assemble(given: Found): Model {
  if (given.rounds.some((trees) => trees.length !== given.start.length))
    throw damaged(given.producer, 'its classes have unequal numbers of trees');
  const found = given.start.length === 2 ? asOneScore(given) : given;
  const { producer, version, objective, start, rounds, target } = found;
  // The recomputed sums cover every row and feature, whatever the trees were shown.
  const settings = {
    maxDepth: max(rounds.flat(), depthOf) ?? 0,
    rowFraction: 1,
    featureFraction: 1,
    ...found.settings,
  };
  if (!start.every(Number.isFinite)) throw damaged(producer, 'its base score is not a usable number');
  const lossParameters = parametersOf(losses[objective.loss], keepValid('standard', objective.parameters ?? {}, 0));
  const choice: LossChoice = {
    recipe: 'standard',
    loss: objective.loss,
    ...(Object.keys(lossParameters).length > 0 && { lossParameters }),
  };
  const classCount = { regression: 0, binary: 2, multiclass: start.length }[losses[objective.loss].task];
  const classes = classCount > 0 && found.classes?.length === classCount ? found.classes : undefined;
  const inputs = found.inputs.map((input, at) => ({ ...input, column: input.column || found.placeholder(at) }));
  const columns = inputs.map(({ column }) => column);
  if (new Set(columns).size < columns.length) throw damaged(producer, 'two features have the same name');
  let freeTarget = 'target';
  while (columns.includes(freeTarget)) freeTarget += '_';
  const unnamed: Origin['unnamed'] = [];
  if (found.inputs.every(({ column }) => column === '')) unnamed.push('columns');
  if (target === undefined) unnamed.push('target');
  if (classCount > 0 && !classes) unnamed.push('classes');
  const model: Model = {
    ...choice,
    task: taskFor(classCount),
    problem: {
      target: target ?? freeTarget,
      task: classCount > 0 ? 'classification' : 'regression',
      features: columns,
      categorical: inputs.flatMap((input) => (input.kind === 'category' && input.numeric ? input.column : [])),
    },
    classes: classes ?? Array.from({ length: classCount }, (_, index) => String(index)),
    pipeline: { inputs, stages: [], features: describeFeatures(inputs, []) },
    link: lossOf(choice).link,
    start,
    rounds,
    roundsInUse: found.roundsInUse ?? rounds.length,
    decision: { positiveClass: 1, threshold: 0.5 },
    origin: { producer, ...(version && { version }), settings, unnamed, reading: null, notices: [] },
  };
  const fault = inputs.length === 0 ? 'it has no features' : structureFault(model);
  if (fault) throw damaged(producer, fault);
  model.origin.notices = [
    ...importNotices(given, model),
    ...(found.notices ?? []),
    ...namesNotice(model),
    ...levelNotices(inputs),
  ];
  return model;
}
