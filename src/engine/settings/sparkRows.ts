import type { SettingRows, SparkSettings } from './types';

/** The rows of the settings table that only the Spark recipe has. */
export const sparkRows: SettingRows<SparkSettings> = {
  featureSubsetStrategy: {
    label: 'Features per node',
    help: 'all, sqrt, log2, onethird, a count such as 3, or a share such as 0.5. In a GBT, auto means all.',
    group: 'trees',
    names: { spark: 'featureSubsetStrategy' },
    spark: {
      default: 'all',
      allowed: {
        kind: 'text',
        pattern: /^(all|auto|sqrt|log2|onethird|[1-9]\d*|0?\.\d*[1-9]\d*|1\.0*)$/i,
        expected: 'all, auto, sqrt, log2, onethird, a whole number from 1, or a decimal above 0 and up to 1.0',
      },
    },
  },
  minWeightFraction: {
    label: 'Smallest weight share',
    help: 'No cut may leave less than this share of the total weight on a side.',
    group: 'trees',
    names: { spark: 'minWeightFractionPerNode' },
    spark: { default: 0, allowed: { kind: 'number', min: 0, max: 0.5, open: 'max' } },
  },
  earlyStopping: {
    label: 'Early stopping',
    help: 'Stop at the first tree that helps the validation rows too little.',
    group: 'stopping',
    names: { spark: 'validationIndicatorCol' },
    spark: { default: false, allowed: { kind: 'boolean' } },
  },
  validationTol: {
    label: 'Stopping tolerance',
    help: 'With early stopping, the share by which a tree must lower the validation error.',
    group: 'stopping',
    names: { spark: 'validationTol' },
    spark: { default: 0.01, allowed: { kind: 'number', min: 0, max: Number.MAX_VALUE } },
  },
  imputer: {
    label: 'Blank numbers',
    help: 'Spark cannot train on blanks: fill them, or drop their rows.',
    group: 'features',
    names: { spark: 'strategy' },
    spark: {
      default: 'mean',
      allowed: {
        kind: 'choice',
        choices: [
          { value: 'mean', label: 'Fill with the mean' },
          { value: 'median', label: 'Fill with the median' },
          { value: 'mode', label: 'Fill with the most frequent' },
          { value: 'dropRows', label: 'Drop the row' },
        ],
      },
    },
  },
  handleInvalid: {
    label: 'Unseen categories',
    help: 'What the indexers do with a blank or a level that training never saw.',
    group: 'features',
    names: { spark: 'handleInvalid' },
    spark: {
      default: 'keep',
      allowed: {
        kind: 'choice',
        choices: [
          { value: 'keep', label: 'keep' },
          { value: 'skip', label: 'skip' },
          { value: 'error', label: 'error' },
        ],
      },
    },
  },
  blankCategories: {
    label: 'Blank categories',
    help: 'Treat a blank as an unseen level, or fill it with the most frequent level.',
    group: 'features',
    names: {},
    spark: {
      default: 'invalid',
      allowed: {
        kind: 'choice',
        choices: [
          { value: 'invalid', label: 'Treat as unseen' },
          { value: 'mode', label: 'Fill with the most frequent' },
        ],
      },
    },
  },
  fitOnAllRows: {
    label: 'Fit before the split',
    help: 'Tutorials often fit the indexers, or every feature stage, on all rows. Held-out rows then leak in.',
    group: 'features',
    names: {},
    spark: {
      default: 'none',
      allowed: {
        kind: 'choice',
        choices: [
          { value: 'none', label: 'Nothing' },
          { value: 'indexers', label: 'The indexers' },
          { value: 'stages', label: 'Every feature stage' },
        ],
      },
    },
  },
  splitFrame: {
    label: 'Frame to split',
    help: 'randomSplit sorts by every column before it draws, so the columns decide which rows are held out.',
    group: 'split',
    names: {},
    spark: {
      default: 'features',
      allowed: {
        kind: 'choice',
        choices: [
          { value: 'features', label: 'Features, then label' },
          { value: 'file', label: 'The file as read' },
        ],
      },
    },
  },
  maxCategories: {
    label: 'Numbers as categories',
    help: 'VectorIndexer treats a feature with at most this many values as a category; 0 is off.',
    group: 'features',
    names: { spark: 'maxCategories' },
    spark: { default: 0, allowed: { kind: 'integer', min: 0, max: 65_535 } },
  },
  thresholds: {
    label: 'Class thresholds',
    help: 'Two numbers, for class 0 and class 1. The class with the larger probability / threshold wins.',
    group: 'trees',
    names: { spark: 'thresholds' },
    spark: {
      default: '0.5,0.5',
      allowed: {
        kind: 'text',
        pattern: /^(?=.*[1-9])\d{0,9}\.?\d{1,17}, ?\d{0,9}\.?\d{1,17}$/,
        expected: 'two numbers of 0 or more, not both 0, such as 0.7,0.3',
      },
    },
  },
};
