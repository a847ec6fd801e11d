import { rowsWhere } from '../../engine/features/rows';
import { type Notice, Refusal } from '../../engine/messages';
import { csvOf, type Layout, type Output, outputOf } from '../../engine/scoring/output';
import {
  type PredictionSummary,
  type Predictions,
  predictTable,
  summarisePredictions,
} from '../../engine/scoring/predictions';
import { cellText } from '../../engine/table/columns';
import type { Table } from '../../engine/table/types';
import type { CallContext } from '../protocol';
import { lastAnswer, paceOf, type SecondFile, secondFileReader } from '../secondFile';
import { requireFile, requireRun, session } from '../session';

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
  records: (string | number)[][];
  notices: Notice[];
}

const PREVIEW_ROWS = 15;

const readSecondFile = secondFileReader();
const lastPredictions = lastAnswer<Predictions>();

function blankRows(table: Table, target: string): Int32Array {
  const column = table.columns.find(({ name }) => name === target);
  return rowsWhere(table.rowCount, (row) => !column || cellText(column, row) === '');
}

export function blankRowCount(): number {
  return session.file ? blankRows(session.file.table, requireRun().model.problem.target).length : 0;
}

/** A column called id, or ending in it, else the first that the model does not use. */
function likelyId(names: string[], used: Set<string>): string | undefined {
  const spare = names.filter((name) => !used.has(name));
  return names.find((name) => /^id$/i.test(name)) ?? spare.find((name) => /[\W_]id$|I[dD]$/.test(name)) ?? spare[0];
}

async function prepare(
  { rows, layout }: PredictionRequest,
  context: CallContext,
): Promise<{ output: Output; facts: Omit<Preview, 'header' | 'added' | 'records'> }> {
  const run = requireRun();
  // A copy, because the page may change the rounds in use between two steps.
  const model = { ...run.model };
  const { target, weight } = model.problem;
  const isSecond = typeof rows === 'object';
  const file = isSecond
    ? { id: rows.id, source: rows.file, table: await readSecondFile(model, rows, context) }
    : requireFile();
  const { table } = file;
  const predictions = await lastPredictions([run.id, model.roundsInUse, model.decision, file.id, rows], () =>
    predictTable(model, table, {
      rows: rows === 'blank' ? blankRows(table, target) : undefined,
      pace: paceOf(context),
    }),
  );
  if (predictions.rows.length === 0)
    throw new Refusal(`Every row already has a value for "${target}". Choose other rows.`);
  const columns = table.columns.map(({ name }) => name);
  const used = new Set([...model.pipeline.inputs.map(({ column }) => column), target, weight ?? target]);
  const chosen = columns.find((name) => name === layout.idColumn);
  const idColumn = layout.idColumn === null ? null : (chosen ?? likelyId(columns, used) ?? null);
  const output = outputOf(model, file, predictions, { ...layout, idColumn });
  const notices = [...(isSecond ? table.notices : []), ...predictions.notices, ...output.notices];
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
    if (records.length === Math.min(PREVIEW_ROWS, facts.rows)) break;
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
  for await (const text of csvOf(output)) {
    pieces.push(new Blob([text]));
    await context.pause();
  }
  const fileName = `${facts.fileName.replace(/\.[^.]*$/, '')}-predictions.csv`;
  return { content: new Blob(pieces, { type: 'text/csv' }), fileName };
}
