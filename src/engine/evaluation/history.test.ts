import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf } from '../../../test/training';
import { trainModel } from '../training/train';
import { historyOn } from './history';

test.each(['squared', 'absolute', 'logistic'])('the %s losses are those that training recorded', async (loss) => {
  const cells = randomCells({ rows: 200, loss, weighted: true });
  const request = { ...requestFor(cells, { loss, maxBins: 48, validation: 0.3 }), recipe: 'spark' };
  const { model, data } = await trainModel(tableOf(cells), request);
  const near = (losses) => losses.map((value) => expect.closeTo(value, 10));
  expect(historyOn(model, data)).toEqual({
    train: near(model.training.history.train),
    validation: near(model.training.history.validation),
  });
});
