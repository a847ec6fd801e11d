import { extent, mean } from 'd3-array';
import { applyPipeline } from '../data/features/apply';
import type { FeatureMatrix } from '../data/features/types';
import type { Table } from '../data/table/types';
import type { Notice } from '../messages';
import type { Model } from '../model/types';
import { type Answers, answersFrom, type Pace, scoreInSteps } from './answers';

export interface Predictions extends Answers {
  /** The ascending table rows that were asked for; the answers follow this order. */
  rows: Int32Array;
  /** The features, by table row. */
  matrix: FeatureMatrix;
  /** By table row: 1 where one of the model's stages skips the row, which then gets no prediction. */
  dropped: Uint8Array | undefined;
  notices: Notice[];
}

/** Columns match by name. `rows` defaults to every row. */
export async function predictTable(
  model: Model,
  table: Table,
  {
    rows = new Int32Array(table.rowCount).map((_, row) => row),
    pace,
    threads,
  }: { rows?: Int32Array; pace?: Pace; threads?: number } = {},
): Promise<Predictions> {
  const { matrix, dropped, notices } = applyPipeline(model.pipeline, table, rows);
  return {
    ...answersFrom(model, await scoreInSteps(model, matrix, rows, pace, threads)),
    rows,
    matrix,
    dropped,
    notices,
  };
}

export interface PredictionSummary {
  rows: number;
  /** Rows that got no prediction. */
  skipped: number;
  /** For classes: how many rows each was given. */
  counts: number[];
  /** For regression. */
  range: { low: number; mean: number; high: number } | undefined;
}

export function summarisePredictions({ rows, dropped, predicted, probabilities }: Predictions): PredictionSummary {
  const answered = dropped ? predicted.filter((_, at) => !dropped[rows[at]]) : predicted;
  const counts = probabilities.map(() => 0);
  if (counts.length > 0) for (const label of answered) counts[label]++;
  const [low, high] = extent(answered);
  const range = counts.length > 0 || low === undefined ? undefined : { low, mean: Number(mean(answered)), high };
  return { rows: rows.length, skipped: rows.length - answered.length, counts, range };
}
