import { datasetFor } from '../../engine/data/features/dataset';
import type { Dataset } from '../../engine/data/features/types';
import { historyOn } from '../../engine/evaluation/history';
import { writeModel } from '../../engine/formats/boostlab/file';
import { openModel } from '../../engine/formats/formats';
import { Refusal } from '../../engine/messages';
import type { Model } from '../../engine/model/types';
import { replaceRun, requireRun, session } from '../session';
import { type RunStatus, type RunSummary, summariseRun } from '../summaries';

export function save(): Blob {
  return new Blob([writeModel(requireRun().model)], { type: 'application/json' });
}

function rowsFor(model: Model): { data?: Dataset; mismatch?: string } {
  if (!session.file) return {};
  try {
    return { data: datasetFor(model, session.file.table) };
  } catch (error) {
    if (error instanceof Refusal) return { mismatch: error.message };
    throw error;
  }
}

/** Makes a model file the current run, on the open table if that has its columns. `mismatch` says why not. */
export async function load({
  id,
  file,
  status,
}: {
  id: number;
  file: Blob;
  status: RunStatus;
}): Promise<{ run: RunSummary; mismatch: string | undefined }> {
  const model = await openModel(new Uint8Array(await file.arrayBuffer()));
  const { data, mismatch } = rowsFor(model);
  // Spark saves no losses with a model.
  if (data && model.training?.history.train.length === 0) model.training.history = historyOn(model, data);
  replaceRun({ id, model, data });
  return { run: summariseRun(requireRun(), status, 1), mismatch };
}
