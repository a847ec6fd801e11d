import { datasetFor, isTrainingData } from '../../data/features/dataset';
import { fileColumnsOf } from '../../data/features/needs';
import { matchName } from '../../data/table/columns';
import type { ByteSource, Table } from '../../data/table/types';
import { Refusal } from '../../messages';
import { foldCount } from '../../model/members';
import type { Model } from '../../model/types';
import type { Cell } from '../../scoring/csv';
import { freeNames, type Layout, type Output, outputOf, type Pass } from '../../scoring/output';
import type { Predictions } from '../../scoring/predictions';
import { pooledRows } from '../../training/folds';
import { descendingOrder } from '../curves';
import { reasonsFor } from './reasons';

/** Reasons are slow, so they are made for few rows at first, which is all that a preview asks for. Threads need more. */
const FIRST_ROWS = 128;
const BATCH_ROWS = 1024;

/** By table row: the part of the split that it was in, or a blank. */
function partsOf(model: Model, table: Table): string[] {
  const names = table.columns.map(({ name }) => name);
  const hasTarget = fileColumnsOf(model.pipeline, [model.problem.target]).every((name) => matchName(names, name) >= 0);
  const data = hasTarget && model.training ? datasetFor(model, table) : undefined;
  if (!data || !isTrainingData(data)) {
    throw new Refusal(
      'notTrainingRows',
      `${table.reading.fileName} is not the file that the model was trained on, so no row of it was held out. Score the training file, or do not mark the split.`,
    );
  }
  const parts = new Array<string>(table.rowCount).fill('');
  const { test } = data.split;
  // An average of folds has learned from its validation rows too.
  const [training, validation] =
    foldCount(model) > 1 ? [pooledRows(data), []] : [data.split.train, data.split.validation];
  for (const [name, rows] of Object.entries({ training, validation, test }))
    for (const row of rows) parts[row] = parts[row] ? `${parts[row]} and ${name}` : name;
  return parts;
}

/** Places in `predictions`, from the highest prediction, or the highest probability of the class that is asked about. */
function topPlaces(model: Model, { rows, dropped, predicted, probabilities }: Predictions, layout: Layout): Int32Array {
  const named = layout.probabilityOf === undefined ? -1 : model.classes.indexOf(layout.probabilityOf);
  if (named < 0 && model.task === 'multiclass')
    throw new Refusal(
      'badOption',
      'With more than two classes, say which class to rank by: choose its probability as the answer.',
    );
  const values =
    model.task === 'regression' ? predicted : probabilities[named < 0 ? model.decision.positiveClass : named];
  return descendingOrder(values)
    .filter((at) => !dropped?.[rows[at]])
    .slice(0, layout.top);
}

type Placed<Entry> = { at: number; cells: (Entry | string)[] };

/** The records with their places in `predictions`, gathered until they fill a batch. With `top`, only those, by rank. */
async function* placed<Entry>(
  batches: AsyncIterable<Entry[][]>,
  top: Int32Array | undefined,
): AsyncGenerator<Placed<Entry>[]> {
  const ranks = top && new Map(Array.from(top, (at, rank) => [at, rank]));
  const kept: Placed<Entry>[] = [];
  let [at, wanted] = [0, 1];
  for await (const batch of batches) {
    for (const cells of batch) {
      const rank = ranks?.get(at);
      if (!ranks) kept.push({ at, cells });
      // A substring would keep its whole stretch of the file alive.
      else if (rank !== undefined) kept[rank] = { at, cells: [...structuredClone(cells), String(rank + 1)] };
      at++;
    }
    const isFull = !ranks && kept.length >= wanted;
    if (isFull) wanted = BATCH_ROWS;
    // An empty batch still lets the caller pause.
    yield isFull ? kept.splice(0) : [];
  }
  yield kept;
}

/** `outputOf`, with what the layout adds: only the top rows with their rank, each row's part of the split, and reasons. */
export function scoredFile(
  model: Model,
  file: { source: ByteSource; table: Table },
  predictions: Predictions,
  layout: Layout,
): Output {
  const plain = outputOf(model, file, predictions, layout);
  const { reasons: count = 0, markSplit } = layout;
  if (!count && !layout.top && !markSplit) return plain;
  const { table } = file;
  const top = layout.top ? topPlaces(model, predictions, layout) : undefined;
  const parts = markSplit ? partsOf(model, table) : undefined;
  const reasonNames = Array.from({ length: count }, (_, rank) => `reason_${rank + 1}`);
  const { names, notices } = freeNames(plain.header, [
    ...(top ? ['rank'] : []),
    ...(parts ? ['split'] : []),
    ...reasonNames,
  ]);
  async function* records<Own>(
    { onProgress, threads }: Pass = {},
    join?: (csv: string) => Own,
  ): AsyncGenerator<(Cell | Own)[][]> {
    let done = 0;
    for await (const batch of placed(plain.records({ threads }, join), top)) {
      if (batch.length === 0) yield [];
      for (let from = 0; from < batch.length; ) {
        const some = batch.slice(from, from + (done < FIRST_ROWS ? FIRST_ROWS : 2 * BATCH_ROWS));
        from += some.length;
        const rows = Int32Array.from(some, ({ at }) => predictions.rows[at]);
        const reasons = count
          ? await reasonsFor(model, { table, matrix: predictions.matrix }, { rows, count, threads })
          : [];
        done += some.length;
        onProgress?.(done / (top ?? predictions.rows).length);
        yield some.map(({ cells }, at) => [
          ...cells,
          ...(parts ? [parts[rows[at]]] : []),
          ...(reasons[at] ?? []).map((reason) => (predictions.dropped?.[rows[at]] ? '' : reason)),
        ]);
      }
    }
  }
  return {
    header: [...plain.header, ...names],
    added: plain.added + names.length,
    notices: [...plain.notices, ...notices],
    records,
  };
}
