import type { Task } from '../model/types';
import type { MetricName, MetricValues } from '../settings/metrics';

/** What a model said about some rows, beside the truth. Every array has one entry per row. */
export interface Outcomes {
  /** A number, or a class index. */
  actual: Float64Array;
  predicted: Float64Array;
  /** One column per class; empty for regression. */
  probabilities: Float64Array[];
  /** What orders the rows for each class. Raw scores keep apart rows whose probabilities round to the same number. */
  ranks: Float64Array[];
  weights: Float64Array | undefined;
  /** Where rows are not independent: the unit, from 0, with which an interval draws each. */
  units?: Int32Array;
  /** Whether each weight counts cases, every one of which is a draw of its own. */
  areCounts?: boolean;
}

/** The rates when every row with at least this probability is called positive. */
export interface CurvePoint {
  threshold: number;
  falsePositiveRate: number;
  recall: number;
  precision: number;
}

export interface CalibrationBin {
  rows: number;
  /** The mean predicted probability, and the share that really is positive. */
  predicted: number;
  observed: number;
}

export interface ClassMetrics {
  /** Rows of this class, or their weight. */
  support: number;
  precision: number;
  recall: number;
  f1: number;
  falsePositiveRate: number;
}

export interface RowOutcome {
  /** The table row, from 0. */
  row: number;
  actual: number;
  predicted: number;
  /** For classes: the probability given to the true class. */
  probability?: number;
}

export interface ClassDetail {
  /** `[actual][predicted]`, in rows or weight. */
  confusion: number[][];
  perClass: ClassMetrics[];
  /** The rest is for `Evaluation.positiveClass` against all others. The curve is thinned for drawing; areas are exact. */
  curve: CurvePoint[];
  rocAuc: number;
  averagePrecision: number;
  calibration: CalibrationBin[];
}

/** How the prediction ranges that aim at the share `level` fared on some rows. */
export interface RangeCoverage {
  level: number;
  covered: number;
  medianWidth: number;
}

export type PartName = 'train' | 'validation' | 'test';

/** A model's own loss, as its charts show it. */
export interface Aim {
  label: string;
  value: number;
  /** Under the constant that suits this loss best. */
  baseline: number;
  /** 95%, by bootstrap. */
  interval?: [low: number, high: number];
}

export interface PartEvaluation {
  name: PartName;
  rows: number;
  /** Set where the rows come from a second file. */
  fileName?: string;
  metrics: MetricValues;
  /** The metrics of always giving `Evaluation.baseline`. */
  baseline: MetricValues;
  /** 95% bootstrap intervals of the headline metrics. */
  intervals: Partial<Record<MetricName, [low: number, high: number]>>;
  /** Where a model of a number aims at neither RMSE nor MAE. */
  aim?: Aim;
  /** The largest misses, worst first. */
  worst: RowOutcome[];
  /** Regression: a sample of the rows, for drawing. */
  dots?: { actual: Float64Array; predicted: Float64Array };
  classes?: ClassDetail;
}

/** Plain data: everything that the Evaluate screen and the report show. */
export interface Evaluation {
  task: Task;
  target: string;
  classes: string[];
  weighted: boolean;
  rounds: number;
  /** The model's positive class; with many classes, the one whose curves were asked for. */
  positiveClass: number;
  threshold: number;
  /** What one would predict without a model: the training rows' mean, or their most frequent class. */
  baseline: number;
  /** The model's exposure column. The baseline is then a mean per unit of it. */
  exposure?: string;
  /** The parts that have rows, in the order train, validation, test. */
  parts: PartEvaluation[];
}
