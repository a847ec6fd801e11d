import type { TrainedModel } from '../../model/types';
import { featureSources, splitsByTime } from '../pyspark/columns';
import { filled } from '../pyspark/python';
import { boosterParameters, jobSettings } from '../pyspark/settings';
import { onAllRows, stagesOf } from '../pyspark/stages';
import { type Booster, codeColumns, PREDICTION } from './frame';

/** Spark's own stages and booster, which grow the model's trees from a single partition. */
export function mllibBooster(model: TrainedModel): Booster {
  const settings = jobSettings(model);
  const { handleInvalid, earlyStopping, blankCategories, fitOnAllRows } = settings;
  const stages = stagesOf(model, settings, featureSources(model), 'SLOTS');
  const hasCodes = codeColumns(model).length > 0;
  const seen = fitOnAllRows === 'none' ? 'train' : 'rows';
  const fills = blankCategories === 'mode';
  const discrete = hasCodes ? 'CATEGORIES + CODES' : 'CATEGORIES';
  const fittedOn =
    fitOnAllRows === 'indexers' ? `rows if name in ${filled('', onAllRows(stages, settings))} else train` : seen;
  const weight = model.problem.weight === undefined ? '' : ', weightCol="weight"';
  const booster = `${model.task === 'regression' ? 'GBTRegressor' : 'GBTClassifier'}(**SETTINGS${weight})`;
  const lines = [
    'categories = [slot for slot, name in SLOTS.items() if name in CATEGORIES]',
    `numbers = [slot for slot, name in SLOTS.items() if name not in ${discrete}]`,
    'prepared = lambda slots: [f"{slot}_ready" for slot in slots]',
    filled('stages = ', stages, 116),
  ];
  if (hasCodes) {
    lines.push(
      'for slot in (slot for slot, name in SLOTS.items() if name in CODES):  # indexed in ascending order',
      `    codes = sorted((code for code, in ${seen}.select(F.col(slot).cast("string")).dropna().distinct().collect()), key=float)`,
      `    stages = {slot: StringIndexerModel.from_labels(codes, slot, f"{slot}_ready", "${handleInvalid}"), **stages}`,
    );
  }
  if (fills) {
    lines.push(
      `mode = lambda slot: ${seen}.dropna(subset=slot).groupBy(slot).count().orderBy(F.desc("count"), slot).first()[0]`,
      'modes = {slot: mode(slot) for slot in SLOTS if slot not in numbers}',
      'rows, train, validation = (part.fillna(modes) for part in (rows, train, validation))',
    );
  }
  lines.push(
    'fitted = []',
    'for name, stage in stages.items():',
    `    fitted.append(stage.fit(PipelineModel(fitted).transform(${fittedOn})) if hasattr(stage, "fit") else stage)`,
  );
  const trained = earlyStopping
    ? 'train.withColumn("held_out", F.lit(False)).union(validation.withColumn("held_out", F.lit(True)))'
    : 'train';
  lines.push(
    `booster = ${booster}${earlyStopping ? '.setValidationIndicatorCol("held_out")' : ''}`,
    ...(earlyStopping ? [`train = ${trained}`] : []),
    'pipeline = PipelineModel([*fitted, booster.fit(PipelineModel(fitted).transform(train).cache())])',
  );
  return {
    about: "From a single partition, MLlib grows the model's own trees.",
    settings,
    constants: { SETTINGS: boosterParameters(model, settings) },
    lines,
    answer: PREDICTION,
    blankLevel: false,
    fills,
    differences: splitsByTime(settings)
      ? [
          'The notebook holds out the latest rows by a quantile of their time, so a few rows may fall on the other side.',
        ]
      : [],
  };
}
