import type { SettingOverrides } from './types';

/** Large steps and small trees on all rows and features, whose leaves are plain averages: every round can be seen. */
export const simpleSettings: SettingOverrides = {
  rounds: 30,
  learningRate: 0.5,
  maxDepth: 2,
  rowFraction: 1,
  featureFraction: 1,
  l2: 0,
  cutsPerFeature: 0,
  categoryPenalty: 0,
  patience: 0,
};

/** Up to this many training rows, the stage works out a round from all of them in some tens of milliseconds. */
export const quickRows = 50_000;
