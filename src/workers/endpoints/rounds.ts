import { cellText, findColumn } from '../../engine/data/table/columns';
import { placeOn, robustExtent } from '../../engine/explanation/dotAxis';
import { gainImportance, splitCounts } from '../../engine/explanation/importance';
import { AllRows, type ResidualHistogram } from '../../engine/explanation/residualHistogram';
import { DotSample, type RoundDots } from '../../engine/explanation/roundDots';
import { type RowPath, rowPathOf } from '../../engine/explanation/rowPath';
import { type Outline, outlineOf, totalGain } from '../../engine/explanation/treeOutline';
import type { Tree } from '../../engine/model/types';
import { perRun } from '../cache';
import { neverBlankOf, timeFeaturesOf } from '../featureFacts';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';
import { stepped } from '../subject';

export interface FrameRequest {
  round: number;
  output: number;
  /** By name; null is the prediction, and undefined or an unknown name lets the worker choose. */
  feature: string | null | undefined;
  /** Undefined, or a row that does not exist, gives an example. */
  row: number | undefined;
}

export interface PickedRow extends RowPath {
  /** Its place on the dots' feature axis; NaN where it has none. */
  place: number;
  part: 'training' | 'validation' | 'test' | 'unused';
}

/** All that the Boost screen draws for one round. `dots` and `picked` need the model's rows. */
export interface Frame {
  runId: number;
  round: number;
  output: number;
  /** Undefined at round 0. */
  tree: Tree | undefined;
  importance: { gain: number[]; splits: number[] };
  /** Features whose values are moments in time. */
  timeFeatures: number[];
  /** Features that no training row left blank. */
  neverBlank: number[];
  dots: RoundDots | undefined;
  picked: PickedRow | undefined;
}

const sampleOf = perRun(({ model, data }: RunWithData) => new DotSample(model, data));
const allRowsOf = perRun(({ model, data }: RunWithData) => new AllRows(model, data));

/** The feature that the first trees lean on most, for choice a number whose values are well spread. */
const usualFeature = perRun((run: RunWithData): number => {
  const shares = gainImportance(run.model, Math.min(10, run.model.rounds.length));
  const ranked = [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
  const spreadsDots = (feature: number): boolean => {
    if (run.model.pipeline.features[feature].levels) return false;
    const values = sampleOf(run).gather(run.data.matrix.columns[feature]).filter(Number.isFinite).sort();
    const [low, high] = robustExtent(values);
    const middleHalf = values[Math.floor(values.length * 0.75)] - values[Math.floor(values.length * 0.25)];
    return new Set(values).size > 12 && middleHalf > 0.08 * (high - low);
  };
  return ranked.slice(0, 8).find((feature) => shares[feature] > 0 && spreadsDots(feature)) ?? ranked[0];
});

/** For each output, a row that the start gets clearly wrong, but no outlier. */
const exampleRows = perRun((run: RunWithData): number[] => {
  const { target } = run.data;
  const { rows } = sampleOf(run);
  const { task, start } = run.model;
  if (task === 'regression')
    return [rows.toSorted((a, b) => target[a] - target[b] || a - b)[Math.floor((rows.length - 1) * 0.97)]];
  return start.map((_, output) => rows.find((row) => target[row] === (task === 'binary' ? 1 : output)) ?? rows[0]);
});

const partsOf = perRun(({ data }: RunWithData) => {
  const parts = new Uint8Array(data.matrix.rowCount);
  for (const [index, rows] of [data.split.train, data.split.validation, data.split.test].entries()) {
    for (const row of rows) parts[row] = index + 1;
  }
  return parts;
});
const partNames = ['unused', 'training', 'validation', 'test'] as const;

async function rowViews(
  run: RunWithData,
  { round, output, feature, row }: FrameRequest,
  context: CallContext,
): Promise<Pick<Frame, 'dots' | 'picked'>> {
  const named = run.model.pipeline.features.findIndex(({ name }) => name === feature);
  const along = feature === null ? null : named >= 0 ? named : usualFeature(run);
  const dots = await sampleOf(run).at(round, output, along, context.pause);
  const shownRow = row !== undefined && run.data.target[row] !== undefined ? row : exampleRows(run)[output];
  const path = rowPathOf(run.model, run.data, shownRow, round, output);
  const axis = dots.along?.axis;
  const place = axis ? placeOn(axis, path.values[axis.feature], shownRow) : Number.NaN;
  return { dots, picked: { ...path, place, part: partNames[partsOf(run)[shownRow]] } };
}

export async function frame(request: FrameRequest, context: CallContext): Promise<Frame> {
  const { id, model, data } = stepped(context.session.requireRun());
  const round = Math.min(request.round, model.rounds.length);
  const output = Math.min(request.output, model.start.length - 1);
  const tree: Tree | undefined = model.rounds[round - 1]?.[output];
  const { dots, picked } = data?.split.train.length
    ? await rowViews(stepped(context.session.requireData()), { ...request, round, output }, context)
    : { dots: undefined, picked: undefined };
  return {
    ...{ runId: id, round, output, tree, dots, picked },
    importance: { gain: gainImportance(model, round), splits: splitCounts(model, round) },
    timeFeatures: timeFeaturesOf(model),
    neverBlank: neverBlankOf(model),
  };
}

/** Walks the dots through the first `rounds` rounds ahead of need, so that the first long jump is as quick as the rest. */
export async function prepareJumps({ rounds }: { rounds: number }, context: CallContext): Promise<void> {
  await sampleOf(stepped(context.session.requireData())).track.scoresAfter(rounds, context.pause);
}

/** Over every training row: the residuals that `rounds` rounds leave. */
export async function histogram(
  { rounds, output }: { rounds: number; output: number },
  { session, pause }: CallContext,
): Promise<ResidualHistogram & { runId: number }> {
  const run = stepped(session.requireData());
  const done = Math.min(rounds, run.model.rounds.length);
  const shown = Math.min(output, run.model.start.length - 1);
  const domain = await sampleOf(run).residualDomain(pause);
  return { runId: run.id, ...(await allRowsOf(run).histogram(done, shown, domain, pause)) };
}

export interface Outlines {
  outlines: Outline[];
  /** The largest value in the first few trees, which scales every thumbnail alike. */
  reach: number;
}

export function outlines(
  { first, last, output: wanted }: { first: number; last: number; output: number },
  { session }: CallContext,
): Outlines {
  const { rounds, start } = stepped(session.requireRun()).model;
  const output = Math.min(wanted, start.length - 1);
  const early = rounds.slice(0, 3).flatMap((trees) => outlineOf(trees[output]));
  return {
    outlines: rounds.slice(first - 1, last).map((trees) => outlineOf(trees[output])),
    reach: Math.max(0, ...early.map(([, value]) => Math.abs(value))),
  };
}

/** The total gain of each tree, by round and then by class, and the largest of them. */
export function treeGains(
  { first, last }: { first: number; last: number },
  { session }: CallContext,
): {
  first: number;
  gains: number[][];
  most: number;
} {
  const { rounds } = stepped(session.requireRun()).model;
  const gains = rounds.slice(first - 1, last).map((trees) => trees.map(totalGain));
  return { first, gains, most: Math.max(0, ...gains.map((byClass) => Math.max(...byClass))) };
}

export interface RowList {
  columns: string[];
  rows: { row: number; cells: string[]; residual: number }[];
}

const listedRows = 40;
const listedFeatures = 5;

/** Dots to pick a row from: the first ones, or those with the largest residuals. Cells are the target, then features. */
export async function rowList(
  { round, output, order }: { round: number; output: number; order: 'file' | 'residual' },
  context: CallContext,
): Promise<RowList> {
  const run = stepped(context.session.requireData());
  const { model } = run;
  const { rows, before } = await sampleOf(run).at(round, output, null, context.pause);
  const size = (dot: number): number => Math.abs(before.residual[dot]);
  const dots = [...rows.keys()].sort(order === 'file' ? (a, b) => rows[a] - rows[b] : (a, b) => size(b) - size(a));
  const shares = gainImportance(model, model.rounds.length);
  const features = [...shares.keys()].sort((a, b) => shares[b] - shares[a]).slice(0, listedFeatures);
  const sources = features.map((feature) => model.pipeline.inputs[model.pipeline.features[feature].input].column);
  const columns = [...new Set([model.problem.target, ...sources])].map((name) => findColumn(run.file.table, name));
  return {
    columns: columns.map(({ name }) => name),
    rows: dots.slice(0, listedRows).map((dot) => ({
      row: rows[dot],
      cells: columns.map((column) => cellText(column, rows[dot])),
      residual: before.residual[dot],
    })),
  };
}
