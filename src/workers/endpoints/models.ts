import { datasetFor } from '../../engine/data/features/dataset';
import { hasFormulas } from '../../engine/data/features/prepare';
import { withAllFormulas } from '../../engine/data/features/replay';
import type { Dataset } from '../../engine/data/features/types';
import type { DerivedTable } from '../../engine/data/formulas/types';
import { historyOn } from '../../engine/evaluation/history';
import { writeModel } from '../../engine/formats/boostlab/file';
import { openModel } from '../../engine/formats/formats';
import { type Pause, Refusal } from '../../engine/messages';
import type { Model } from '../../engine/model/types';
import { withAllNames } from '../../engine/scoring/naming';
import { withRecomputedSums } from '../../engine/training/recomputed';
import type { CallContext } from '../protocol';
import { calibrateRun } from '../ranges';
import { hasMostFeatures } from '../secondFile';
import type { OpenFile } from '../session';
import { type RunStatus, type RunSummary, summariseRun } from '../summaries';
import type { Adjustment } from './training';

/** It never pauses, so nothing can replace the model first. Ranges may be left to be calibrated again. */
export function save(_: undefined, { session }: CallContext): Blob {
  return new Blob([writeModel(session.requireRun().model)], { type: 'application/json' });
}

/** For a model that leaves its training file behind. */
export async function saveWithRanges(_: undefined, context: CallContext): Promise<Blob> {
  await calibrateRun(context.session.requireRun(), context);
  return save(undefined, context);
}

/** The file as the model's views need it: with its formula columns, and keeping the rows that have a part. */
function fileUnder({ problem, pipeline }: Model, file: OpenFile, { target }: Dataset): OpenFile {
  if (!hasFormulas(problem)) return file;
  const kept = Uint8Array.from(target, (value) => Number(!Number.isNaN(value)));
  const fitted = { formulas: pipeline.formulas, filter: pipeline.filter };
  const table: DerivedTable = {
    ...withAllFormulas({ problem, pipeline }, file.table),
    derived: { fitted, kept, notices: [] },
  };
  return { ...file, table, asRead: file };
}

/** The model on this file's rows. One from another program takes its missing names and its nodes' sums from them. */
async function withRows(
  given: Model,
  file: OpenFile | undefined,
  pause: Pause,
): Promise<{ model: Model; data?: Dataset; mismatch?: string }> {
  if (!file) return { model: given };
  try {
    const model = withAllNames(given, file.table);
    const data = datasetFor(model, file.table);
    return { model: model.training ? model : await withRecomputedSums(model, data, pause), data };
  } catch (error) {
    if (error instanceof Refusal) return { model: given, mismatch: error.message };
    throw error;
  }
}

export interface ModelRequest {
  id: number;
  file: Blob;
  /** The open or staged table that the model is tried on. */
  tableId: number | undefined;
  status: RunStatus;
  /** For a stored model: what the user set after its file was written, and that its table stays in any case. */
  adjustment?: Adjustment;
  keepTable?: boolean;
}

export interface OpenedModel {
  run: RunSummary;
  /** Whether the table stays open: it gives the model its rows, or has most of its columns and can be predicted. */
  keepsTable: boolean;
  /** Why a table that stays open gives no rows. */
  mismatch: string | undefined;
}

/** Reads a model file of any format, and leaves the open model in place until `adopt`. */
export async function read(request: ModelRequest, { session, signal, pause }: CallContext): Promise<OpenedModel> {
  const { id, tableId, status, adjustment, keepTable } = request;
  const opened = Object.assign(await openModel(new Uint8Array(await request.file.arrayBuffer())), adjustment);
  signal.throwIfAborted();
  const file = session.fileById(tableId);
  const { model, data, mismatch } = await withRows(opened, file, pause);
  signal.throwIfAborted();
  // Spark saves no losses with a model.
  if (data && model.training?.history.train.length === 0) model.training.history = historyOn(model, data);
  const keepsTable = file !== undefined && (keepTable || data !== undefined || hasMostFeatures(model, file.table));
  const held = file && data ? fileUnder(model, file, data) : file;
  session.stageRun({ id, model, data, file: keepsTable ? held : undefined });
  return { run: summariseRun({ id, model, data }, status, 1), keepsTable, mismatch: keepsTable ? mismatch : undefined };
}

export function adopt(id: number, { session }: CallContext): void {
  session.adoptRun(id);
}
