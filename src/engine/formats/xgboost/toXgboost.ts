import { cumsum } from 'd3-array';
import type { LossName } from '../../losses';
import type { LinkName } from '../../losses/links';
import type { Notice } from '../../messages';
import type { Model, Tree } from '../../model/types';
import { listed, quoted } from '../../wording';
import { checkExportable, differs, numberMarkers } from '../cells';
import { formulaDifferences, inputFormulas } from '../formulas';
import { columnsOf, splitRestater, type XgboostColumn, type XgboostSplit } from './columns';
import type { Encoding, Notes } from './schema';

/** XGBoost's mark for the root's parent. */
const noParent = 2 ** 31 - 1;

/** The lists that XGBoost reads as floats. It refuses a whole number there unless it is written as a float. */
const floatLists = /"(?:base_weights|loss_changes|split_conditions|sum_hessian)":\[[^\]]*\]/g;

const logistic = { name: 'binary:logistic', reg_loss_param: { scale_pos_weight: '1' } };

/** `base` is the base score that adds nothing: the start goes into the first round. `factor` gives scores XGBoost's unit. */
function objectiveOf({ link, loss, lossParameters, classes }: Model): {
  objective: object;
  base: string;
  factor: number;
} {
  const byLink: Record<LinkName, ReturnType<typeof objectiveOf>> = {
    identity: { objective: { ...logistic, name: 'reg:squarederror' }, base: '0', factor: 1 },
    log: {
      objective: { name: 'count:poisson', poisson_regression_param: { max_delta_step: '0.7' } },
      base: '1',
      factor: 1,
    },
    logit: { objective: logistic, base: '0.5', factor: 1 },
    halfLogit: { objective: logistic, base: '0.5', factor: 2 },
    softmax: {
      objective: { name: 'multi:softprob', softmax_multiclass_param: { num_class: String(classes.length) } },
      base: '0',
      factor: 1,
    },
  };
  const byLoss: Partial<Record<LossName, object>> = {
    absolute: { name: 'reg:absoluteerror' },
    gamma: { ...logistic, name: 'reg:gamma' },
    tweedie: {
      name: 'reg:tweedie',
      tweedie_regression_param: { tweedie_variance_power: String(Object.values(lossParameters ?? {})[0]) },
    },
  };
  return { ...byLink[link], objective: byLoss[loss] ?? byLink[link].objective };
}

/** 0, then where each of some stretches ends when they are laid end to end. */
function ends(sizes: number[]): number[] {
  return [0, ...cumsum(sizes)];
}

/** XGBoost takes a right child to lie just after the left one, so the nodes are laid out breadth first. */
function treeJson(
  tree: Tree,
  restate: (tree: Tree, node: number) => XgboostSplit,
  scoreOf: (added: number) => number,
): object {
  const order = [0];
  const parents = [noParent];
  const lefts: number[] = [];
  const splits: (XgboostSplit | undefined)[] = [];
  for (const [at, node] of order.entries()) {
    const split = tree.feature[node] < 0 ? undefined : restate(tree, node);
    lefts.push(split ? order.length : -1);
    splits.push(split);
    if (!split) continue;
    order.push(tree.left[node], tree.right[node]);
    parents.push(at, at);
  }
  const sets = splits.flatMap((split, at) => (split?.rightCodes ? { at, codes: split.rightCodes } : []));
  const weights = order.map((node) => scoreOf(tree.value[node] * tree.scale));
  return {
    base_weights: weights,
    categories: sets.flatMap(({ codes }) => codes),
    categories_nodes: sets.map(({ at }) => at),
    categories_segments: ends(sets.map(({ codes }) => codes.length)).slice(0, -1),
    categories_sizes: sets.map(({ codes }) => codes.length),
    default_left: splits.map((split) => Number(split?.defaultLeft ?? false)),
    left_children: lefts,
    loss_changes: order.map((node) => tree.gain[node]),
    parents,
    right_children: lefts.map((left) => (left < 0 ? -1 : left + 1)),
    split_conditions: splits.map((split, at) => split?.condition ?? weights[at]),
    split_indices: splits.map((split) => split?.column ?? 0),
    split_type: splits.map((split) => Number(split?.rightCodes !== undefined)),
    // XGBoost's SHAP weighs nodes by this list, so it gets the weights that ours uses.
    sum_hessian: order.map((node) => (tree.cover ?? tree.rows)[node]),
  };
}

/** The levels as XGBoost 3.1 and later keep them, to recode a data frame by itself. It garbles names that are not ASCII. */
function encodingsOf(columns: XgboostColumn[]): object | undefined {
  const lists = columns.map(({ levels = [] }) => levels);
  const isPlain = (level: string | number): boolean =>
    typeof level === 'number' ? Number.isSafeInteger(level) : /^[ -~]*$/.test(level);
  if (lists.flat().length === 0 || !lists.flat().every(isPlain)) return undefined;
  const int64 = 15;
  return {
    enc: lists.map((levels): Encoding & { type?: number } => {
      if (typeof levels[0] === 'number') return { type: int64, values: levels.map(Number) };
      const offsets = levels.length > 0 ? ends(levels.map((level) => String(level).length)) : [];
      return { offsets, values: Array.from(levels.join(''), (letter) => letter.charCodeAt(0)) };
    }),
    feature_segments: ends(lists.map(({ length }) => length)),
    sorted_idx: lists.flatMap((levels) => [...levels.keys()].sort((a, b) => (levels[a] < levels[b] ? -1 : 1))),
  };
}

function noticesOf(
  { pipeline: { inputs, stages }, origin, task, decision }: Model,
  columns: XgboostColumn[],
): Notice[] {
  const names = (test: (at: number) => boolean): string =>
    listed(
      columns.flatMap(({ name }, at) => (test(at) ? quoted(name) : [])),
      12,
    );
  const dates = names((at) => inputs[at].kind === 'date');
  const renamed = names((at) => inputs[at].kind !== 'date' && columns[at].name !== inputs[at].column);
  const zeros = names((at) => 'zeroAsMissing' in inputs[at]);
  const markers = numberMarkers(origin.reading);
  const rejects = [...inputs, ...stages].some(
    (part) => part.kind === 'dropMissing' || ('invalid' in part && ['error', 'skip'].includes(part.invalid)),
  );
  const texts = [
    dates &&
      `XGBoost reads no dates, so give it ${dates} as numbers, in UTC: a date is milliseconds since 1970, and Monday is weekday 1. Its float32 cannot tell moments within about two minutes apart.`,
    renamed && `XGBoost allows no [, ] or < in a name, so it knows some columns as ${renamed}.`,
    zeros && `This model takes 0 as missing in ${zeros}. Replace it with NaN for XGBoost.`,
    markers.length > 0 &&
      `This model takes ${listed(markers.map(String))} as missing. Replace that with NaN for XGBoost.`,
    rejects &&
      'This model drops or refuses some rows with a blank or an unseen level. XGBoost gives them a prediction.',
    task === 'binary' &&
      decision.threshold !== 0.5 &&
      `XGBoost keeps no threshold. Apply this model's, ${decision.threshold}, to the probability yourself.`,
  ];
  return texts.flatMap((text) => (text ? differs(text) : []));
}

const stump: Tree = {
  ...{ scale: 1, feature: [-1], threshold: [0], leftCodes: [null], missingGoesLeft: [false], left: [-1], right: [-1] },
  ...{ value: [0], gain: [0], rows: [1], sumResiduals: [0], sumHessians: [1], leafReason: ['unknown'] },
};

/** The JSON that XGBoost's `load_model` reads. Its attribute `boostlab` holds the target, the classes and the level codes. */
export function toXgboost(model: Model): { content: string; notices: Notice[] } {
  checkExportable(model, 'XGBoost');
  const { pipeline, start, classes, problem } = model;
  const restate = splitRestater(pipeline);
  const columns = columnsOf(pipeline);
  const { objective, base, factor } = objectiveOf(model);
  const rounds = model.roundsInUse > 0 ? model.rounds.slice(0, model.roundsInUse) : [start.map(() => stump)];
  const trees = rounds.flatMap((own, round) =>
    own.map((tree, output) => ({
      ...treeJson(tree, restate, (added) => factor * (added + (round === 0 ? start[output] : 0))),
      id: round * start.length + output,
      tree_param: {
        num_deleted: '0',
        num_feature: String(columns.length),
        num_nodes: String(tree.feature.length),
        size_leaf_vector: '1',
      },
    })),
  );
  const notes: Notes = {
    target: problem.target,
    classes,
    levels: Object.fromEntries(columns.flatMap(({ name, levels }) => (levels ? [[name, levels]] : []))),
  };
  const learner = {
    attributes: { boostlab: JSON.stringify({ ...notes, formulas: inputFormulas(model) }) },
    feature_names: columns.map(({ name }) => name),
    feature_types: columns.map(({ levels }) => (levels ? 'c' : 'float')),
    gradient_booster: {
      model: {
        cats: encodingsOf(columns),
        gbtree_model_param: { num_parallel_tree: '1', num_trees: String(trees.length) },
        iteration_indptr: Array.from({ length: rounds.length + 1 }, (_, round) => round * start.length),
        tree_info: trees.map((_, at) => at % start.length),
        trees,
      },
      name: 'gbtree',
    },
    learner_model_param: {
      base_score: base,
      boost_from_average: '0',
      num_class: String(start.length > 1 ? start.length : 0),
      num_feature: String(columns.length),
      num_target: '1',
    },
    objective,
  };
  const asFloats = (list: string): string => list.replace(/-?\d[^,\]]*/g, (number) => Number(number).toExponential(8));
  return {
    content: `${JSON.stringify({ learner, version: [2, 1, 0] }).replace(floatLists, asFloats)}\n`,
    notices: [...noticesOf(model, columns), ...formulaDifferences(model, { trains: false }).map(differs)],
  };
}
