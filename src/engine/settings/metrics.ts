import type { Task } from '../losses/types';

export interface MetricRow {
  label: string;
  /** The definition, naming the library where scikit-learn and Spark differ. */
  help: string;
  tasks: readonly Task[];
  better: 'lower' | 'higher';
  /** `share` reads as a percentage; `amount` is in the target's unit, or its square. */
  unit: 'share' | 'score' | 'amount';
  /** `spark` is Spark's own variant of a metric; `mistake` is shown as a warning and cannot be tuned on. */
  group: 'main' | 'rates' | 'spark' | 'mistake';
}

const regression = ['regression'] as const;
const binary = ['binary'] as const;
const classification = ['binary', 'multiclass'] as const;

function row(
  label: string,
  [tasks, better, unit, group = 'main']: [
    MetricRow['tasks'],
    MetricRow['better'],
    MetricRow['unit'],
    MetricRow['group']?,
  ],
  help: string,
): MetricRow {
  return { label, help, tasks, better, unit, group };
}

/** Each metric, described once, for the screens, the report and the command line. */
export const metricsTable = {
  rmse: row('RMSE', [regression, 'lower', 'amount'], 'The root of the mean squared error. Large misses count most.'),
  mae: row('MAE', [regression, 'lower', 'amount'], 'The mean size of a miss.'),
  mse: row('MSE', [regression, 'lower', 'amount'], 'The mean squared error.'),
  r2: row('R squared', [regression, 'higher', 'score'], "1 - MSE / the target's variance (scikit-learn's definition)."),
  explainedVariance: row(
    'Explained variance',
    [regression, 'higher', 'score'],
    "Like R squared, but forgives a constant offset (scikit-learn's definition).",
  ),
  sparkR2: row(
    "R squared, Spark's",
    [regression, 'higher', 'score', 'spark'],
    "Differs from scikit-learn's only when rows are weighted.",
  ),
  sparkExplainedVariance: row(
    "Explained variance, Spark's",
    [regression, 'higher', 'amount', 'spark'],
    'The mean squared distance of the predictions from the mean target: squared units, not a ratio.',
  ),
  accuracy: row('Accuracy', [classification, 'higher', 'share'], 'The share of rows given the right class.'),
  error: row('Error rate', [classification, 'lower', 'share'], '1 - accuracy. On test rows this is the test error.'),
  logLoss: row(
    'Log loss',
    [classification, 'lower', 'score'],
    "The mean of -ln(probability given to the true class) (scikit-learn's definition).",
  ),
  precision: row(
    'Precision',
    [classification, 'higher', 'share'],
    'Of the rows called positive, the share that are. With many classes, the plain mean over classes.',
  ),
  recall: row(
    'Recall',
    [classification, 'higher', 'share'],
    'Of the positive rows, the share found. With many classes, the plain mean over classes.',
  ),
  f1: row(
    'F1',
    [classification, 'higher', 'score'],
    "The harmonic mean of precision and recall (scikit-learn's binary F1, or its macro F1 with many classes).",
  ),
  mcc: row(
    'MCC',
    [classification, 'higher', 'score'],
    'Matthews correlation of predicted and actual classes: 0 is chance, 1 is perfect.',
  ),
  rocAuc: row(
    'ROC area',
    [classification, 'higher', 'score'],
    'The chance that a positive row scores above a negative one; exact, where Spark bins by default. With many classes, the mean of each against the rest.',
  ),
  averagePrecision: row(
    'Precision-recall area',
    [classification, 'higher', 'score'],
    "Summed in steps (scikit-learn's average precision). With many classes, the mean of each against the rest.",
  ),
  truePositiveRate: row(
    'True positive rate',
    [binary, 'higher', 'share', 'rates'],
    'Positive rows called positive, of all positive rows.',
  ),
  falseNegativeRate: row(
    'False negative rate',
    [binary, 'lower', 'share', 'rates'],
    'Positive rows called negative, of all positive rows.',
  ),
  trueNegativeRate: row(
    'True negative rate',
    [binary, 'higher', 'share', 'rates'],
    'Negative rows called negative, of all negative rows.',
  ),
  falsePositiveRate: row(
    'False positive rate',
    [binary, 'lower', 'share', 'rates'],
    'Negative rows called positive, of all negative rows.',
  ),
  weightedPrecision: row(
    "Precision, Spark's weighted",
    [classification, 'higher', 'share', 'spark'],
    "Every class's precision, averaged by its rows.",
  ),
  weightedF1: row(
    "F1, Spark's weighted",
    [classification, 'higher', 'score', 'spark'],
    "Every class's F1, averaged by its rows: what Spark's evaluator calls f1.",
  ),
  sparkPrArea: row(
    "Precision-recall area, Spark's",
    [binary, 'higher', 'score', 'spark'],
    "Summed in trapezoids, from the first point's precision.",
  ),
  sparkLogLoss: row(
    "Log loss, Spark's",
    [classification, 'lower', 'score', 'spark'],
    'Clips probabilities at 1e-15, where scikit-learn clips at 2.2e-16.',
  ),
  hardRocAuc: row(
    'ROC area from hard predictions',
    [binary, 'higher', 'score', 'mistake'],
    'Just the mean of the true positive and true negative rates: the ranking is thrown away.',
  ),
  hardPrArea: row(
    'Precision-recall area from hard predictions',
    [binary, 'higher', 'score', 'mistake'],
    "What Spark gives for 0/1 predictions. It is neither the precision nor the model's area.",
  ),
};

export type MetricName = keyof typeof metricsTable;

/** NaN where a metric has no meaning, such as a ROC area of rows that all have one class. */
export type MetricValues = Partial<Record<MetricName, number>>;

export function metricsFor(task: Task): MetricName[] {
  return (Object.keys(metricsTable) as MetricName[]).filter((name) => metricsTable[name].tasks.includes(task));
}

/** Spark's explained variance rewards wild predictions, so it is no aim either. */
export function tunableMetrics(task: Task): MetricName[] {
  return metricsFor(task).filter((name) => metricsTable[name].group !== 'mistake' && name !== 'sparkExplainedVariance');
}

/** The metrics that get an interval and a sentence. */
export const headlineMetrics: Record<Task, MetricName[]> = {
  regression: ['rmse', 'mae', 'r2'],
  binary: ['accuracy', 'rocAuc', 'f1', 'logLoss'],
  multiclass: ['accuracy', 'rocAuc', 'f1', 'logLoss'],
};

/** The error that judges overfitting, and that tuning lowers unless told otherwise. */
export function usualMetric(task: Task | 'classification'): 'rmse' | 'logLoss' {
  return task === 'regression' ? 'rmse' : 'logLoss';
}

/** False if either is NaN. */
export function isBetter(metric: MetricName, value: number, than: number): boolean {
  return metricsTable[metric].better === 'lower' ? value < than : value > than;
}
