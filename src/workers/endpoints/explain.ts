import { gatherRows } from '../../engine/data/table/sparse';
import { type Swarm, swarmOf } from '../../engine/explanation/beeswarm';
import { type DotAxis, dotAxis, placeOn } from '../../engine/explanation/dotAxis';
import { usedFeatures } from '../../engine/explanation/grove';
import { gainImportance, splitCounts } from '../../engine/explanation/importance';
import { partOf } from '../../engine/explanation/monitor';
import { type Permutation, permutationImportance, shuffledRows } from '../../engine/explanation/permutation';
import { meanAbsolute, type Shap, shapOf, treeShap } from '../../engine/explanation/shap';
import { linkOf } from '../../engine/losses/links';
import { Refusal } from '../../engine/messages';
import { foldModel } from '../../engine/model/members';
import { recordOf } from '../../engine/model/record';
import {
  labelledRows,
  outputOf,
  remembered,
  type Subject,
  sampleWithin,
  shapSample,
  shapSteps,
} from '../explainedRows';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';

/** What the trees alone can tell, by feature. */
export interface TreeImportance {
  gain: number[];
  splits: number[];
  /** Stages of an imported pipeline that keep the model from scoring rows here. */
  unsupported: string[];
  /** Features whose values are moments in time. */
  timeFeatures: number[];
}

export function treeImportance({ rounds }: Pick<Subject, 'rounds'>, { session }: CallContext): TreeImportance {
  const { model } = session.requireRun();
  const { unsupported = [], features, inputs } = model.pipeline;
  // A part of a date, or a rescaled one, has another name than its column.
  const timeFeatures = features.flatMap(({ name, input }, feature) =>
    inputs[input]?.kind === 'date' && inputs[input].column === name ? feature : [],
  );
  return { gain: gainImportance(model, rounds), splits: splitCounts(model, rounds), unsupported, timeFeatures };
}

/** How many rows a figure comes from, out of how many there are. */
export interface Sampled {
  rows: number;
  outOf: number;
}

export interface PermutationView extends Permutation, Sampled {
  part: 'test' | 'validation' | 'train';
  shuffles: number;
}

const shuffles = 5;

/** On the test rows, else the validation rows, else all there are. */
export function permutation({ rounds }: Pick<Subject, 'rounds'>, context: CallContext): Promise<PermutationView> {
  const run = context.session.requireData();
  const { model, data } = run;
  return remembered(run, ['permutation', rounds], async () => {
    const part = (['test', 'validation'] as const).find((name) => data.split[name].length > 1) ?? 'train';
    // Of an average, only the members of the first fold did not learn from the validation rows.
    const judged = part === 'validation' ? foldModel(model, 0) : model;
    const judgedRounds = judged === model ? rounds : judged.roundsInUse;
    const trees = judged.rounds.slice(0, judgedRounds).flat();
    const rows = sampleWithin(run, data.split[part], 'permutation', trees.length + usedFeatures(trees).length);
    if (rows.length < 2)
      throw new Refusal('tooFewRows', 'Shuffling needs at least two rows that count. Hold out more rows.');
    const lenders = shuffledRows(rows, shuffles, recordOf(model).settings.seed);
    const found = await permutationImportance(judged, data, { rows, lenders, rounds: judgedRounds }, context);
    return { ...found, part, shuffles, rows: rows.length, outOf: data.split[part].length };
  });
}

export interface ShapImportance extends Sampled {
  /** By feature: the mean absolute SHAP value; with many classes, averaged over them. */
  means: number[];
  /** The values are of the prediction's logarithm, and read best in percent. */
  inPercent?: boolean;
}

/** Adds `share` of each feature's mean absolute value to `means`. */
function addMeans(run: RunWithData, shap: Shap, rows: Int32Array, means: number[], share = 1): number[] {
  for (const [place, own] of meanAbsolute(shap, rows, run.data.weights).entries())
    means[shap.features[place]] += share * own;
  return means;
}

export async function shapImportance(
  { rounds }: Pick<Subject, 'rounds'>,
  context: CallContext,
): Promise<ShapImportance> {
  const run = context.session.requireData();
  const { model, data } = run;
  const outOf = labelledRows(run).length;
  const means = model.pipeline.features.map(() => 0);
  if (model.task !== 'multiclass') {
    const sample = await shapSample(run, { rounds, shownClass: 0 }, context);
    const found = { means: addMeans(run, sample, sample.rows, means), rows: sample.rows.length, outOf };
    return linkOf(model).unit === 'logTarget' ? { ...found, inPercent: true } : found;
  }
  return remembered(run, ['shapOfAllClasses', rounds], async () => {
    const rows = sampleWithin(
      run,
      labelledRows(run),
      'shapOfAllClasses',
      shapSteps(model.rounds.slice(0, rounds).flat()),
    );
    const outputs = model.start.length;
    for (let output = 0; output < outputs; output++) {
      const shap = await treeShap(model, data.matrix, { rows, output, rounds }, partOf(context, output, outputs));
      addMeans(run, shap, rows, means, 1 / outputs);
    }
    return { means, rows: rows.length, outOf };
  });
}

export interface ShapSample extends Sampled {
  shownClass: number;
  /** Where the score is the logarithm of the prediction: the prediction at the average score. */
  typical?: number;
}

/** The sampled rows, with a feature's own values and its SHAP values toward the shown class. */
async function sampleColumns(run: RunWithData, subject: Subject, context: CallContext) {
  const sample = await shapSample(run, subject, context);
  const { sign } = outputOf(run.model, subject);
  const { rows } = sample;
  const link = linkOf(run.model);
  return {
    rows,
    sample,
    valuesOf: (feature: number) => gatherRows(run.data.matrix.columns[feature], rows),
    pushesOf: (feature: number) => shapOf(sample, feature, rows.length).map((value) => sign * value),
    about: {
      shownClass: subject.shownClass,
      rows: rows.length,
      outOf: labelledRows(run).length,
      ...(link.unit === 'logTarget' && { typical: link.respond([sample.base])[0] }),
    } satisfies ShapSample,
  };
}

export interface Beeswarm extends ShapSample {
  /** The features with the largest mean absolute value, the largest first. */
  swarms: Swarm[];
  /** How many features move any of the rows. */
  moving: number;
}

const swarmCount = 12;

export async function beeswarm(subject: Subject, context: CallContext): Promise<Beeswarm> {
  const run = context.session.requireData();
  const { features } = run.model.pipeline;
  const { rows, sample, about, valuesOf, pushesOf } = await sampleColumns(run, subject, context);
  const means = meanAbsolute(sample, rows, run.data.weights);
  const ranked = [...means.keys()].filter((place) => means[place] > 0).sort((a, b) => means[b] - means[a]);
  return {
    ...about,
    swarms: ranked
      .slice(0, swarmCount)
      .map((place) => sample.features[place])
      .map((feature) => swarmOf(feature, pushesOf(feature), valuesOf(feature), features[feature].levels)),
    moving: ranked.length,
  };
}

export interface Dependence extends ShapSample {
  axis: DotAxis;
  /** An entry per dot. */
  tableRows: Int32Array;
  values: Float64Array;
  places: Float64Array;
  shap: Float64Array;
}

export async function dependence(
  { feature, ...subject }: Subject & { feature: number },
  context: CallContext,
): Promise<Dependence> {
  const run = context.session.requireData();
  const { rows, about, valuesOf, pushesOf } = await sampleColumns(run, subject, context);
  const values = valuesOf(feature);
  const axis = dotAxis(run.model.pipeline, feature, values);
  return {
    ...{ ...about, axis, values, tableRows: rows },
    places: values.map((value, index) => placeOn(axis, value, rows[index])),
    shap: pushesOf(feature),
  };
}
