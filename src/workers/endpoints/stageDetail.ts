import { rowPathOf } from '../../engine/explanation/rowPath';
import { curveGrid } from '../../engine/explanation/stage/curve';
import { type ModelSum, type RowSum, rowSumOf, sumOf } from '../../engine/explanation/stage/sum';
import type { CallContext } from '../protocol';
import { type SubjectChoice, subjectOf } from '../subject';

interface TreeChoice extends SubjectChoice {
  round: number;
  output: number;
}

/** One row around one round. */
export interface FollowedRow {
  row: number;
  round: number;
  leaf: number;
  actual: number;
  before: number;
  after: number;
}

export async function followed(
  request: TreeChoice & { row: number },
  context: CallContext,
): Promise<FollowedRow | undefined> {
  const { model, data } = await subjectOf(request, context);
  const { row, round, output } = request;
  if (row >= data.matrix.rowCount) return undefined;
  const { actual, before, after, path } = rowPathOf(model, data, row, round, output);
  return { row, round, leaf: path.at(-1) ?? 0, actual, before: before.predicted, after: after.predicted };
}

/** Along the model's one feature if `alongCurve` and it has one, and otherwise over a few rows. */
export async function sum(
  request: TreeChoice & { row?: number; alongCurve: boolean },
  context: CallContext,
): Promise<ModelSum | RowSum> {
  const subject = await subjectOf(request, context);
  const along = request.alongCurve ? curveGrid(subject.model, subject.data) : undefined;
  return along ? sumOf(subject.model, { matrix: along.grid }, request) : rowSumOf(subject, request);
}
