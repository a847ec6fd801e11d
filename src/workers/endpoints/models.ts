import { datasetFor } from '../../engine/data/features/dataset';
import type { Dataset } from '../../engine/data/features/types';
import { readModel, writeModel } from '../../engine/formats/boostlab/file';
import { historyOn } from '../../engine/formats/sparkModel/history';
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

/** Our own model file, or a zip of a saved Spark model. */
async function modelIn(file: Blob): Promise<Model> {
  if ((await file.slice(0, 2).text()) !== 'PK') return readModel(await file.text());
  const [{ importSparkModel }, { unzipModel }] = await Promise.all([
    import('../../engine/formats/sparkModel/importModel'),
    import('../../engine/formats/sparkModel/files'),
  ]);
  return importSparkModel(await unzipModel(new Uint8Array(await file.arrayBuffer())));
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
  const model = await modelIn(file);
  const { data, mismatch } = rowsFor(model);
  // Spark saves no losses with a model.
  if (data && model.history.train.length === 0) model.history = historyOn(model, data);
  replaceRun({ id, model, data });
  return { run: summariseRun(requireRun(), status, 1), mismatch };
}
