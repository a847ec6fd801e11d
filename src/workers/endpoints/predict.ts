import { isTrainingData } from '../../engine/data/features/dataset';
import { rowsWhere } from '../../engine/data/features/rows';
import type { ReadOptions, Table } from '../../engine/data/table/types';
import { scoredFile } from '../../engine/evaluation/deciding/scoredFile';
import { driftNotices } from '../../engine/evaluation/drift';
import { type Notice, Refusal } from '../../engine/messages';
import type { Cell } from '../../engine/scoring/csv';
import { likelyId } from '../../engine/scoring/idColumn';
import { csvOf, type Layout, type Output } from '../../engine/scoring/output';
import { type PredictionSummary, predictTable, summarisePredictions } from '../../engine/scoring/predictions';
import { counted } from '../../engine/wording';
import { perRun } from '../cache';
import type { CallContext } from '../protocol';
import { calibrateRun } from '../ranges';
import { hasMostFeatures, paceOf, readCached, type SecondFile } from '../secondFile';
import type { OpenFile, Run } from '../session';

/** A second file, the open file's rows with a blank target, or all of the open file. */
export type RowChoice = SecondFile | 'blank' | 'all';

export interface PredictionRequest {
  rows: RowChoice;
  /** An `idColumn` that is left out, or that the file lacks, is guessed. */
  layout: Layout;
}

export interface Preview extends PredictionSummary, Pick<Output, 'header' | 'added'> {
  fileName: string;
  /** The file's own columns, and the one that serves as id. */
  columns: string[];
  idColumn: string | null;
  records: Cell[][];
  notices: Notice[];
}

const PREVIEW_ROWS = 15;

const learnedFromOpenFile = perRun(({ data }: Run) => data !== undefined && isTrainingData(data));

function blankRows(table: Table, target: string): Int32Array {
  const column = table.columns.find(({ name }) => name === target);
  if (!column) return new Int32Array(0);
  return rowsWhere(table.rowCount, (row) =>
    'codes' in column ? column.codes[row] < 0 : Number.isNaN(column.values[row]),
  );
}

/** How many rows the open file has, and how many of them lack a target. */
export interface OpenRows {
  all: number;
  blank: number;
}

/** Undefined where the open file is plainly not for this model. One with most of its columns is told what it lacks. */
export function openRows(_: undefined, { session }: CallContext): OpenRows | undefined {
  if (!session.file) return undefined;
  const { table } = session.file;
  const { model, data } = session.requireRun();
  if (!data && !hasMostFeatures(model, table)) return undefined;
  return { all: table.rowCount, blank: blankRows(table, model.problem.target).length };
}

/** An open file that the model did not learn from is read again, the model's way. */
async function fileFor(run: Run, rows: RowChoice, context: CallContext): Promise<OpenFile & { notices: Notice[] }> {
  const { session } = context;
  const isSecond = typeof rows === 'object';
  if (!isSecond && learnedFromOpenFile(run)) return { ...session.requireFile(), notices: [] };
  const file = isSecond
    ? { id: rows.id, source: rows.file, cache: session.secondFile(rows.id) }
    : session.requireFile();
  const chosen = isSecond ? {} : withoutTypes(session.requireFile().table.reading.options);
  const table = await readCached(run.model, { ...file, chosen }, context);
  return { ...file, table, notices: table.notices };
}

function withoutTypes({ columnTypes: _, ...options }: ReadOptions): ReadOptions {
  return options;
}

function remarksOnOpenFile(run: Run, rows: 'blank' | 'all', { rowCount, reading }: Table): Notice[] {
  const notices: Notice[] = [];
  if (reading.sampledFrom !== undefined) {
    const text = `Only the open sample of ${counted(rowCount, 'row')} is predicted, not the file's ${counted(reading.sampledFrom, 'row')}.`;
    notices.push({ code: 'rowsNotScored', level: 'warning', text });
  }
  if (rows === 'all' && learnedFromOpenFile(run)) {
    notices.push({
      code: 'predictingTrainingData',
      level: 'info',
      text: 'The model learned from this file, so it fits these rows better than it will fit new ones.',
    });
  }
  return notices;
}

async function prepare(
  { rows, layout }: PredictionRequest,
  context: CallContext,
): Promise<{ output: Output; facts: Omit<Preview, 'header' | 'added' | 'records'> }> {
  const run = context.session.requireRun();
  if (layout.range) await calibrateRun(run, context);
  // A copy, because the page may change the rounds in use between two steps.
  const model = { ...run.model };
  const { target } = model.problem;
  const file = await fileFor(run, rows, context);
  const { table } = file;
  const question = [run.id, model.roundsInUse, model.decision, rows === 'blank'];
  const predictions = await file.cache.recent('predictions', question, () =>
    predictTable(model, table, {
      rows: rows === 'blank' ? blankRows(table, target) : undefined,
      pace: paceOf(context),
    }),
  );
  if (predictions.rows.length === 0)
    throw new Refusal('noBlankTargets', `Every row already has a value for "${target}". Choose other rows.`);
  const columns = table.columns.map(({ name }) => name);
  const chosen = columns.find((name) => name === layout.idColumn);
  const idColumn = layout.idColumn === null ? null : (chosen ?? likelyId(model, table) ?? null);
  const output = scoredFile(model, file, predictions, {
    ...layout,
    idColumn,
    markSplit: layout.markSplit && rows === 'all' && learnedFromOpenFile(run),
  });
  const drift = driftNotices(model, predictions.matrix, predictions.rows);
  const notices = [...file.notices, ...predictions.notices, ...drift, ...output.notices];
  if (typeof rows !== 'object') notices.push(...remarksOnOpenFile(run, rows, table));
  return {
    output,
    facts: { ...summarisePredictions(predictions), fileName: file.source.name, columns, idColumn, notices },
  };
}

export async function preview(request: PredictionRequest, context: CallContext): Promise<Preview> {
  const { output, facts } = await prepare(request, context);
  const records: Preview['records'] = [];
  for await (const batch of output.records()) {
    records.push(...batch.slice(0, PREVIEW_ROWS - records.length));
    if (records.length === Math.min(PREVIEW_ROWS, facts.rows, request.layout.top ?? Infinity)) break;
    await context.pause();
  }
  return { ...facts, header: output.header, added: output.added, records };
}

export async function csv(
  request: PredictionRequest,
  context: CallContext,
): Promise<{ content: Blob; fileName: string }> {
  const { output, facts } = await prepare(request, context);
  const pieces: Blob[] = [];
  for await (const text of csvOf(output, context)) {
    pieces.push(new Blob([text]));
    await context.pause();
  }
  const fileName = `${facts.fileName.replace(/\.[^.]*$/, '')}-predictions.csv`;
  return { content: new Blob(pieces, { type: 'text/csv' }), fileName };
}
