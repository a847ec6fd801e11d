import type { Reading } from '../../data/table/types';
import { type Notice, Refusal } from '../../messages';
import { requireRecord } from '../../model/record';
import type { Model, TrainedModel } from '../../model/types';
import type { Settings } from '../../settings/types';
import type { StoredJobNotes } from '../sparkModel/jobNotes';
import { extraSources, featureSources, type Source, splitsByTime } from './columns';
import { Call, importsFor, statement } from './python';
import { readingCode, readingDifferences, readingOptions } from './reading';
import { boosterSettings, jobSettings, sparkName, splitsAlike, trainingDifferences } from './settings';
import { stagesCode, stagesOf } from './stages';
import main from './template/main.py?raw';
import randomSplit from './template/randomSplit.py?raw';
import results from './template/results.py?raw';
import stopping from './template/stopping.py?raw';
import timeSplit from './template/timeSplit.py?raw';
import search from './template/tuning.py?raw';
import { printedMetrics, tuningCode } from './tuning';

const introduction = `"""Trains gradient-boosted trees on Spark, with the columns and settings of a Boostlab model.

    spark-submit job.py --data train.csv --out result [--score new.csv]

It prints the metrics, and writes a PipelineModel to result/model and CSV files to result/predictions.
Boostlab opens that model: choose "Open a saved Spark model", or run "boostlab import result/model --out model.json".
Spark's trees depend on how the rows are partitioned; Boostlab's Spark recipe grows those of a single partition.
"""`;

const sourceClass = `class Source(NamedTuple):
    column: str
    kind: str  # number, category, code (a number used as a category) or date
    part: str | None = None  # of a date`;

function heading(title: string, code: string): string {
  return `${`# ---- ${title} `.padEnd(120, '-')}\n\n${/^(def|class) /.test(code) ? '\n' : ''}${code}`;
}

function sourceCalls(sources: Map<string, Source>): Map<string, Call> {
  const call = ({ column, kind, part }: Source): Call => new Call('Source', [column, kind, ...(part ? [part] : [])]);
  return new Map([...sources].map(([name, source]) => [name, call(source)]));
}

/** Spark predicts class 1 when p1 / t1 > p0 / t0. */
function thresholdsOf({ task, decision: { positiveClass, threshold } }: TrainedModel): number[] | undefined {
  if (task !== 'binary' || threshold === 0.5) return undefined;
  return positiveClass === 1 ? [1 - threshold, threshold] : [threshold, 1 - threshold];
}

function settingsCode(model: TrainedModel, settings: Settings): string {
  const names = boosterSettings.filter((name) => name !== 'validationTol' || settings.earlyStopping);
  const parameters = Object.fromEntries(names.map((name) => [sparkName(name), settings[name]]));
  return [
    statement('SETTINGS = ', { ...parameters, thresholds: thresholdsOf(model) }),
    '# The shares of the rows that are held out.',
    statement('VALIDATION = ', settings.validation),
    statement('TEST = ', settings.test),
  ].join('\n');
}

function fitCode({ task, problem }: TrainedModel, settings: Settings, tuning: string[]): string {
  const weight = problem.weight === undefined ? '' : ', weightCol="weight"';
  const last = task === 'multiclass' ? `OneVsRest(classifier=booster${weight})` : 'booster';
  return [
    `def fit(parts: list[DataFrame]) -> PipelineModel:
    train = parts[0]
    names = features_of("category", "code")
    levels = count_values(train, names, F.array(*(F.col(name).cast("string") for name in names)))
    # Spark needs a bin for each level of a category.
    bins = max((len(found)${settings.handleInvalid === 'keep' ? ' + 1' : ''} for found in levels.values()), default=0)
    if bins > SETTINGS["maxBins"]:
        warn(f"maxBins is raised to {bins}, because a category has that many levels.")
    stages = feature_stages(levels)
    booster = ${task === 'regression' ? 'GBTRegressor' : 'GBTClassifier'}(**SETTINGS${weight}).setMaxBins(max(bins, SETTINGS["maxBins"]))
    pipeline = Pipeline(stages=[*stages.values(), ${last}])`,
    ...tuning,
    settings.earlyStopping
      ? '    return fit_stopping_early(pipeline, train, parts[1])'
      : '    return pipeline.fit(train)',
  ].join('\n');
}

/** What `boostlab import` needs and Spark's format has no place for. The job adds the columns. */
function notesFor(model: TrainedModel, settings: Settings, reading: Reading): Omit<StoredJobNotes, 'columns'> {
  const { validation, test, earlyStopping, imputer, handleInvalid } = settings;
  const { sampleRows, ...options } = reading.options;
  return {
    version: 1,
    settings: {
      validation,
      test,
      split: splitsByTime(settings) ? 'time' : 'random',
      earlyStopping,
      imputer,
      handleInvalid,
    },
    decision: model.decision,
    fittedOn: splitsAlike(model) && sampleRows === undefined ? model.pipeline.fittedOn : undefined,
    reading: { ...reading, options, sampledFrom: undefined },
  };
}

/** A PySpark job that reads a file as the model's was read, and trains with its stages and settings. */
export function toPySpark(model: Model): { content: string; notices: Notice[] } {
  requireRecord(model, 'A Spark job');
  const { reading } = model.origin;
  if (!reading || model.pipeline.unsupported) {
    throw new Refusal(
      'cannotExport',
      'This model was imported from Spark, so the job that trained it already exists. Train a model here to get a new job.',
    );
  }
  const settings = jobSettings(model);
  const [features, extras] = [featureSources(model), extraSources(model)];
  const sources = [...features.values(), ...extras.values()];
  const stages = stagesOf(model, settings, features);
  const tuning = tuningCode(model, stages);
  const differences = [...trainingDifferences(model), ...tuning.differences, ...readingDifferences(reading)];
  const skipsRows = settings.imputer === 'dropRows' || settings.handleInvalid === 'skip';

  const columns = [
    '# By their names in Spark, whose stages cannot take every character.',
    statement('FEATURES = ', sourceCalls(features)),
    statement('EXTRAS = ', sourceCalls(extras)),
    statement('CLASSES = ', model.classes),
  ];
  const body = [
    heading('How this job differs from the model', statement('DIFFERENCES = ', differences)),
    heading('Columns', sourceClass),
    columns.join('\n'),
    heading('Settings', settingsCode(model, settings)),
    heading('Reading options', readingOptions(reading, sources)),
    heading('Training', stagesCode(stages, settings, features)),
    fitCode(model, settings, tuning.lines),
    ...(tuning.lines.length > 0 ? [search] : []),
    ...(settings.earlyStopping ? [stopping] : []),
    splitsByTime(settings) ? timeSplit : randomSplit,
    `def evaluators() -> list:\n${statement('    return ', printedMetrics(model))}`,
    heading('Running', main),
    heading(
      'Reading',
      readingCode(reading, sources)
        .map((part) => part.trim())
        .join('\n\n\n'),
    ),
    heading(
      'Results',
      `${statement('SKIPS_ROWS = ', skipsRows)}\n${statement('NOTES = ', notesFor(model, settings, reading))}\n${results}`,
    ),
    'if __name__ == "__main__":\n    main()',
  ]
    .map((part) => part.trim())
    .join('\n\n\n');
  return {
    content: `${introduction}\n\n${importsFor(body)}\n\n${body}\n`,
    notices: differences.map((text) => ({ code: 'exportDiffers', level: 'warning', text })),
  };
}
