import { inputSlots } from '../../engine/data/features/slots';
import type { Feature } from '../../engine/data/features/types';
import { gatherRows, valueAt } from '../../engine/data/table/sparse';
import { individualCurve, numberGrid, partialDependence } from '../../engine/explanation/dependence';
import { type DotAxis, dotAxis, padded } from '../../engine/explanation/dotAxis';
import { shapValues } from '../../engine/explanation/shap';
import {
  type Detour,
  detours,
  type Edit,
  editedRow,
  landmarks,
  madeUpRow,
  type Prediction,
  predictRow,
  rowMatrix,
} from '../../engine/explanation/whatIf';
import {
  editedCells,
  levelsFor,
  madeUpCells,
  type SourceCell,
  sourceCells,
  withFormulasOn,
} from '../../engine/explanation/whatIfFormulas';
import { perRun } from '../cache';
import { inputsOf, labelledRows, outputOf, remembered, type Subject, sampleWithin, sweptRows } from '../explainedRows';
import type { CallContext } from '../protocol';
import type { Run, RunWithData } from '../session';
import type { Sampled } from './explain';

export interface RowQuestion extends Subject {
  /** A table row. Undefined, or one that does not exist, gives an example. */
  row: number | undefined;
  edits: Edit[];
}

const landmarksOf = perRun(({ model }: Run) => landmarks(model));

function hasRows(run: Run): run is RunWithData {
  return run.data !== undefined;
}

function inputValuesOf(run: RunWithData, row: number): number[] {
  return inputsOf(run).columns.map((column) => valueAt(column, row));
}

interface Row {
  row: number | undefined;
  /** By input. */
  values: number[];
  cells: SourceCell[];
}

/** A model without rows gets a made-up one, which has no number. */
function chosenRow(run: Run, wanted: number | undefined): Row {
  const { pipeline } = run.model;
  if (!hasRows(run)) {
    const values = madeUpRow(run.model, landmarksOf(run));
    const cells = madeUpCells(pipeline, values);
    return { row: undefined, values: withFormulasOn(pipeline, values, cells), cells };
  }
  const { target, split } = run.data;
  const row = wanted !== undefined && wanted in target ? wanted : (split.validation[0] ?? split.train[0] ?? 0);
  return { row, values: inputValuesOf(run, row), cells: sourceCells(pipeline, run.file.table, row) };
}

function withEdits({ model: { pipeline } }: Run, original: Row, edits: Edit[]): Row {
  const cells = editedCells(original.cells, edits);
  return { ...original, cells, values: withFormulasOn(pipeline, editedRow(pipeline, original.values, edits), cells) };
}

/** One column of the row, as it can be edited. */
export interface Field {
  /** Index into `Pipeline.inputs` of the column's first slot, or else of the first formula that reads it. */
  input: number;
  column: string;
  kind: 'number' | 'date' | 'category';
  levels?: string[];
  /** For a formula column, which follows the columns that it reads and cannot be edited itself. */
  formula?: string;
  /** Whether Predict would score a row that is blank here. */
  takesBlank: boolean;
  /** A number, a time or an index into `levels`; NaN for a blank. */
  original: number;
  value: number;
}

function fieldsOf({ model: { pipeline } }: Run, original: number[], edited: number[]): Field[] {
  const slots = inputSlots(pipeline.inputs);
  const dropsBlanks = pipeline.stages.some(({ kind }) => kind === 'dropMissing');
  return pipeline.inputs.flatMap((source, input) => {
    if (source.kind === 'date' && source.part !== 'time') return [];
    const { column, kind } = source;
    const takesBlank = source.kind === 'category' ? source.invalid === 'missing' : !dropsBlanks;
    const { levels } = slots[input];
    const formula = pipeline.formulas?.find(({ name }) => name === column)?.formula;
    return {
      input,
      column,
      kind,
      levels,
      ...(formula && { formula }),
      takesBlank,
      original: original[input],
      value: edited[input],
    };
  });
}

/** The columns that only formulas read. */
function sourceFieldsOf(run: Run, original: SourceCell[], edited: SourceCell[]): Field[] {
  const { pipeline } = run.model;
  return original.flatMap(({ input, column, type: kind }, at) => {
    if (pipeline.inputs.some((other) => other.column === column)) return [];
    const both = [original[at], edited[at]];
    const levels =
      kind === 'category' ? levelsFor(pipeline, hasRows(run) ? run.file.table : undefined, both) : undefined;
    const [was, value] = both.map(({ value }) =>
      value === null ? Number.NaN : (levels?.indexOf(String(value)) ?? Number(value)),
    );
    return { input, column, kind, levels, takesBlank: true, original: was, value };
  });
}

export interface RowExplanation {
  shownClass: number;
  /** Undefined for a made-up row. */
  row: number | undefined;
  rowCount: number;
  /** As in `Dataset.target`; NaN where it is not known. */
  target: number;
  fields: Field[];
  edited: boolean;
  before: Prediction;
  after: Prediction;
  /** By feature. */
  valuesBefore: number[];
  /** Of the edited row, by feature. `base` plus `shap` is its score for the shown class. */
  values: number[];
  shap: number[];
  base: number;
  /** By round: how far the edits move that tree's part of the score. */
  changes: Float64Array;
  detourCount: number;
  /** The largest few. */
  detours: Detour[];
  /** -1 where the trees' leaves count against the shown class. */
  sign: 1 | -1;
}

const listedDetours = 20;

export async function explainRow(question: RowQuestion, context: CallContext): Promise<RowExplanation> {
  const run = context.session.requireRun();
  const { model, data } = run;
  const { rounds, shownClass } = question;
  const { output, sign } = outputOf(model, question);
  const chosen = chosenRow(run, question.row);
  const { row, values: original } = chosen;
  const { values: edited, cells } = withEdits(run, chosen, question.edits);
  const sources = sourceFieldsOf(run, chosen.cells, cells);
  const [before, after] = [rowMatrix(model, original), rowMatrix(model, edited)];
  const shap = await shapValues(model, after, { rows: Int32Array.of(0), output, rounds }, context);
  const found = detours(model, before, after, { rounds, output });
  const changes = new Float64Array(rounds);
  for (const { round, change } of found) changes[round - 1] = sign * change;
  return {
    ...{ shownClass, row, changes, sign },
    rowCount: data?.matrix.rowCount ?? 0,
    target: data?.target[row ?? 0] ?? Number.NaN,
    fields: [...fieldsOf(run, original, edited), ...sources].sort((a, b) => a.input - b.input),
    edited:
      edited.some((value, input) => !Object.is(value, original[input])) ||
      sources.some((field) => !Object.is(field.value, field.original)),
    before: predictRow(model, before, rounds),
    after: predictRow(model, after, rounds),
    valuesBefore: before.columns.map(([value]) => value),
    values: after.columns.map(([value]) => value),
    shap: Array.from(shap.values, (value) => sign * value),
    base: sign * shap.base,
    detourCount: found.length,
    detours: found.slice(0, listedDetours),
  };
}

/** The prediction as one input is swept, in that column's own unit. */
export interface Curves extends Sampled {
  shownClass: number;
  /** The swept input, named as a feature would be. */
  slot: Feature;
  isTime: boolean;
  axis: DotAxis;
  /** The values that it is given, and their places on the axis. */
  grid: number[];
  places: number[];
  /** The partial dependence, and some of the curves that it is the mean of. Both are empty for a model without rows. */
  mean: number[];
  individual: number[][];
  /** The curve of the row in the what-if. */
  own: number[];
}

const gridPoints = 40;
const drawnCurves = 50;

/** Only blanks among the levels get a point: on a number line they have no place beside the curve. */
function gridFor(
  slots: Feature[],
  run: Run,
  input: number,
  values: Float64Array,
): Pick<Curves, 'axis' | 'grid' | 'places'> {
  const pipeline = { ...run.model.pipeline, features: slots };
  const { bands, domain } = dotAxis(pipeline, input, values);
  if (bands) {
    const grid = values.some(Number.isNaN) ? [...bands, Number.NaN] : bands;
    const blankAt = grid.length > bands.length ? bands.length : undefined;
    const axis: DotAxis = { feature: input, domain: [-0.5, grid.length - 0.5], bands, blankAt, spread: 0 };
    return { axis, grid, places: [...grid.keys()] };
  }
  const grid = numberGrid(values, domain, gridPoints);
  const ends = grid.length > 1 ? padded([grid[0], grid[grid.length - 1]], 0.02) : domain;
  return { axis: { feature: input, domain: ends, spread: 0 }, grid, places: grid };
}

/** A step beyond the last threshold, since a value equal to a threshold still goes left. */
function withStepBeyond(marks: number[]): Float64Array {
  const last = marks[marks.length - 1];
  return Float64Array.from(marks.length > 0 ? [...marks, last + ((last - marks[0]) / 20 || 1)] : []);
}

export async function curves(question: RowQuestion & { feature: number }, context: CallContext): Promise<Curves> {
  const run = context.session.requireRun();
  const { model } = run;
  const { rounds, shownClass } = question;
  const { inputs, features } = model.pipeline;
  const { input } = features[question.feature];
  const source = inputs[input];
  const slots = inputSlots(inputs);
  const shared = await remembered(run, ['curves', rounds, shownClass, input], async () => {
    if (!hasRows(run)) {
      const marks = landmarksOf(run)[input];
      const values = slots[input].levels ? Float64Array.from(marks) : withStepBeyond(marks);
      return { ...gridFor(slots, run, input, values), mean: [], individual: [], rows: 0, outOf: 0 };
    }
    const all = labelledRows(run);
    const column = inputsOf(run).columns[input];
    const seen = gatherRows(column, sampleWithin(run, all, 'shap', 1));
    const placed = gridFor(slots, run, input, seen);
    const rows = sweptRows(run, rounds);
    const found = await partialDependence(model, rows, { input, grid: placed.grid, rounds, shownClass }, context);
    const individual = found.curves.filter((_, index) => index % Math.ceil(rows.length / drawnCurves) === 0);
    return { ...placed, mean: found.mean, individual, rows: rows.length, outOf: all.length };
  });
  const edited = withEdits(run, chosenRow(run, question.row), question.edits).values;
  return {
    ...shared,
    shownClass,
    slot: slots[input],
    isTime: source.kind === 'date' && source.part === 'time',
    own: individualCurve(model, edited, { input, grid: shared.grid, rounds, shownClass }),
  };
}
