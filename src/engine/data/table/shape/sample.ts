import { seededRandom } from '../../../random';
import { type Batch, type RecordBatch, rowsIn } from '../batches';

const SEED = 1;

/** Picks exactly `wanted` of the `total` rows that it is shown, each as likely as any other, and the same ones every time. */
export function sampler(wanted: number, total: number): (batch: Batch) => RecordBatch {
  const random = seededRandom(SEED);
  let [seen, taken] = [0, 0];
  return (batch) => {
    const picked: RecordBatch = { records: [], lines: [], share: batch.share };
    for (let row = 0, count = rowsIn(batch); row < count; row++) {
      if (random() * (total - seen++) >= wanted - taken) continue;
      taken++;
      picked.records.push('records' in batch ? batch.records[row] : batch.record(row));
      picked.lines.push('records' in batch ? batch.lines[row] : batch.firstLine + row);
    }
    return picked;
  };
}
