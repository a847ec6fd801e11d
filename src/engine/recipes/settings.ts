import type { LossName, LossParameters } from '../losses';

/** Settings that both recipes read. */
export interface SharedSettings {
  rounds: number;
  learningRate: number;
  maxDepth: number;
  rowFraction: number;
  loss: LossName;
  maxBins: number;
  minLeafRows: number;
  minGain: number;
  seed: number;
  validation: number;
  test: number;
  split: 'random' | 'stratified' | 'time' | 'similar';
  scaler: 'none' | 'standard' | 'normalizer';
}

export interface StandardSettings {
  maxLeaves: number;
  featureFraction: number;
  l2: number;
  minLeafHessian: number;
  cutsPerFeature: number;
  clearWin: number;
  countWeights: boolean;
  categorySmoothing: number;
  categoryPenalty: number;
  minCategoryRows: number;
  patience: number;
  folds: number;
}

export interface SparkSettings {
  featureSubsetStrategy: string;
  minWeightFraction: number;
  earlyStopping: boolean;
  validationTol: number;
  imputer: 'mean' | 'median' | 'mode' | 'dropRows';
  handleInvalid: 'keep' | 'error' | 'skip';
  maxCategories: number;
  thresholds: string;
  splitFrame: 'features' | 'file';
  fitOnAllRows: 'none' | 'indexers' | 'stages';
  blankCategories: 'invalid' | 'mode';
}

/** Every setting with a value. A recipe ignores the other recipe's own. */
export type Settings = SharedSettings & StandardSettings & SparkSettings & LossParameters;
export type SettingName = keyof Settings;

/** What the user chose; the rest takes the recipe's defaults. */
export type SettingOverrides = Partial<Settings>;

/** A setting, and the values that a search tries for it. */
export interface Axis {
  name: SettingName;
  values: Settings[SettingName][];
}
