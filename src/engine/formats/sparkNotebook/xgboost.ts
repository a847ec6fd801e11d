import { Refusal } from '../../messages';
import type { TrainedModel } from '../../model/types';
import { stopsEarly } from '../../recipes';
import type { LossName, Settings } from '../../settings/types';
import { type Booster, codeColumns, PREDICTION } from './frame';

/** XGBoost's arguments for each loss that it has. Its classifier picks its own objective. */
const objectives: Partial<Record<LossName, (settings: Settings) => Record<string, unknown>>> = {
  squared: () => ({ objective: 'reg:squarederror' }),
  absolute: () => ({ objective: 'reg:absoluteerror' }),
  quantile: ({ quantile }) => ({ objective: 'reg:quantileerror', quantile_alpha: quantile }),
  poisson: () => ({ objective: 'count:poisson' }),
  gamma: () => ({ objective: 'reg:gamma' }),
  tweedie: ({ tweediePower }) => ({ objective: 'reg:tweedie', tweedie_variance_power: tweediePower }),
  logistic: () => ({}),
  softmax: () => ({}),
};

/** XGBoost's nearest to a loss that it lacks. */
const standIns: Partial<Record<LossName, [name: string, of: (settings: Settings) => Record<string, unknown>]>> = {
  huber: ['pseudo-Huber', ({ huberDelta }) => ({ objective: 'reg:pseudohubererror', huber_slope: huberDelta })],
  exponential: ['logistic', () => ({})],
};

/** Whether the rounds in use are still early stopping's choice, rather than the user's own. */
function stoppedEarly({ recipe, roundsInUse, training: { settings, history } }: TrainedModel): boolean {
  const best = history.validation.reduce((least, loss) => Math.min(least, loss), Infinity);
  return stopsEarly(recipe, settings) && history.validation[roundsInUse] <= best;
}

/** XGBoost has no least number of rows for a leaf, so it gets the Hessians that so many rows had at the start. */
function leastHessian({ rounds, training: { settings } }: TrainedModel): number {
  const [{ sumHessians, rows }] = rounds[0];
  const least = Math.max(settings.minLeafHessian, (settings.minLeafRows * sumHessians[0]) / rows[0]);
  return Number(least.toPrecision(3));
}

function parametersOf(model: TrainedModel): Record<string, unknown> {
  const { settings } = model.training;
  const objective = objectives[model.loss] ?? standIns[model.loss]?.[1];
  if (!objective) throw new Refusal('cannotExport', `XGBoost has no ${model.loss} loss. Train with another loss.`);
  if (settings.maxDepth === 0)
    throw new Refusal('cannotExport', 'To XGBoost, a depth of 0 means no limit. Train with a depth of 1 or more.');
  const stops = stoppedEarly(model);
  return {
    ...objective(settings),
    n_estimators: stops ? settings.rounds : model.roundsInUse,
    early_stopping_rounds: stops ? settings.patience : undefined,
    learning_rate: settings.learningRate,
    max_depth: settings.maxDepth,
    ...(settings.maxLeaves > 0 && { max_leaves: settings.maxLeaves, grow_policy: 'lossguide' }),
    subsample: settings.rowFraction,
    colsample_bynode: settings.featureFraction,
    max_bin: settings.maxBins,
    min_child_weight: leastHessian(model),
    reg_lambda: settings.l2,
    gamma: settings.minGain,
    // In place of the category penalty. XGBoost's own 64 raised the squared error on Ames by 7%.
    max_cat_threshold: 8,
    random_state: settings.seed,
  };
}

/** XGBoost sets the leaves of these objectives after growing a tree, without regard to its constraints. */
function monotoneRules(
  { problem: { monotone = [] }, loss }: TrainedModel,
  objective: unknown,
): Map<string, number> | undefined {
  if (monotone.length === 0) return undefined;
  if (objective === 'reg:absoluteerror' || objective === 'reg:quantileerror')
    throw new Refusal(
      'cannotExport',
      `XGBoost cannot keep a monotone rule under the ${loss} loss. Train with another loss.`,
    );
  return new Map(monotone.map(({ column, direction }) => [column, direction === 'up' ? 1 : -1]));
}

function answerOf({ task, logTarget, decision: { positiveClass, threshold } }: TrainedModel): string {
  if (logTarget) return `F.exp("prediction") * ${logTarget.factor}`;
  if (task !== 'binary' || threshold === 0.5) return PREDICTION;
  return `(vector_to_array("probability")[${positiveClass}] ${positiveClass === 1 ? '>' : '<='} ${threshold})`;
}

/** `xgboost.spark`, which takes Newton steps, learns a side for blanks and splits categories as the Standard recipe does. */
export function xgboostBooster(model: TrainedModel): Booster {
  const { settings } = model.training;
  const SETTINGS = parametersOf(model);
  const MONOTONE = monotoneRules(model, SETTINGS.objective);
  const discrete = codeColumns(model).length > 0 ? 'CATEGORIES + CODES' : 'CATEGORIES';
  const hasLevels = model.pipeline.inputs.some(({ kind }) => kind === 'category');
  const validates = SETTINGS.early_stopping_rounds !== undefined;
  const options = [
    ...(hasLevels ? ['feature_types=types'] : []),
    ...(model.problem.weight === undefined ? [] : ['weight_col="weight"']),
    ...(model.problem.exposure === undefined ? [] : ['base_margin_col="offset"']),
    ...(validates ? ['validation_indicator_col="held_out"'] : []),
  ];
  const indexing = [
    `categories = [slot for slot, name in SLOTS.items() if name in ${discrete}]`,
    'counts = train.select(F.posexplode(F.array(*(F.col(slot).cast("string") for slot in categories)))).dropna()',
    `counts = counts.groupBy("pos", "col").count().where("count >= ${settings.minCategoryRows}").orderBy(F.desc("count"), "col").collect()`,
    '# Rare and unseen levels share the last code.',
    'levels = [[level for pos, level, _ in counts if pos == at][:254] or [""] for at in range(len(categories))]',
    'indexer = StringIndexerModel.from_arrays_of_labels(levels, categories, [f"{c}_code" for c in categories], "keep")',
    'inputs, types = zip(*((f"{slot}_code", "c") if slot in categories else (slot, "q") for slot in SLOTS))',
  ];
  const standIn = standIns[model.loss]?.[0];
  return {
    about:
      'Trees by xgboost.spark, which does not run on Spark Connect. Nodes need xgboost, pandas, pyarrow and scikit-learn.',
    settings,
    constants: { SETTINGS, MONOTONE },
    parameters: ', workers: int = 0',
    lines: [
      ...(hasLevels ? indexing : []),
      `assembler = VectorAssembler(inputCols=list(${hasLevels ? 'inputs' : 'SLOTS'}), outputCol="features", handleInvalid="keep")`,
      '# XGBoost runs its workers at once, so there must be a core for each.',
      'workers = workers or min(df.sparkSession.range(1).rdd.getNumPartitions(), max(2, df.rdd.getNumPartitions()))',
      `options = dict(${[...options, 'verbose=False'].join(', ').replace('=types', '=list(types)')})`,
      ...(MONOTONE ? ['options["monotone_constraints"] = tuple(MONOTONE.get(name, 0) for name in FEATURES)'] : []),
      `booster = ${model.task === 'regression' ? 'SparkXGBRegressor' : 'SparkXGBClassifier'}(**SETTINGS, **options, num_workers=workers, force_repartition=True)`,
      ...(validates
        ? ['train = train.withColumn("held_out", F.lit(False)).union(validation.withColumn("held_out", F.lit(True)))']
        : []),
      `pipeline = Pipeline(stages=[${hasLevels ? 'indexer, ' : ''}assembler, booster]).fit(train)`,
    ],
    answer: answerOf(model),
    blankLevel: true,
    differences: [
      'The notebook trains again with XGBoost, so its trees differ: XGBoost has no random cuts, category smoothing or category penalty.',
      ...(standIn ? [`XGBoost has no ${model.loss} loss, so the notebook uses the ${standIn} loss.`] : []),
      ...(model.logTarget
        ? ["The notebook undoes the logarithm with this model's bias factor, and does not measure a new one."]
        : []),
      ...(settings.scaler === 'normalizer' ? ['The notebook leaves out the Normalizer.'] : []),
    ],
  };
}
