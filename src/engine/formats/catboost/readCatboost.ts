import * as v from 'valibot';
import type { Input } from '../../data/features/types';
import { hashedLevel } from '../../data/features/unnamed';
import type { Model } from '../../model/types';
import { assemble, categoryOf, type Objective } from '../foreign/assemble';
import { checked, damaged, numberList, parseJson, unsupported } from '../foreign/faults';
import { lastDoubleOf } from '../foreign/floats';
import { buildTree, type ForeignNode, type TreeSource } from '../foreign/tree';

const producer = 'CatBoost';

const splitSchema = v.variant('split_type', [
  v.object({ split_type: v.literal('FloatFeature'), float_feature_index: v.number(), border: v.number() }),
  v.object({ split_type: v.literal('OneHotFeature'), cat_feature_index: v.number(), value: v.number() }),
]);
type Split = v.InferOutput<typeof splitSchema>;

type Branch = { value: number | number[]; weight: number } | { split: Split; left: Branch; right: Branch };
const branchSchema: v.GenericSchema<Branch> = v.union([
  v.object({ value: v.union([v.number(), numberList]), weight: v.number() }),
  v.object({ split: splitSchema, left: v.lazy(() => branchSchema), right: v.lazy(() => branchSchema) }),
]);

const feature = { feature_id: v.optional(v.string(), ''), feature_index: v.number(), flat_feature_index: v.number() };
const others = v.optional(v.array(v.unknown()), []);

const headSchema = v.object({
  features_info: v.object({
    float_features: v.optional(v.array(v.object({ ...feature, nan_value_treatment: v.string() })), []),
    categorical_features: v.optional(v.array(v.object({ ...feature, values: v.optional(numberList, []) })), []),
    cat_features_hash: v.optional(v.array(v.object({ hash: v.number(), value: v.string() })), []),
    ctrs: others,
    text_features: others,
    embedding_features: others,
  }),
  model_info: v.object({
    catboost_version_info: v.optional(v.string(), ''),
    binclass_probability_threshold: v.optional(v.union([v.string(), v.number()])),
    class_params: v.optional(v.object({ class_names: v.array(v.union([v.string(), v.number(), v.boolean()])) })),
    params: v.object({
      loss_function: v.object({ type: v.string(), params: v.optional(v.record(v.string(), v.string()), {}) }),
      boosting_options: v.optional(v.object({ learning_rate: v.number() })),
      tree_learner_options: v.optional(v.object({ l2_leaf_reg: v.number(), depth: v.number() })),
    }),
  }),
  scale_and_bias: v.tuple([v.number(), v.union([v.number(), numberList])]),
});
type Head = v.InferOutput<typeof headSchema>;

const obliviousSchema = v.object({
  leaf_values: numberList,
  leaf_weights: numberList,
  splits: v.nullish(v.array(splitSchema), []),
});
const treesSchema = v.object({
  oblivious_trees: v.optional(v.array(obliviousSchema)),
  trees: v.optional(v.array(branchSchema)),
});

function objectiveOf({
  type: name,
  params,
}: Head['model_info']['params']['loss_function']): Objective & { name: string } {
  const known: Record<string, Objective> = {
    RMSE: { loss: 'squared' },
    MAE: { loss: 'absolute' },
    MAPE: { loss: 'absolute', approximate: true },
    Quantile: { loss: 'quantile', parameters: { quantile: Number(params.alpha ?? 0.5) } },
    Huber: { loss: 'huber', parameters: { huberDelta: Number(params.delta) } },
    Expectile: { loss: 'squared', approximate: true },
    LogCosh: { loss: 'squared', approximate: true },
    Lq: { loss: 'squared', approximate: true },
    Poisson: { loss: 'poisson' },
    Tweedie: { loss: 'tweedie', parameters: { tweediePower: Number(params.variance_power) } },
    Logloss: { loss: 'logistic' },
    CrossEntropy: { loss: 'logistic' },
    MultiClass: { loss: 'softmax' },
  };
  if (Object.hasOwn(known, name)) return { ...known[name], name };
  throw unsupported(producer, `the ${/Rank|Pair|Query|Lambda/.test(name) ? 'ranking ' : ''}loss ${name}`);
}

function checkFeatures({ ctrs, text_features, embedding_features }: Head['features_info']): void {
  if (ctrs.length > 0) {
    const advice = 'Train with one_hot_max_size at least as large as the number of levels (255 at most).';
    throw unsupported(producer, 'CTR features (target statistics of categories)', advice);
  }
  if (text_features.length > 0) throw unsupported(producer, 'text features');
  if (embedding_features.length > 0) throw unsupported(producer, 'embedding features');
}

/** A level is stored as a hash. Its name is there only if the model was saved with its pool. */
function inputsOf({ float_features, categorical_features, cat_features_hash }: Head['features_info']): Input[] {
  const names = new Map(cat_features_hash.map(({ hash, value }) => [hash >>> 0, value]));
  return [...float_features, ...categorical_features]
    .sort((a, b) => a.flat_feature_index - b.flat_feature_index)
    .map((own, at): Input => {
      if (own.flat_feature_index !== at) throw damaged(producer, `feature ${at} is missing`);
      const column = own.feature_id === String(at) ? '' : own.feature_id;
      if (!('values' in own)) return { kind: 'number', column };
      const levels = own.values.map((hash) => names.get(hash >>> 0) ?? hashedLevel(hash));
      return { ...categoryOf(column, levels), unnamed: 'hashed' };
    });
}

/** One split for each depth. The last is the root, as in CatBoost's own SHAP, and a stretch that no row reached is one leaf. */
function unfold({ leaf_values, leaf_weights, splits }: v.InferOutput<typeof obliviousSchema>, outputs: number): Branch {
  if (leaf_weights.length !== 2 ** splits.length || leaf_values.length !== outputs * leaf_weights.length)
    throw damaged(producer, 'a tree has the wrong number of leaves');
  const branch = (depth: number, first: number): Branch => {
    if (depth === 0)
      return { value: leaf_values.slice(first * outputs, (first + 1) * outputs), weight: leaf_weights[first] };
    const [left, right] = [branch(depth - 1, first), branch(depth - 1, first + 2 ** (depth - 1))];
    const isEmpty = (side: Branch): boolean =>
      'value' in side && side.weight === 0 && [side.value].flat().every((value) => value === 0);
    return isEmpty(left) && isEmpty(right) ? left : { split: splits[depth - 1], left, right };
  };
  return branch(splits.length, 0);
}

function nodeReader({ features_info, scale_and_bias: [factor] }: Head, output: number): TreeSource<Branch>['nodeAt'] {
  const [numbers, categories] = [features_info.float_features, features_info.categorical_features];
  return (branch): ForeignNode<Branch> => {
    if ('value' in branch)
      return { adds: factor * ([branch.value].flat()[output] ?? Number.NaN), cover: branch.weight };
    const { split, left, right } = branch;
    if (split.split_type === 'FloatFeature') {
      const own = numbers[split.float_feature_index];
      return {
        feature: own?.flat_feature_index,
        question: lastDoubleOf(Math.fround(split.border)),
        missingGoesLeft: own?.nan_value_treatment !== 'AsTrue',
        children: [left, right],
      };
    }
    const own = categories[split.cat_feature_index];
    const question = [own?.values.indexOf(split.value)];
    return { feature: own?.flat_feature_index, question, missingGoesLeft: false, children: [right, left] };
  };
}

/** Opens what `save_model(..., format="json")` writes. */
export function readCatboost(bytes: Uint8Array): Model {
  const parsed = parseJson(producer, bytes);
  const head = checked(producer, headSchema, parsed);
  const { params, class_params, catboost_version_info, binclass_probability_threshold } = head.model_info;
  const objective = objectiveOf(params.loss_function);
  checkFeatures(head.features_info);
  const start = [head.scale_and_bias[1]].flat();
  const { oblivious_trees, trees } = checked(producer, treesSchema, parsed);
  const roots = oblivious_trees?.map((tree) => unfold(tree, start.length)) ?? trees;
  if (!roots) throw damaged(producer, 'it has no trees');
  const short = (value: number): number => Number(value.toPrecision(7));
  const settings = {
    learningRate: short(params.boosting_options?.learning_rate || 1),
    l2: short(params.tree_learner_options?.l2_leaf_reg ?? 0),
    maxDepth: params.tree_learner_options?.depth ?? 6,
  };
  const readers = start.map((_, output) => nodeReader(head, output));
  const shared = { producer, maxNodes: Infinity, scale: settings.learningRate, l2: settings.l2, coverCountsRows: true };
  const model = assemble({
    producer,
    version: /tags\/v([\d.]+)/.exec(catboost_version_info)?.[1],
    settings,
    objective,
    inputs: inputsOf(head.features_info),
    placeholder: (position) => `feature_${position}`,
    classes: class_params?.class_names.map(String),
    start,
    rounds: roots.map((root) => readers.map((nodeAt) => buildTree({ ...shared, root, nodeAt }))),
  });
  const threshold = Number(binclass_probability_threshold);
  return threshold >= 0 && threshold <= 1 ? { ...model, decision: { ...model.decision, threshold } } : model;
}
