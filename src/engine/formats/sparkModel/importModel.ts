import { group } from 'd3-array';
import * as v from 'valibot';
import type { CategoryInput, Pipeline, Problem } from '../../data/features/types';
import { labelKey } from '../../data/table/columns';
import { type Notice, Refusal } from '../../messages';
import { structureFault } from '../../model/structure';
import type { Model, Tree } from '../../model/types';
import { lossUnder } from '../../recipes';
import { keepValid, resolveSettings, settingNames } from '../../settings/resolve';
import { settingsTable } from '../../settings/table';
import type { SettingOverrides, TableShape } from '../../settings/types';
import { listed, quoted } from '../../wording';
import type { ModelSource } from '../types';
import { findRoot, type SavedFiles, savedFilesOf } from './files';
import { type JobNotes, readJobNotes } from './jobNotes';
import { joinClasses } from './oneVsRest';
import { outputsOf, readOtherStage } from './otherStages';
import { toPipeline } from './pipeline';
import { damagedModel, SavedStage } from './saved';
import { Trace } from './slots';
import { supportedStages } from './stages';
import { type BoostedTrees, readTrees, withExtraCodes } from './trees';

/** A pipeline's stages, around the last one that holds boosted trees. */
interface Parts {
  before: SavedStage[];
  boosted: SavedStage;
  after: SavedStage[];
}

/** A single regression tree is a GBT of one round. */
const treeModels = new Set(['GBTClassificationModel', 'GBTRegressionModel', 'DecisionTreeRegressionModel']);

function holdsTrees(stage: SavedStage): boolean {
  return stage.members().every(({ kind }) => treeModels.has(kind));
}

function predicts(stage: SavedStage): boolean {
  return stage.columns('predictionCol').length > 0;
}

/** Replays the stages before the trees. An earlier model matters only if a later stage reads what it adds. */
async function traceStages(before: SavedStage[], boosted: SavedStage, trace: Trace): Promise<void> {
  for (const [at, stage] of before.entries()) {
    const read = [...before.slice(at + 1), boosted].flatMap((later) =>
      ['inputCol', 'featuresCol'].flatMap((param) => later.columns(param)),
    );
    if (predicts(stage) && !outputsOf(stage).some((column) => read.includes(column))) continue;
    await (supportedStages.get(stage.kind) ?? readOtherStage)(stage, trace);
  }
}

function refuseWithoutTrees(stages: SavedStage[]): Refusal {
  if (stages.some(({ metadata }) => metadata.class.includes('.mllib.'))) {
    return new Refusal(
      'unsupportedModel',
      "This model was saved by Spark's older RDD API (mllib), whose format Boostlab does not read. Train it with pyspark.ml and save that.",
    );
  }
  if (
    stages.some(({ kind }) =>
      /^(Pipeline|CrossValidator|TrainValidationSplit|OneVsRest|GBT(Classifier|Regressor))$/.test(kind),
    )
  )
    return new Refusal(
      'unsupportedModel',
      'This is a Spark estimator that has not been fitted. Save the model that fit() returns.',
    );
  const kinds =
    [...new Set(stages.flatMap((stage) => stage.members()).map(({ kind }) => kind))].join(', ') || 'an empty pipeline';
  return new Refusal(
    'unsupportedModel',
    `This Spark model has no gradient-boosted trees: it holds ${kinds}. Open a GBT model instead.`,
  );
}

/** Each setting of the Spark recipe that the model records under Spark's name for it. */
function savedSettings(boosted: SavedStage, rounds: number): SettingOverrides {
  const saved = settingNames('spark').map((name) => [
    name,
    boosted.param(settingsTable[name].names.spark ?? '', v.unknown()),
  ]);
  const loss = boosted.param('lossType', v.optional(v.string()))?.toLowerCase();
  return { ...Object.fromEntries(saved), rounds: boosted.param('maxIter', v.unknown()) ?? rounds, loss, validation: 0 };
}

/** What would fit the same stages again. */
function stageSettings({ stages }: Pipeline, saved: SavedStage[]): SettingOverrides {
  const indexer = saved.find(({ kind }) => kind === 'VectorIndexerModel');
  const has = (kind: string): boolean => stages.some((stage) => stage.kind === kind && !('variant' in stage));
  const scaler = has('normalizer') ? 'normalizer' : undefined;
  return {
    imputer: stages.find((stage) => stage.kind === 'imputer')?.strategy,
    maxCategories: indexer?.param('maxCategories', v.optional(v.number(), 20)),
    scaler: has('standardScaler') ? 'standard' : scaler,
  };
}

/** Class names come from the label's StringIndexer, or from an IndexToString on the prediction. */
function classesOf(boosted: SavedStage, after: SavedStage[], labelLevels: string[] | undefined): string[] {
  const members = boosted.members();
  if (members[0].kind !== 'GBTClassificationModel') return [];
  const [prediction = 'prediction'] = boosted.columns('predictionCol');
  const namer = after.find((stage) => stage.kind === 'IndexToString' && stage.columns('inputCol')[0] === prediction);
  const names = labelLevels ?? namer?.param('labels', v.optional(v.array(v.string())));
  const length = Math.max(2, members.length);
  return Array.from({ length }, (_, at) => (names ? (names[at] ?? '(other)') : String(at)));
}

/** Spark predicts class 1 when p1 / t1 > p0 / t0. */
function thresholdOf(boosted: SavedStage): number {
  const [first, second] = boosted.param('thresholds', v.optional(v.tuple([v.number(), v.number()]), [1, 1]));
  return second / (first + second);
}

/** An Imputer works on plain columns, so its slots are still the inputs. */
function fractionallyFilled({ inputs, stages }: Pipeline): string[] {
  const isFractional = (slot: number): boolean =>
    stages.some((stage) => stage.kind === 'imputer' && !Number.isInteger(stage.fills[slot] ?? 0));
  return inputs.filter((_, slot) => isFractional(slot)).map(({ column }) => column);
}

/** Spark takes levels as written, whereas our reader mends them. */
function levelNotices({ column, levels, blankCode }: CategoryInput, notes: JobNotes | undefined): Notice[] {
  const notices: Notice[] = [];
  if (blankCode !== undefined && !notes) {
    const text = `To Spark, "${levels[blankCode]}" is a level of "${column}". Here it reads as a blank, so every blank counts as that level.`;
    notices.push({ code: 'importDiffers', level: 'info', text, column });
  }
  const twins = [...group(levels, labelKey).values()].find((spellings) => spellings.length > 1);
  if (twins) {
    const text = `Spark keeps ${twins.map((level) => JSON.stringify(level)).join(' and ')} apart in "${column}". Here they read as one label, so such rows may be predicted differently.`;
    notices.push({ code: 'importDiffers', level: 'warning', text, column });
  }
  return notices;
}

function noticesFor({ before, boosted, after }: Parts, model: Model, notes: JobNotes | undefined): Notice[] {
  const { pipeline } = model;
  const settings = model.training?.settings;
  const notices: Notice[] = [
    { code: 'imported', level: 'info', text: `Imported from Spark ${boosted.metadata.sparkVersion}.` },
  ];
  const warn = (text: string): number => notices.push({ code: 'importDiffers', level: 'warning', text });
  if (pipeline.unsupported) {
    warn(
      `Boostlab cannot run these parts of the pipeline: ${pipeline.unsupported.join(', ')}. The trees and importances can be browsed; predicting and explaining need Spark.`,
    );
  }
  const earlier = before.filter(predicts).map(({ kind }) => kind);
  if (earlier.length > 0)
    warn(
      `This pipeline holds several models. The last with boosted trees is opened, not ${listed(earlier)} before it.`,
    );
  if (boosted.members().length > 1) {
    warn(
      "Spark's OneVsRest gives a class and no probabilities. The classes here are Spark's; the probabilities are Boostlab's own, from each class's odds.",
    );
  }
  const skipped = after.filter((stage) => stage.kind !== 'IndexToString' && !predicts(stage)).map(({ kind }) => kind);
  if (skipped.length > 0) warn(`The stages after the trees are left out: ${skipped.join(', ')}.`);
  const fractional = notes ? [] : fractionallyFilled(pipeline);
  if (fractional.length > 0) {
    warn(
      `If Spark held ${listed(fractional.map(quoted))} as integers, its Imputer cut off the decimals of the fill value. The saved model does not say, so here they are kept, and rows with blanks may be predicted differently.`,
    );
  }
  for (const input of pipeline.inputs) if (input.kind === 'category') notices.push(...levelNotices(input, notes));
  const samples = settings && (settings.rowFraction < 1 || !/^(all|auto)$/i.test(settings.featureSubsetStrategy));
  if (samples && settings.seed !== boosted.param('seed', v.unknown()))
    warn("The model's seed has too many digits to keep, so the rows and features that each tree drew cannot be shown.");
  return notices;
}

/** A single GBT follows the Spark recipe, whose settings it records. */
function asSparkRecipe(trees: Tree[], overrides: SettingOverrides, shape: Omit<TableShape, 'rows'>): BoostedTrees {
  const valid = keepValid('spark', overrides, shape.classes);
  const settings = resolveSettings('spark', valid, { ...shape, rows: trees[0].rows[0] });
  return {
    ...{ recipe: 'spark', task: shape.classes > 0 ? 'binary' : 'regression', loss: settings.loss },
    link: lossUnder('spark', settings).link,
    ...{ start: [0], rounds: trees.map((tree) => [tree]), roundsInUse: trees.length },
    training: { settings, history: { train: [], validation: [] } },
  };
}

/** Turns a saved GBT, OneVsRestModel, PipelineModel, CrossValidatorModel or TrainValidationSplitModel into a model of ours. */
export async function importSparkModel(files: SavedFiles): Promise<Model> {
  const root = findRoot(files);
  const stages = new SavedStage(files, root).flatten();
  const position = stages.findLastIndex(holdsTrees);
  if (position === -1) throw refuseWithoutTrees(stages);
  const [before, boosted, after] = [stages.slice(0, position), stages[position], stages.slice(position + 1)];
  const members = boosted.members();
  const width = members[0].metadata.numFeatures;
  if (width === undefined) throw damagedModel('it does not say how many features it has');

  const notes = readJobNotes(files, root);
  const trace = new Trace(notes?.sources ?? new Map());
  await traceStages(before, boosted, trace);
  // The pipeline's answer is then another model's.
  for (const { kind } of after.filter(predicts)) trace.unsupported.add(`${kind.replace(/Model$/, '')} after the trees`);
  const saved = await Promise.all(members.map(readTrees));
  const arities = new Map(saved.flatMap((member) => [...member.arities]));
  const pipeline = toPipeline(trace.read(boosted.columns('featuresCol')[0] ?? 'features', width), trace, arities);

  const byClass = saved.map((member) => member.trees.map((tree) => withExtraCodes(tree, arities, pipeline.features)));
  const [trees] = byClass;
  if (notes?.fittedOn) pipeline.fittedOn = notes.fittedOn;

  const [label] = trace.read(boosted.columns('labelCol')[0] ?? 'label');
  const [weight] = boosted.columns('weightCol').map((column) => trace.read(column)[0].name);
  const timeColumn = notes?.sources.get('time_order')?.name;
  const classes = classesOf(boosted, after, label.levels);
  const problem: Problem = {
    target: label.name,
    task: classes.length > 0 ? 'classification' : 'regression',
    features: [...new Set(pipeline.inputs.map(({ column }) => column))],
    categorical: pipeline.inputs.flatMap((input) => (input.kind === 'category' && input.numeric ? input.column : [])),
    ...(weight === undefined ? {} : { weight }),
    ...(timeColumn === undefined ? {} : { timeColumn }),
  };
  const overrides = { ...savedSettings(boosted, trees.length), ...stageSettings(pipeline, before), ...notes?.settings };
  const model: Model = {
    ...(saved.length > 1
      ? joinClasses(byClass)
      : asSparkRecipe(trees, overrides, { features: width, classes: classes.length })),
    ...{ problem, classes, pipeline },
    decision: notes?.decision ?? { positiveClass: 1, threshold: thresholdOf(boosted) },
    origin: { producer: 'Spark', version: boosted.metadata.sparkVersion, reading: notes?.reading ?? null, notices: [] },
  };
  const fault = structureFault(model);
  if (fault) throw damagedModel(fault);
  model.origin.notices = noticesFor({ before, boosted, after }, model, notes);
  return model;
}

/** Imports a saved Spark model from its folder, or from a zip of that. */
export async function readSparkModel(source: ModelSource): Promise<Model> {
  return importSparkModel(await savedFilesOf(source));
}
