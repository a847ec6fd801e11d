import { expect, it } from 'vitest';
import { bandsOf, cellsOf } from './heatCells';

const trials = [
  [10, 0.5],
  [2, 0.9],
  [4, null],
  [3, 0.7],
].map(([maxDepth, mean]) => ({ settings: { maxDepth }, mean }));
const tuning = { plan: { metric: 'rmse' }, trials };

it('orders numbers by value, and joins neighbours only where room is short', () => {
  const labels = (limit) => bandsOf(tuning, 'maxDepth', limit).map(({ label }) => label);
  expect(labels(9)).toEqual(['2', '3', '4', '10']);
  expect(labels(2)).toEqual(['2–3', '4–10']);
});

it('shows the best finished trial of each cell', () => {
  const direction = (name) => ({ name, bands: bandsOf(tuning, name, 2) });
  const cells = cellsOf(tuning, direction('maxDepth'), direction(undefined));
  expect(cells.map(({ column, row, trial }) => [column, row, trial.mean])).toEqual([
    [1, 0, 0.5],
    [0, 0, 0.7],
  ]);
});
