import * as v from 'valibot';
import { numberList } from '../foreign/faults';

const count = v.pipe(v.string(), v.digits(), v.transform(Number));
const optionalList = v.optional(numberList, []);

const tree = v.object({
  left_children: numberList,
  right_children: numberList,
  split_indices: numberList,
  split_conditions: numberList,
  default_left: v.array(v.union([v.number(), v.boolean()])),
  base_weights: numberList,
  loss_changes: numberList,
  sum_hessian: numberList,
  split_type: optionalList,
  categories: optionalList,
  categories_nodes: optionalList,
  categories_segments: optionalList,
  categories_sizes: optionalList,
});
export type XgboostTree = v.InferOutput<typeof tree>;

/** Numbers as they are, or strings as their bytes and the offsets between them. */
const encoding = v.object({ values: numberList, offsets: v.optional(numberList) });
export type Encoding = v.InferOutput<typeof encoding>;

export const forestSchema = v.object({
  model: v.object({
    gbtree_model_param: v.object({ num_trees: count, num_parallel_tree: v.optional(count, '1') }),
    tree_info: numberList,
    trees: v.array(tree),
    cats: v.optional(v.object({ enc: v.array(encoding) })),
  }),
});

export const fileSchema = v.object({
  version: numberList,
  learner: v.object({
    attributes: v.optional(v.record(v.string(), v.string()), {}),
    feature_names: v.optional(v.array(v.string()), []),
    feature_types: v.optional(v.array(v.string()), []),
    learner_model_param: v.object({
      base_score: v.string(),
      num_class: count,
      num_feature: v.pipe(count, v.maxValue(1e6)),
      num_target: v.optional(count, '1'),
    }),
    objective: v.looseObject({ name: v.string() }),
    gradient_booster: v.looseObject({ name: v.string(), weight_drop: v.optional(numberList) }),
  }),
});
export type Learner = v.InferOutput<typeof fileSchema>['learner'];

/** The attribute `boostlab` of an exported model: the names that XGBoost has no place for. */
export const notesSchema = v.object({
  target: v.string(),
  classes: v.array(v.string()),
  levels: v.record(v.string(), v.array(v.union([v.string(), v.number()]))),
});
export type Notes = v.InferOutput<typeof notesSchema>;
