import { type Swarm, swarmOf } from '../../engine/explanation/beeswarm';
import { type DotAxis, dotAxis, placeOn } from '../../engine/explanation/dotAxis';
import { gainImportance, splitCounts } from '../../engine/explanation/importance';
import { nodeCount, partOf } from '../../engine/explanation/monitor';
import { type Permutation, permutationImportance, shuffledRows } from '../../engine/explanation/permutation';
import { meanAbsolute, shapValues } from '../../engine/explanation/shap';
import { Refusal } from '../../engine/messages';
import { recordOf } from '../../engine/model/record';
import { labelledRows, outputOf, remembered, type Subject, sampleWithin, shapSample } from '../explainedRows';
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
    const rows = sampleWithin(run, data.split[part], 'permutation', rounds * model.start.length);
    if (rows.length < 2)
      throw new Refusal('tooFewRows', 'Shuffling needs at least two rows that count. Hold out more rows.');
    const lenders = shuffledRows(rows, shuffles, recordOf(model).settings.seed);
    const found = await permutationImportance(model, data, { rows, lenders, rounds }, context);
    return { ...found, part, shuffles, rows: rows.length, outOf: data.split[part].length };
  });
}

export interface ShapImportance extends Sampled {
  /** By feature: the mean absolute SHAP value; with many classes, averaged over them. */
  means: number[];
}

export async function shapImportance(
  { rounds }: Pick<Subject, 'rounds'>,
  context: CallContext,
): Promise<ShapImportance> {
  const run = context.session.requireData();
  const { model, data } = run;
  const outOf = labelledRows(run).length;
  if (model.task !== 'multiclass') {
    const sample = await shapSample(run, { rounds, shownClass: 0 }, context);
    return { means: meanAbsolute(sample, sample.rows, data.weights), rows: sample.rows.length, outOf };
  }
  return remembered(run, ['shapOfAllClasses', rounds], async () => {
    const rows = sampleWithin(
      run,
      labelledRows(run),
      'shapOfAllClasses',
      nodeCount(model.rounds.slice(0, rounds).flat()),
    );
    const outputs = model.start.length;
    const means = model.pipeline.features.map(() => 0);
    for (let output = 0; output < outputs; output++) {
      const shap = await shapValues(model, data.matrix, { rows, output, rounds }, partOf(context, output, outputs));
      for (const [feature, own] of meanAbsolute(shap, rows, data.weights).entries()) means[feature] += own / outputs;
    }
    return { means, rows: rows.length, outOf };
  });
}

/** The sampled rows, with a feature's own values and its SHAP values toward the shown class. */
async function sampleColumns(run: RunWithData, subject: Subject, context: CallContext) {
  const sample = await shapSample(run, subject, context);
  const { columns } = run.data.matrix;
  const { sign } = outputOf(run.model, subject);
  const { rows, values } = sample;
  return {
    rows,
    means: meanAbsolute(sample, rows, run.data.weights),
    valuesOf: (feature: number) => Float64Array.from(rows, (row) => columns[feature][row]),
    shapOf: (feature: number) => Float64Array.from(rows, (_, index) => sign * values[index * columns.length + feature]),
  };
}

export interface Beeswarm extends Sampled {
  shownClass: number;
  /** The features with the largest mean absolute value, the largest first. */
  swarms: Swarm[];
  /** How many features move any of the rows. */
  moving: number;
}

const swarmCount = 12;

export async function beeswarm(subject: Subject, context: CallContext): Promise<Beeswarm> {
  const run = context.session.requireData();
  const { features } = run.model.pipeline;
  const { rows, means, valuesOf, shapOf } = await sampleColumns(run, subject, context);
  const ranked = [...means.keys()].filter((feature) => means[feature] > 0).sort((a, b) => means[b] - means[a]);
  return {
    shownClass: subject.shownClass,
    swarms: ranked
      .slice(0, swarmCount)
      .map((feature) => swarmOf(feature, shapOf(feature), valuesOf(feature), features[feature].levels)),
    moving: ranked.length,
    rows: rows.length,
    outOf: labelledRows(run).length,
  };
}

export interface Dependence extends Sampled {
  shownClass: number;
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
  const { rows, valuesOf, shapOf } = await sampleColumns(run, subject, context);
  const values = valuesOf(feature);
  const axis = dotAxis(run.model.pipeline, feature, values);
  return {
    ...{ axis, values, shownClass: subject.shownClass, tableRows: rows },
    places: values.map((value, index) => placeOn(axis, value, rows[index])),
    shap: shapOf(feature),
    rows: rows.length,
    outOf: labelledRows(run).length,
  };
}
