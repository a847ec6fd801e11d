import { expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { predictScores } from '../model/predict';
import { lossOf } from '../recipes';
import { permutationImportance, shuffledRows } from './permutation';

/** Scores every row afresh. */
function meanLoss(model, { target, weights }, matrix, rows, rounds) {
  const outputs = model.start.length;
  const scores = predictScores(model, matrix, { rows, rounds });
  const lossAt = (row, index) =>
    lossOf(model).value(target[row], scores.subarray(index * outputs, (index + 1) * outputs));
  return (
    rows.reduce((sum, row, index) => sum + weights[row] * lossAt(row, index), 0) /
    rows.reduce((sum, row) => sum + weights[row], 0)
  );
}

test.each(['squared', 'poisson', 'logistic', 'softmax'])(
  'equals shuffling the column itself, with the %s loss',
  async (loss) => {
    const cells = randomCells({ rows: 300, loss, weighted: true });
    const { model, data } = await trainOn(cells, { loss, rounds: 8, maxDepth: 5, validation: 0.3 });
    const { matrix } = data;
    const [rows, rounds] = [data.split.validation, 6];
    const lenders = shuffledRows(rows, 2, 1);
    const found = await permutationImportance(model, data, { rows, lenders, rounds });
    const plain = meanLoss(model, data, matrix, rows, rounds);
    expect(found.loss).toBeCloseTo(plain, 12);
    expect(Math.max(...found.rise)).toBeGreaterThan(0.01);
    for (const [feature, column] of matrix.columns.entries()) {
      const [first, second] = lenders.map((lender) => {
        const shuffled = column.slice();
        for (const [index, row] of rows.entries()) shuffled[row] = column[lender[index]];
        return (
          meanLoss(model, data, { ...matrix, columns: matrix.columns.with(feature, shuffled) }, rows, rounds) - plain
        );
      });
      expect(found.rise[feature]).toBeCloseTo((first + second) / 2, 12);
      expect(found.spread[feature]).toBeCloseTo(Math.abs(first - second) / Math.SQRT2, 12);
    }
  },
);

test('rows that are taken in several batches count as they do in one', async () => {
  const cells = randomCells({ rows: 400, loss: 'softmax', weighted: true });
  const { model, data } = await trainOn(cells, { loss: 'softmax', rounds: 2, maxDepth: 3 });
  const rows = data.split.train;
  const [lender] = shuffledRows(rows, 1, 1);
  const [one, batched] = await Promise.all(
    [1, 2000].map((times) =>
      permutationImportance(model, data, { rows, lenders: Array(times).fill(lender), rounds: 2 }),
    ),
  );
  expect(batched.rise).toEqual(one.rise.map((rise) => expect.closeTo(rise, 10)));
});

test('each shuffle is another order of the same rows', () => {
  const rows = Int32Array.from({ length: 30 }, (_, index) => 2 * index);
  const [first, second] = shuffledRows(rows, 2, 7);
  expect(first).not.toEqual(second);
  expect([first.toSorted(), second.toSorted()]).toEqual([rows, rows]);
});
