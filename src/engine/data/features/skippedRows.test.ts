import { expect, test } from 'vitest';
import { tableOf } from '../../../../test/training';
import { datasetFor, prepareDataset } from './dataset';

test('a row that a stage skips is in no part, at training or when the file is opened again', () => {
  // Rows 4 and 6 have levels that the training rows lack.
  const table = tableOf({ kind: [...'ababxayb'], y: [1, 2, 3, 4, 5, 6, 7, 8] });
  const problem = { target: 'y', task: 'regression', features: ['kind'], categorical: [] };
  const overrides = { handleInvalid: 'skip', split: 'time', validation: 0.25, test: 0.25 };
  const { data, settings } = prepareDataset(table, { problem, recipe: 'spark', settings: overrides });
  const expected = { train: Int32Array.of(0, 1, 2, 3), validation: Int32Array.of(5), test: Int32Array.of(7) };
  expect(data.split).toEqual(expected);
  const model = { problem, recipe: 'spark', classes: [], pipeline: data.pipeline, training: { settings } };
  expect(datasetFor(model, table).split).toEqual(expected);
});
