import type { Reading } from '../../data/table/types';
import type { Notice } from '../../messages';
import { requireRecord } from '../../model/record';
import type { Model, TrainedModel } from '../../model/types';
import type { Settings } from '../../settings/types';
import { formulaDifferences, withFormulasAsFields } from '../formulas';
import type { StoredJobNotes } from '../sparkModel/jobNotes';
import { extraSources, featureSources, fileSources, type Source, splitsByTime, splitsFileAsRead } from './columns';
import { Call, importsFor, statement, tailored } from './python';
import { readingCode, readingDifferences, readingOptions } from './reading';
import { boosterParameters, jobSettings, splitsAlike, trainingDifferences, trainingReading } from './settings';
import { onAllRows, stagesCode, stagesOf } from './stages';
import beforeSplit from './template/beforeSplit.py?raw';
import groupSplit from './template/groupSplit.py?raw';
import main from './template/main.py?raw';
import modes from './template/modes.py?raw';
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
    kind: str  # number, category, code (a number used as a category), date or text
    part: str | None = None  # of a date`;

function heading(title: string, code: string): string {
  return `${`# ---- ${title} `.padEnd(120, '-')}\n\n${/^(def|class) /.test(code) ? '\n' : ''}${code}`;
}

function sourceCalls(sources: Map<string, Source>): Map<string, Call> {
  const call = ({ column, kind, part }: Source): Call => new Call('Source', [column, kind, ...(part ? [part] : [])]);
  return new Map([...sources].map(([name, source]) => [name, call(source)]));
}

function settingsCode(model: TrainedModel, settings: Settings, stages: Map<string, Call>): string {
  return [
    statement('SETTINGS = ', boosterParameters(model, settings)),
    '# The shares of the rows that are held out.',
    statement('VALIDATION = ', settings.validation),
    statement('TEST = ', settings.test),
    '# The stages that are fitted on those rows too.',
    statement('ON_ALL_ROWS = ', onAllRows(stages, settings)),
  ].join('\n');
}

function fitCode({ task, problem }: TrainedModel, settings: Settings, tuning: string[]): string {
  const weight = problem.weight === undefined ? '' : ', weightCol="weight"';
  const last = task === 'multiclass' ? `OneVsRest(classifier=booster${weight})` : 'booster';
  return [
    `def fit(parts: list[DataFrame], rows: DataFrame) -> PipelineModel:
    train = parts[0]
    levels = level_counts(rows if ON_ALL_ROWS else train)
    # Spark needs a bin for each level of a category.
    bins = max((len(found)${settings.handleInvalid === 'keep' ? ' + 1' : ''} for found in levels.values()), default=0)
    if bins > SETTINGS["maxBins"]:
        warn(f"maxBins is raised to {bins}, because a category has that many levels.")
    stages = ${settings.fitOnAllRows === 'none' ? 'feature_stages(levels)' : 'fit_before_split(feature_stages(levels), train, rows)'}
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
  const { validation, test, earlyStopping, imputer, handleInvalid, splitFrame, fitOnAllRows, blankCategories } =
    settings;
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
      ...{ splitFrame, fitOnAllRows, blankCategories },
    },
    decision: model.decision,
    fittedOn: splitsAlike(model) && sampleRows === undefined ? model.pipeline.fittedOn : undefined,
    reading: { ...reading, options, sampledFrom: undefined },
  };
}

/** A PySpark job that reads a file as the model's was read, and trains with its stages and settings. */
export function toPySpark(given: Model): { content: string; notices: Notice[] } {
  const model = withFormulasAsFields(given);
  requireRecord(model, 'A Spark job');
  const reading = trainingReading(model);
  const settings = jobSettings(model);
  const [features, needed] = [featureSources(model), extraSources(model)];
  const fileSplit = splitsFileAsRead(settings) && splitsAlike(model);
  const sortedBy = fileSplit ? fileSources(reading, [...features.values(), ...needed.values()]) : [];
  const extras = new Map([...needed, ...sortedBy]);
  const needs = { fileSplit, modes: settings.blankCategories === 'mode' };
  const sources = [...features.values(), ...extras.values()];
  const stages = stagesOf(model, settings, features);
  const tuning = tuningCode(model, stages);
  const differences = [
    ...formulaDifferences(model, { trains: true }),
    ...trainingDifferences(model),
    ...tuning.differences,
    ...readingDifferences(reading),
  ];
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
    heading('Settings', settingsCode(model, settings, stages)),
    heading('Reading options', readingOptions(reading, sources)),
    heading('Training', stagesCode(stages, settings, features)),
    fitCode(model, settings, tuning.lines),
    ...(tuning.lines.length > 0 ? [search] : []),
    ...(settings.earlyStopping ? [stopping] : []),
    ...(settings.fitOnAllRows === 'none' ? [] : [beforeSplit]),
    ...(needs.modes ? [modes] : []),
    extras.has('group_key') ? groupSplit : splitsByTime(settings) ? timeSplit : tailored(randomSplit, needs),
    `def evaluators() -> list:\n${statement('    return ', printedMetrics(model))}`,
    heading('Running', tailored(main, needs)),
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
