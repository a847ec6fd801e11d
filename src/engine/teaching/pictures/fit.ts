import { extent, mean, range } from 'd3-array';
import { recordOf } from '../../model/record';
import type { Model } from '../../model/types';
import { sampleRows, seededRandom } from '../../random';
import { createInspector } from '../../training/inspector';
import { trainModel } from '../../training/train';
import { axisFeature, need, predictionsOf, type Subject } from './subject';

const mostPoints = 400;
const cells = 400;

export interface FitPoint {
  row: number;
  x: number;
  y: number;
  /** Index into `groups`. */
  group: number;
  heldOut: boolean;
  predicted: number;
}

/** A curve has one height for each of many equal cells across `domain`. */
export interface FitView {
  xName: string;
  yName: string;
  domain: [number, number];
  /** The range of the training rows. */
  seen: [number, number];
  groups: string[];
  points: FitPoint[];
  /** One for each group. Empty where the model also asks about other features, so that no curve can show it. */
  curves: number[][];
  before: number[][];
  rival: number[][];
  /** The cuts that the root of this round's tree tried, and the best of them. */
  cuts: { at: number; gain: number }[];
  cutCount: number;
  /** The first group's mean prediction over the spec's span. */
  level: number | undefined;
}

async function cutsOf({ model, data, viewpoint, spec }: Subject, feature: number): Promise<FitView['cuts']> {
  if (viewpoint.round === 0 || !spec.marks.some((mark) => mark === 'gains' || mark === 'bins')) return [];
  const inspector = await createInspector(model, data);
  try {
    const { cuts } = inspector.evidence({ round: viewpoint.round, output: 0, node: 0 }).features[feature];
    return cuts.flatMap(({ threshold, gain }) => (threshold === undefined ? [] : [{ at: threshold, gain }]));
  } finally {
    inspector.dispose();
  }
}

function centres([from, to]: [number, number]): Float64Array {
  return Float64Array.from(range(cells), (cell) => from + ((cell + 0.5) * (to - from)) / cells);
}

function curveOf(model: Model, rounds: number, feature: number, domain: [number, number], group = 0): number[] {
  const columns = model.pipeline.features.map((_, index) =>
    index === feature ? centres(domain) : new Float64Array(cells).fill(group),
  );
  return predictionsOf(model, { rowCount: cells, columns }, rounds);
}

export async function fitView(subject: Subject): Promise<FitView> {
  const { model, data, spec, viewpoint, rival } = subject;
  need(model.task !== 'multiclass', subject, 'a number or two classes to predict');
  const { features } = model.pipeline;
  const feature = axisFeature(subject);
  const by = features.findIndex(({ name }) => name === spec.by);
  const groups = features[by]?.levels ?? [''];
  need(!spec.by || (by >= 0 && features[by].levels && groups.length <= 8), subject, 'a feature of few names for "by"');
  const xs = data.matrix.columns[feature];
  const { train, validation } = data.split;
  const drawable = (row: number): boolean => !Number.isNaN(xs[row] + (by < 0 ? 0 : data.matrix.columns[by][row]));
  const rows = sampleRows(Int32Array.from([...train, ...validation]).filter(drawable), mostPoints, seededRandom(1));
  const heldOut = new Set(validation);
  const predicted = predictionsOf(model, data.matrix, viewpoint.round, rows);
  const [low = 0, high = 1] = extent(rows, (row) => xs[row]);
  const pad = (high - low || 1) * (spec.marks.includes('beyond') ? 0.5 : 0.05);
  const domain: [number, number] = [low - (low >= 0 ? Math.min(pad, Math.max(low, pad / 10)) : pad), high + pad];
  const curvesOf = (own: Model | undefined, rounds: number): number[][] =>
    own && features.length === (by < 0 ? 1 : 2)
      ? groups.map((_, group) => curveOf(own, rounds, feature, domain, group))
      : [];
  const curves = curvesOf(model, viewpoint.round);
  const [from, to] = spec.span ?? domain;
  const cuts = await cutsOf(subject, feature);
  return {
    ...{ xName: features[feature].name, domain, groups, curves, cuts, cutCount: cuts.length },
    yName: model.task === 'binary' ? `probability of ${model.classes[1]}` : model.problem.target,
    seen: extent(train, (row) => xs[row]) as [number, number],
    points: Array.from(rows, (row, index) => ({
      ...{ row, x: xs[row], y: data.target[row], predicted: predicted[index], heldOut: heldOut.has(row) },
      group: by < 0 ? 0 : data.matrix.columns[by][row],
    })),
    before: curvesOf(model, viewpoint.round - 1),
    rival: curvesOf(rival, viewpoint.round),
    level: mean(centres(domain), (x, cell) => (x >= from && x <= to ? curves[0]?.[cell] : undefined)),
  };
}

/** One way to use many trees. Entry n of each list is for n + 1 trees. */
export interface Ensemble {
  /** Each bagged tree alone; each boosted tree's step. */
  parts: number[][];
  wholes: number[][];
  /** Validation RMSE. */
  errors: number[];
}

export interface BaggingView extends Pick<FitView, 'xName' | 'yName' | 'domain' | 'points'> {
  bagged: Ensemble;
  boosted: Ensemble;
}

const mostBagged = 40;

/** Bags trees like the model's: each is fitted alone, to the target, on its own random half of the training rows. */
export async function baggingView(subject: Subject): Promise<BaggingView> {
  const { model, data, table } = subject;
  const { split, target, matrix } = data;
  const suits = model.task === 'regression' && model.pipeline.features.length === 1 && split.validation.length > 0;
  need(suits, subject, 'one feature, a number to predict, and validation rows');
  const { xName, yName, domain, points } = await fitView(subject);
  const errorOf = (predictions: number[]): number =>
    Math.sqrt(Number(mean(predictions, (value, index) => (target[split.validation[index]] - value) ** 2)));
  const averaged = (lists: number[][]): number[] => lists[0].map((_, at) => Number(mean(lists, (list) => list[at])));
  const [bagged, boosted]: Ensemble[] = [0, 1].map(() => ({ parts: [], wholes: [], errors: [] }));
  const answers: number[][] = [];
  for (let trees = 1; trees <= Math.min(mostBagged, model.rounds.length); trees++) {
    const alone = { rounds: 1, learningRate: 1, rowFraction: 0.5, loss: 'squared', seed: trees } as const;
    const settings = { ...recordOf(model).settings, ...alone };
    const single = await trainModel(table, { problem: model.problem, recipe: model.recipe, settings, split });
    bagged.parts.push(curveOf(single.model, 1, 0, domain));
    bagged.wholes.push(averaged(bagged.parts));
    answers.push(predictionsOf(single.model, single.data.matrix, 1, split.validation));
    bagged.errors.push(errorOf(averaged(answers)));

    const [before, after] = [trees - 1, trees].map((rounds) => curveOf(model, rounds, 0, domain));
    boosted.parts.push(after.map((height, cell) => height - before[cell]));
    boosted.wholes.push(after);
    boosted.errors.push(errorOf(predictionsOf(model, matrix, trees, split.validation)));
  }
  return { xName, yName, domain, points, bagged, boosted };
}
