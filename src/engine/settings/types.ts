import type { RecipeName } from '../recipes/types';

export type { LossName } from '../losses';
export type { SettingName, SettingOverrides, Settings, SparkSettings } from '../recipes/settings';
export type { RecipeName };

/** What a default may depend on. */
export interface TableShape {
  /** Rows with a target, before any split. Where weights are counts, their sum. */
  rows: number;
  features: number;
  /** 0 for regression. */
  classes: number;
  /** A typical distance of a numeric target from its median. */
  spread?: number;
  /** What a typical row adds to a sum of Hessians, by its weight and the target's unit. Defaults to 1. */
  hessian?: number;
  /** Whether the target is a total over an exposure, and not learnt as a logarithm. */
  isRate?: boolean;
  /** Present where weights are counts. */
  meanCount?: number;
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

/** A recipe without a rule does not have the setting. */
export interface SettingRow<Value> extends Partial<Record<RecipeName, SettingRule<Value>>> {
  label: string;
  /** One line. */
  help: string;
  /** `main` settings stay in view; the rest fold away under their group. */
  group: 'main' | 'trees' | 'stopping' | 'split' | 'features';
  /** What a model that is older than the setting was trained with, where that is not the default. */
  unrecorded?: Value;
  /** Its name in other libraries, where it has one. */
  names: { spark?: string; xgboost?: string; lightgbm?: string };
}

export type SettingRows<Group> = { [Name in keyof Group]: SettingRow<Group[Name]> };
