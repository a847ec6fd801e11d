import { applyPipeline } from '../features/apply';
import type { Notice } from '../messages';
import type { Model } from '../model/types';
import type { Table } from '../table/types';
import { type Answers, answersFrom, type Pace, scoreInSteps } from './answers';

export interface Predictions extends Answers {
  /** The ascending table rows that were asked for; the answers follow this order. */
  rows: Int32Array;
  /** By table row: 1 where one of the model's stages skips the row, which then gets no prediction. */
  dropped: Uint8Array | undefined;
  notices: Notice[];
}

/** Columns match by name. `rows` defaults to every row. */
export async function predictTable(
  model: Model,
  table: Table,
  { rows = new Int32Array(table.rowCount).map((_, row) => row), pace }: { rows?: Int32Array; pace?: Pace } = {},
): Promise<Predictions> {
  const { matrix, dropped, notices } = applyPipeline(model.pipeline, table);
  return { ...answersFrom(model, await scoreInSteps(model, matrix, rows, pace)), rows, dropped, notices };
}
