import type { Input } from '../../data/features/types';
import type { Model, Tree } from '../../model/types';
import { lossOf } from '../../recipes';
import { assemble, categoryOf, type Objective } from '../foreign/assemble';
import { checked, damaged, parseJson, unsupported } from '../foreign/faults';
import { lastDoubleOf, nextFloat32 } from '../foreign/floats';
import { buildTree, type ForeignNode } from '../foreign/tree';
import { isUbjson } from '../signatures';
import {
  type Encoding,
  fileSchema,
  forestSchema,
  type Learner,
  type Notes,
  notesSchema,
  type XgboostTree,
} from './schema';
import { inferShrinkage } from './shrinkage';
import { parseUbjson } from './ubjson';

const producer = 'XGBoost';

/** XGBoost's own bound on a category's codes. */
const maxCode = 2 ** 24;

const logOdds = (probability: number): number => Math.log(probability / (1 - probability));

/** `margin` turns the base score, which is stored as a prediction, into a score. */
function objectiveOf({ objective }: Learner): Objective & { margin?(base: number): number } {
  const given: Record<string, unknown> = Object.assign(
    {},
    ...Object.values(objective).filter((group) => typeof group === 'object'),
  );
  const parameter = (name: string): number =>
    Number(Number(/[\d.]+(?:e-?\d+)?/i.exec(String(given[name]))?.[0]).toPrecision(6));
  const known: Record<string, ReturnType<typeof objectiveOf>> = {
    'reg:squarederror': { loss: 'squared' },
    'reg:linear': { loss: 'squared' },
    'reg:squaredlogerror': { loss: 'squared', approximate: true },
    'reg:pseudohubererror': { loss: 'huber', parameters: { huberDelta: parameter('huber_slope') }, approximate: true },
    'reg:absoluteerror': { loss: 'absolute' },
    'reg:quantileerror': { loss: 'quantile', parameters: { quantile: parameter('quantile_alpha') } },
    'count:poisson': { loss: 'poisson', margin: Math.log },
    'reg:gamma': { loss: 'gamma', margin: Math.log },
    'reg:tweedie': {
      loss: 'tweedie',
      parameters: { tweediePower: parameter('tweedie_variance_power') },
      margin: Math.log,
    },
    'binary:logistic': { loss: 'logistic', margin: logOdds },
    'reg:logistic': { loss: 'logistic', margin: logOdds },
    'binary:logitraw': { loss: 'logistic' },
    'multi:softprob': { loss: 'softmax' },
    'multi:softmax': { loss: 'softmax' },
  };
  const { name } = objective;
  if (Object.hasOwn(known, name)) return known[name];
  throw unsupported(producer, `the ${name.startsWith('rank:') ? 'ranking ' : ''}objective ${name}`);
}

function parse(bytes: Uint8Array): unknown {
  if (!isUbjson(bytes)) return parseJson(producer, bytes);
  try {
    return parseUbjson(bytes);
  } catch (error) {
    throw error instanceof RangeError ? damaged(producer, 'it is cut short or is not valid UBJSON') : error;
  }
}

function nodeOf(tree: XgboostTree, node: number, weight: number, positions: Map<number, number>): ForeignNode<number> {
  const [left, right] = [tree.left_children[node], tree.right_children[node]];
  if (left === undefined || right === undefined || tree.default_left[node] === undefined)
    throw damaged(producer, `a tree has no node ${node}`);
  const condition = Math.fround(tree.split_conditions[node] ?? Number.NaN);
  const cover = tree.sum_hessian[node] ?? Number.NaN;
  if (left === -1) return { adds: condition * weight, cover };
  const split = { feature: tree.split_indices[node], gain: tree.loss_changes[node], cover };
  const defaultLeft = Boolean(tree.default_left[node]);
  if (!tree.split_type[node]) {
    const question = Number.isFinite(condition) ? lastDoubleOf(nextFloat32(condition, -1)) : condition;
    return { ...split, question, missingGoesLeft: defaultLeft, children: [left, right] };
  }
  const position = positions.get(node) ?? -1;
  const [from, size] = [tree.categories_segments[position], tree.categories_sizes[position]];
  const question = tree.categories.slice(from, from + size);
  if (question.length !== size || question.some((code) => !Number.isInteger(code) || code >= maxCode))
    throw damaged(producer, 'a split lacks its categories');
  // XGBoost sends the listed codes right. The sides are swapped, so that a code that no split lists needs no name.
  return { ...split, question, missingGoesLeft: !defaultLeft, children: [right, left] };
}

/** XGBoost 3.1 and 3.2 measure names in letters but store bytes, which garbles any list that is not all ASCII. */
function levelsOf({ values, offsets }: Encoding): (string | number)[] | undefined {
  if (!offsets) return values;
  if (values.some((byte) => byte < 0 || byte > 127)) return undefined;
  return offsets.slice(1).map((end, at) => String.fromCharCode(...values.slice(offsets[at], end)));
}

function inputsOf(learner: Learner, encodings: Encoding[] | undefined, trees: Tree[], notes?: Notes): Input[] {
  const { feature_names: names, feature_types: types, learner_model_param: shape } = learner;
  if (names.length > 0 && names.length !== shape.num_feature) throw damaged(producer, 'some features have no name');
  const codeCounts = new Map<number, number>();
  for (const { feature, leftCodes } of trees) {
    for (const [node, codes] of leftCodes.entries())
      if (codes) codeCounts.set(feature[node], Math.max(codeCounts.get(feature[node]) ?? 0, (codes.at(-1) ?? 0) + 1));
  }
  return Array.from({ length: shape.num_feature }, (_, at): Input => {
    const column = names[at] ?? '';
    if (types[at] !== 'c' && !codeCounts.has(at)) return { kind: 'number', column };
    const encoding = encodings?.[at];
    const levels = notes && Object.hasOwn(notes.levels, column) ? notes.levels[column] : encoding && levelsOf(encoding);
    if (levels?.length) return categoryOf(column, levels);
    const length = Math.max(codeCounts.get(at) ?? 0, (encoding?.offsets?.length ?? 0) - 1);
    // A data frame brings names, and from XGBoost 3.1 on also levels. An array holds the codes themselves.
    const fromFrame = names.length > 0 && encodings?.length !== 0;
    // The codes are text until a table shows whether it holds them or their names.
    const codes = Array.from({ length }, (_, code) => String(code));
    return { ...categoryOf(column, codes), unnamed: fromFrame ? 'sorted' : 'codes' };
  });
}

/** Opens what `save_model` writes, as JSON or UBJSON. */
export function readXgboost(bytes: Uint8Array): Model {
  const parsed = parse(bytes) as { Model?: unknown };
  const { learner, version } = checked(producer, fileSchema, parsed.Model ?? parsed);
  const { gradient_booster: booster, learner_model_param: shape, attributes } = learner;
  const objective = objectiveOf(learner);
  if (booster.name === 'gblinear') throw unsupported(producer, 'a linear booster (gblinear) and no trees');
  if (shape.num_target > 1) throw unsupported(producer, `${shape.num_target} targets`, 'Train one model for each.');
  const forest = (booster.gbtree ?? booster) as {
    model?: { trees?: { tree_param?: { size_leaf_vector?: string } }[] };
  };
  if (Number(forest.model?.trees?.[0]?.tree_param?.size_leaf_vector) > 1)
    throw unsupported(
      producer,
      'vector leaves (multi_output_tree)',
      'Train with multi_strategy="one_output_per_tree".',
    );
  const { model } = checked(producer, forestSchema, forest);
  const { num_trees: treeCount, num_parallel_tree: parallel } = model.gbtree_model_param;
  if ([model.trees, model.tree_info, booster.weight_drop ?? model.trees].some(({ length }) => length !== treeCount))
    throw damaged(producer, `it should hold ${treeCount} trees`);

  const settings = inferShrinkage(model.trees);
  const trees = model.trees.map((tree, index) => {
    const weight = booster.weight_drop?.[index] ?? 1;
    const positions = new Map(tree.categories_nodes.map((node, position) => [node, position]));
    return buildTree({
      producer,
      root: 0,
      nodeAt: (node) => nodeOf(tree, node, weight, positions),
      maxNodes: tree.left_children.length,
      scale: (settings.learningRate ?? 1) * weight || 1,
      l2: settings.l2 ?? 1,
      coverCountsRows: lossOf({ recipe: 'standard', loss: objective.loss }).unitHessian && !objective.approximate,
    });
  });
  const outputs = Math.max(1, shape.num_class);
  if (outputs > Math.max(1000, treeCount)) throw damaged(producer, 'it has more classes than trees');
  const byOutput = Array.from({ length: outputs }, (_, output) =>
    trees.filter((_, at) => model.tree_info[at] === output),
  );
  if (byOutput.some(({ length }) => length * outputs !== treeCount))
    throw damaged(producer, 'its classes have unequal numbers of trees');
  const bases = shape.base_score
    .replace(/[[\]]/g, '')
    .split(',')
    .map((base) => Math.fround(Number.parseFloat(base)));
  const notes =
    attributes.boostlab === undefined
      ? undefined
      : checked(producer, notesSchema, parseJson(producer, new TextEncoder().encode(attributes.boostlab)));
  const best = Number(attributes.best_iteration);
  return assemble({
    producer,
    version: version.join('.'),
    settings,
    objective: { ...objective, name: learner.objective.name },
    inputs: inputsOf(learner, model.cats?.enc, trees, notes),
    placeholder: (position) => `f${position}`,
    target: notes?.target,
    classes: notes?.classes,
    start: byOutput.map((_, output) => (objective.margin ?? Number)(bases[bases.length > 1 ? output : 0])),
    rounds: byOutput[0].map((_, round) => byOutput.map((own) => own[round])),
    roundsInUse: Number.isInteger(best) && best >= 0 ? Math.min((best + 1) * parallel, byOutput[0].length) : undefined,
  });
}
