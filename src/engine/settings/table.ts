import { losses, lossesFor, lossNames } from '../losses';
import { recipes } from '../recipes';
import { sparkRows } from './sparkRows';
import { greatestDepth, standardDefaults as standard } from './standardDefaults';
import type { Allowed, LossName, RecipeName, SettingRows, SettingRule, Settings } from './types';

/** A recipe's default is its first loss that suits the target, or Poisson under an exposure. */
function lossRule(recipe: RecipeName): SettingRule<LossName> {
  const own = lossNames.filter((name) => name in recipes[recipe].losses);
  return {
    default: ({ classes, isRate }) => {
      const suitable: LossName[] = [...(isRate && classes === 0 ? (['poisson'] as const) : []), ...lossesFor(classes)];
      return suitable.find((name) => own.includes(name)) ?? lossesFor(2)[0];
    },
    allowed: { kind: 'choice', choices: own.map((value) => ({ value, label: losses[value].title })) },
  };
}

const rounds: Allowed = { kind: 'integer', min: 1, max: 100_000, slider: { min: 1, max: 2000, log: true } };
const rate: Allowed = { kind: 'number', min: 0, max: 1, open: 'min', slider: { min: 0.01, max: 1, log: true } };
const share: Allowed = { kind: 'number', min: 0, max: 1, open: 'min', slider: { min: 0.1, max: 1 }, percent: true };
const heldOut: Allowed = { kind: 'number', min: 0, max: 0.9, slider: { min: 0, max: 0.5 }, percent: true };
const depth: Allowed = { kind: 'integer', min: 0, max: greatestDepth, slider: { min: 1, max: 12 } };
const rowCount: Allowed = { kind: 'integer', min: 1, max: 1e9, slider: { min: 1, max: 200, log: true } };
const nonNegative: Allowed = { kind: 'number', min: 0, max: Number.MAX_VALUE };
const seed: Allowed = { kind: 'integer', min: -Number.MAX_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };
const splits: Allowed = {
  kind: 'choice',
  choices: [
    { value: 'stratified', label: 'Stratified' },
    { value: 'random', label: 'Random' },
    { value: 'time', label: 'Time-ordered' },
    { value: 'similar', label: 'Similar rows together' },
  ],
};
const scalers: Allowed = {
  kind: 'choice',
  choices: [
    { value: 'none', label: 'None' },
    { value: 'standard', label: 'StandardScaler' },
    { value: 'normalizer', label: 'Normalizer' },
  ],
};

/** Each setting, described once. Controls, validation, links, the command line and the docs read this. */
export const settingsTable: SettingRows<Settings> = {
  rounds: {
    label: 'Rounds',
    help: 'How many trees are added, one after another.',
    group: 'main',
    names: { spark: 'maxIter', xgboost: 'n_estimators', lightgbm: 'num_iterations' },
    standard: { default: standard.rounds, allowed: rounds },
    spark: { default: 20, allowed: rounds },
  },
  learningRate: {
    label: 'Learning rate',
    help: "The share of each tree's correction that is kept.",
    group: 'main',
    names: { spark: 'stepSize', xgboost: 'eta', lightgbm: 'learning_rate' },
    standard: { default: standard.learningRate, allowed: rate },
    spark: { default: 0.1, allowed: rate },
  },
  maxDepth: {
    label: 'Tree depth',
    help: 'Questions a tree may ask about a row.',
    group: 'main',
    names: { spark: 'maxDepth', xgboost: 'max_depth', lightgbm: 'max_depth' },
    standard: { default: standard.maxDepth, allowed: depth },
    spark: { default: 5, allowed: depth },
  },
  rowFraction: {
    label: 'Rows per tree',
    help: 'Fewer rows make the trees differ more.',
    group: 'main',
    names: { spark: 'subsamplingRate', xgboost: 'subsample', lightgbm: 'bagging_fraction' },
    standard: { default: standard.rowFraction, allowed: share },
    spark: { default: 1, allowed: share },
  },
  loss: {
    label: 'Loss',
    help: 'How a wrong prediction is scored.',
    group: 'main',
    names: { spark: 'lossType', xgboost: 'objective', lightgbm: 'objective' },
    standard: lossRule('standard'),
    spark: lossRule('spark'),
  },
  quantile: {
    label: 'Quantile',
    help: 'With the quantile loss: the share of rows that should fall below their prediction.',
    group: 'main',
    names: { xgboost: 'quantile_alpha', lightgbm: 'alpha' },
    standard: {
      default: losses.quantile.parameters.quantile,
      allowed: { kind: 'number', min: 0.001, max: 0.999, slider: { min: 0.05, max: 0.95 } },
    },
  },
  huberDelta: {
    label: 'Huber delta',
    help: "With the Huber loss: an error beyond this, in the target's unit, pulls no harder.",
    group: 'main',
    names: { lightgbm: 'alpha' },
    standard: {
      default: ({ spread }) => spread ?? losses.huber.parameters.huberDelta,
      allowed: { ...nonNegative, open: 'min' },
    },
  },
  tweediePower: {
    label: 'Tweedie power',
    help: 'With the Tweedie loss: near 1 it is like Poisson, near 2 like gamma.',
    group: 'main',
    names: { xgboost: 'tweedie_variance_power', lightgbm: 'tweedie_variance_power' },
    standard: {
      default: losses.tweedie.parameters.tweediePower,
      allowed: { kind: 'number', min: 1.01, max: 1.99, slider: { min: 1.1, max: 1.9 } },
    },
  },
  maxLeaves: {
    label: 'Most leaves',
    help: 'Grows a tree leaf by leaf, the largest gain first, up to this many leaves; 0 grows whole levels.',
    group: 'trees',
    names: { xgboost: 'max_leaves', lightgbm: 'num_leaves' },
    standard: { default: 0, allowed: { kind: 'integer', min: 0, max: 131_072, slider: { min: 0, max: 128 } } },
  },
  featureFraction: {
    label: 'Features per split',
    help: 'The share of features that a node may ask about, drawn afresh for each node.',
    group: 'trees',
    names: { xgboost: 'colsample_bynode', lightgbm: 'feature_fraction_bynode' },
    standard: { default: standard.featureFraction, allowed: share },
  },
  cutsPerFeature: {
    label: 'Cuts tried',
    help: 'Where features are sampled, a node also tries only this many random cuts of a number; 0 tries them all.',
    group: 'trees',
    names: {},
    standard: {
      default: standard.cutsPerFeature,
      allowed: { kind: 'integer', min: 0, max: 255, slider: { min: 0, max: 32 } },
    },
  },
  clearWin: {
    label: 'Clear win',
    help: "A number's best cut replaces the random one if it gains this many times what luck would add; 0 never does.",
    group: 'trees',
    unrecorded: 0,
    names: {},
    standard: { default: standard.clearWin, allowed: { ...nonNegative, slider: { min: 0, max: 50 } } },
  },
  maxBins: {
    label: 'Bins',
    help: 'A number is cut only between bins; more bins allow finer cuts.',
    group: 'trees',
    names: { spark: 'maxBins', xgboost: 'max_bin', lightgbm: 'max_bin' },
    standard: { default: 255, allowed: { kind: 'integer', min: 2, max: 255, slider: { min: 2, max: 255 } } },
    spark: { default: 32, allowed: { kind: 'integer', min: 2, max: 65_536, slider: { min: 2, max: 512, log: true } } },
  },
  minLeafRows: {
    label: 'Smallest leaf',
    help: 'No cut may leave fewer rows than this on a side.',
    group: 'trees',
    names: { spark: 'minInstancesPerNode', lightgbm: 'min_data_in_leaf' },
    standard: { default: standard.minLeafRows, allowed: rowCount },
    spark: { default: 1, allowed: rowCount },
  },
  minLeafHessian: {
    label: 'Smallest Hessian sum',
    help: 'Like the smallest leaf, but each row counts by the curvature of its loss.',
    group: 'trees',
    names: { xgboost: 'min_child_weight', lightgbm: 'min_sum_hessian_in_leaf' },
    standard: { default: standard.minLeafHessian, allowed: nonNegative },
  },
  minGain: {
    label: 'Smallest gain',
    help: 'A cut that gains less than this is not made.',
    group: 'trees',
    names: { spark: 'minInfoGain', xgboost: 'gamma', lightgbm: 'min_gain_to_split' },
    standard: { default: 0, allowed: nonNegative },
    spark: { default: 0, allowed: nonNegative },
  },
  l2: {
    label: 'L2 penalty',
    help: 'Pulls leaves toward zero, small leaves most.',
    group: 'trees',
    names: { xgboost: 'lambda', lightgbm: 'lambda_l2' },
    standard: { default: standard.l2, allowed: { ...nonNegative, slider: { min: 0, max: 50 } } },
  },
  categorySmoothing: {
    label: 'Category smoothing',
    help: 'Keeps a level with few rows from being sorted to an extreme by luck.',
    group: 'features',
    names: { lightgbm: 'cat_smooth' },
    standard: { default: standard.categorySmoothing, allowed: { ...nonNegative, slider: { min: 0, max: 100 } } },
  },
  categoryPenalty: {
    label: 'Category penalty',
    help: 'Charges a cut for each level beyond two, since sorting many levels gains something by luck alone.',
    group: 'features',
    names: {},
    standard: { default: standard.categoryPenalty, allowed: { ...nonNegative, slider: { min: 0, max: 3 } } },
  },
  minCategoryRows: {
    label: 'Smallest category',
    help: 'Levels with fewer training rows than this are pooled into one.',
    group: 'features',
    names: { lightgbm: 'min_data_per_group' },
    standard: { default: standard.minCategoryRows, allowed: rowCount },
  },
  countWeights: {
    label: 'Weights are counts',
    help: 'A row of weight 3 stands for three equal rows, in bins, pooling and the defaults.',
    group: 'features',
    names: {},
    standard: { default: ({ meanCount }) => meanCount !== undefined, allowed: { kind: 'boolean' } },
  },
  patience: {
    label: 'Patience',
    help: 'Stop after this many rounds without a better validation loss; 0 never stops.',
    group: 'stopping',
    names: { xgboost: 'early_stopping_rounds', lightgbm: 'early_stopping_round' },
    standard: {
      default: standard.patience,
      allowed: { kind: 'integer', min: 0, max: 100_000, slider: { min: 0, max: 200 } },
    },
  },
  validation: {
    label: 'Validation rows',
    help: 'Held out of training, to see how the model does on new rows.',
    group: 'split',
    names: {},
    standard: { default: 0.2, allowed: heldOut },
    spark: { default: 0.2, allowed: heldOut },
  },
  test: {
    label: 'Test rows',
    help: 'Held out of training and of every choice, for a final check.',
    group: 'split',
    names: {},
    standard: { default: 0, allowed: heldOut },
    spark: { default: 0, allowed: heldOut },
  },
  split: {
    label: 'Split',
    help: 'How held-out rows are chosen. Time-ordered holds out the latest.',
    group: 'split',
    names: {},
    standard: { default: 'stratified', allowed: splits },
    spark: { default: 'random', allowed: splits },
  },
  folds: {
    label: 'Folds',
    help: 'Above 1, models that each hold out another part of the rows are averaged.',
    group: 'split',
    names: {},
    standard: { default: 1, allowed: { kind: 'integer', min: 1, max: 20 } },
  },
  seed: {
    label: 'Seed',
    help: 'Fixes every random choice: one seed gives one model.',
    group: 'split',
    names: { spark: 'seed', xgboost: 'seed', lightgbm: 'seed' },
    standard: { default: 42, allowed: seed },
    spark: { default: 42, allowed: seed },
  },
  scaler: {
    label: 'Scaler',
    help: 'Scaling columns changes no prediction. Normalizer scales rows, which does.',
    group: 'features',
    names: {},
    standard: { default: 'none', allowed: scalers },
    spark: { default: 'none', allowed: scalers },
  },
  ...sparkRows,
};
