import { applyPipeline } from '../data/features/apply';
import { datasetFor } from '../data/features/dataset';
import { checklistOf, reviewTable, warningsOf } from '../evaluation/checklist/checklist';
import { driftNotices } from '../evaluation/drift';
import { scoreParts } from '../evaluation/evaluate';
import { measure } from '../evaluation/metrics';
import { partOf } from '../explanation/monitor';
import { shapValues } from '../explanation/shap';
import { Refusal } from '../messages';
import { metricsFor, metricsTable } from '../settings/metrics';
import { models } from './handles';
import { checkOptions, dataRules } from './options';
import { startStage } from './progress';
import { readToScore } from './scoredData';
import type { Data, DataOptions, Evaluation, Explanation, Model } from './types';

export async function evaluate(handle: Model, data: Data, options: DataOptions): Promise<Evaluation> {
  checkOptions('evaluate', options, dataRules);
  const { model, table } = await readToScore(models.open(handle).model, data, options, {});
  const stage = startStage('predicting', options);
  const dataset = datasetFor(model, table, { allRows: true });
  const [part] = await scoreParts(model, dataset, stage.pace);
  if (!part) throw new Refusal('tooFewRows', `The model skips every row of ${table.reading.fileName}. Use other rows.`);
  const names = metricsFor(model.task).filter((name) => metricsTable[name].group !== 'mistake');
  const tested = { ...part, name: 'test', fileName: table.reading.fileName } as const;
  const checklist = checklistOf(model, [tested], await reviewTable(table, model, dataset, stage.pause));
  const drift = driftNotices(model, dataset.matrix, part.rows);
  const notices = [...table.notices, ...dataset.notices, ...drift, ...warningsOf(checklist)];
  const metrics = measure(part.outcomes, names, model.decision.positiveClass);
  stage.onProgress(1);
  return { rows: part.rows.length, metrics, checklist, notices };
}

export async function explain(handle: Model, data: Data, options: DataOptions): Promise<Explanation> {
  checkOptions('explain', options, dataRules);
  const { model, table } = await readToScore(models.open(handle).model, data, options);
  const stage = startStage('explaining', options);
  const { matrix, dropped, notices } = applyPipeline(model.pipeline, table);
  const rows = new Int32Array(table.rowCount).map((_, row) => row);
  const width = matrix.columns.length;
  const count = model.start.length;
  const outputs: Explanation['outputs'] = [];
  for (let output = 0; output < count; output++) {
    const monitor = partOf(stage, output, count);
    const { base, values } = await shapValues(model, matrix, { rows, output, rounds: model.roundsInUse }, monitor);
    outputs.push({
      ...(model.classes.length > 0 && { class: model.classes[count === 1 ? 1 : output] }),
      base,
      values: Array.from(rows, (row) =>
        dropped?.[row] ? null : Array.from(values.subarray(row * width, (row + 1) * width)),
      ),
    });
  }
  stage.onProgress(1);
  return {
    features: model.pipeline.features.map(({ name }) => name),
    outputs,
    notices: [...table.notices, ...notices],
  };
}
