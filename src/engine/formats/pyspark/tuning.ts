import type { TrainedModel } from '../../model/types';
import { recipes } from '../../recipes';
import { type MetricName, metricsTable, usualMetric } from '../../settings/metrics';
import type { Axis, Trial, Tuning } from '../../settings/tuning';
import type { SettingName } from '../../settings/types';
import { Call, Code, statement } from './python';
import { boosterSettings, carriesOver, sparkName } from './settings';

const regression = 'RegressionEvaluator';
const ranking = 'BinaryClassificationEvaluator';
const classes = 'MulticlassClassificationEvaluator';

/** Spark's evaluator for each metric that it has, or that puts settings in the same order. */
const evaluators: Partial<Record<MetricName, [evaluator: string, metricName: string]>> = {
  rmse: [regression, 'rmse'],
  mae: [regression, 'mae'],
  mse: [regression, 'mse'],
  r2: [regression, 'r2'],
  sparkR2: [regression, 'r2'],
  accuracy: [classes, 'accuracy'],
  error: [classes, 'hammingLoss'],
  weightedPrecision: [classes, 'weightedPrecision'],
  weightedF1: [classes, 'f1'],
};
const twoClassEvaluators: typeof evaluators = {
  logLoss: [classes, 'logLoss'],
  sparkLogLoss: [classes, 'logLoss'],
  precision: [classes, 'precisionByLabel'],
  recall: [classes, 'recallByLabel'],
  truePositiveRate: [classes, 'recallByLabel'],
  falsePositiveRate: [classes, 'falsePositiveRateByLabel'],
  f1: [classes, 'fMeasureByLabel'],
  rocAuc: [ranking, 'areaUnderROC'],
  sparkPrArea: [ranking, 'areaUnderPR'],
};

function evaluatorFor({ task, decision, problem }: TrainedModel, metric: MetricName): Call | undefined {
  const found = evaluators[metric] ?? (task === 'binary' ? twoClassEvaluators[metric] : undefined);
  if (!found) return undefined;
  const [evaluator, metricName] = found;
  return new Call(evaluator, [], {
    metricName,
    metricLabel: metricName.endsWith('ByLabel') ? decision.positiveClass : undefined,
    // Spark would otherwise merge neighbouring scores.
    numBins: evaluator === ranking ? 0 : undefined,
    weightCol: problem.weight === undefined ? undefined : 'weight',
  });
}

/** The evaluators whose results the job prints. */
export function printedMetrics(model: TrainedModel): Call[] {
  const metrics: MetricName[] =
    model.task === 'regression' ? ['rmse', 'mae', 'r2'] : ['accuracy', 'rocAuc', 'weightedF1', 'logLoss'];
  return metrics.flatMap((metric) => evaluatorFor(model, metric) ?? []);
}

/** The Param that takes a setting's value, where the job's pipeline has one. */
function paramFor(
  model: TrainedModel,
  stages: Map<string, Call>,
  name: SettingName,
  value: unknown,
): string | undefined {
  if (!carriesOver(model, name, value)) return undefined;
  if (boosterSettings.includes(name)) return `booster.${sparkName(name)}`;
  // The search is given stages that are already fitted.
  if (model.training.settings.fitOnAllRows !== 'none') return undefined;
  if (name === 'imputer' && value !== 'dropRows' && stages.has('imputer')) return 'stages["imputer"].strategy';
  if (name === 'maxCategories' && value !== 0 && stages.has('vector_indexer'))
    return 'stages["vector_indexer"].maxCategories';
  return undefined;
}

type ParamAxis = Axis & { param: string };

function gridCode({ plan, trials }: Tuning, axes: ParamAxis[]): string[] {
  if (plan.search === 'grid') {
    const added = axes.map(({ param, values }) =>
      statement('    builder.', new Call('addGrid', [new Code(param), values])),
    );
    return ['    builder = ParamGridBuilder()', ...added, '    grid = builder.build()'];
  }
  const pointOf = ({ settings }: Trial): Map<Code, unknown> =>
    new Map(axes.map(({ name, param }) => [new Code(param), settings[name]]));
  const points = trials.filter(({ failure }) => !failure).map(pointOf);
  const distinct = new Map(points.map((point) => [JSON.stringify([...point.values()]), point]));
  return ['    # The points that the random search drew.', statement('    grid = ', [...distinct.values()])];
}

/** The lines of the job's `fit` that search the model's grid again. There are none for a model that was not tuned. */
export function tuningCode(model: TrainedModel, stages: Map<string, Call>): { lines: string[]; differences: string[] } {
  if (!model.training.tuning) return { lines: [], differences: [] };
  const { plan, trials } = model.training.tuning;
  const differences: string[] = [];
  const axes = plan.axes.flatMap(({ name, values }): ParamAxis[] => {
    const refused = (value: unknown): boolean => {
      const tried = trials.filter(({ settings }) => settings[name] === value);
      return tried.length > 0 && tried.every(({ failure }) => failure);
    };
    const usable = plan.search === 'grid' ? values.filter((value) => !refused(value)) : values;
    const params = usable.map((value) => paramFor(model, stages, name, value));
    if (params[0] && params.every(Boolean)) return [{ name, values: usable, param: params[0] }];
    differences.push(`Spark's grid cannot vary ${name} as the search did, so the job leaves it out of the grid.`);
    return [];
  });
  if (axes.length === 0) return { lines: [], differences };

  const fallback: MetricName = model.task === 'multiclass' ? 'accuracy' : usualMetric(model.task);
  const own = evaluatorFor(model, plan.metric);
  if (!own) {
    const [wanted, used] = [plan.metric, fallback].map((metric) => metricsTable[metric].label);
    differences.push(`Spark's evaluators cannot tune on ${wanted} here, so the job tunes on ${used}.`);
  }
  const { split, earlyStopping } = model.training.settings;
  if (recipes[model.recipe].matchesMllib && (split !== 'random' || earlyStopping))
    differences.push(
      "Spark's search draws random folds and does not stop early in them, so it may choose other settings.",
    );
  const search = new Call(plan.folds > 1 ? 'CrossValidator' : 'TrainValidationSplit', [], {
    estimator: new Code('pipeline'),
    estimatorParamMaps: new Code('grid'),
    evaluator: own ?? evaluatorFor(model, fallback),
    ...(plan.folds > 1 ? { numFolds: plan.folds } : { trainRatio: 0.75 }),
    seed: new Code('SETTINGS["seed"]'),
  });
  const lines = [
    ...gridCode(model.training.tuning, axes),
    statement('    search = ', search),
    '    pipeline = pipeline.copy(best_settings(search, train, bins))',
  ];
  return { lines, differences };
}
