export type RecipeName = 'standard' | 'spark';
export type LossName = 'squared' | 'absolute' | 'poisson' | 'gamma' | 'logistic' | 'softmax';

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
  split: 'random' | 'stratified' | 'time';
  scaler: 'none' | 'standard' | 'normalizer';
}

export interface StandardSettings {
  featureFraction: number;
  l2: number;
  minLeafHessian: number;
  cutsPerFeature: number;
  categorySmoothing: number;
  categoryPenalty: number;
  minCategoryRows: number;
  patience: number;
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
}

/** Every setting with a value. A recipe ignores the other recipe's own. */
export type Settings = SharedSettings & StandardSettings & SparkSettings;
export type SettingName = keyof Settings;

/** What the user chose; the rest takes the recipe's defaults. */
export type SettingOverrides = Partial<Settings>;

/** What a default may depend on. */
export interface TableShape {
  /** Rows with a target, before any split. */
  rows: number;
  features: number;
  /** 0 for regression. */
  classes: number;
}

export type Allowed =
  | {
      kind: 'number' | 'integer';
      min: number;
      max: number;
      /** Ends that are themselves not allowed. */
      open?: 'min' | 'max';
      /** The useful part of the range, for sliders and random search. */
      slider?: { min: number; max: number; log?: boolean };
      percent?: boolean;
    }
  | { kind: 'choice'; choices: readonly { value: string; label: string }[] }
  | { kind: 'boolean' }
  | { kind: 'text'; pattern: RegExp; expected: string };

/** One setting as one recipe has it. */
export interface SettingRule<Value> {
  default: Value | ((shape: TableShape) => Value);
  allowed: Allowed;
}

export interface SettingRow<Value> {
  label: string;
  /** One line. */
  help: string;
  /** `main` settings stay in view; the rest fold away under their group. */
  group: 'main' | 'trees' | 'stopping' | 'split' | 'features';
  /** Its name in other libraries, where it has one. */
  names: { spark?: string; xgboost?: string; lightgbm?: string };
  /** A recipe without a rule does not have the setting. */
  standard?: SettingRule<Value>;
  spark?: SettingRule<Value>;
}

export type SettingRows<Group> = { [Name in keyof Group]: SettingRow<Group[Name]> };
