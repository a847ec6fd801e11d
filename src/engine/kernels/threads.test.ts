import { describe, expect, test } from 'vitest';
import { randomCells, requestFor, tableOf } from '../../../test/training';
import { installThreads } from '../../node/threads';
import { startTraining } from '../training/train';
import { createWaiter, takeTasks } from './tasks';
import { Helpers, installSpawner } from './threads';
import { Workspace } from './workspace';

async function train(table, request) {
  const training = await startTraining(table, request);
  while (training.step());
  return { threads: training.threads, text: JSON.stringify(training.model) };
}

describe('the model is the same to the bit on any number of threads', () => {
  const sampled = { rowFraction: 0.7, featureFraction: 0.6, cutsPerFeature: 4, categoryPenalty: 0.6, validation: 0.2 };
  const features = randomCells({ rows: 14_501, copies: 5, weighted: true });
  features.wide = features.y.map((_, row) => `level ${row % 300}`);
  const columns = tableOf(features).columns.filter(({ name }) => name !== 'y');
  test.each([
    ['standard', 'logistic', { rounds: 8, maxDepth: 7 }],
    ['standard', 'softmax', { rounds: 2, ...sampled }],
    ['standard', 'absolute', { rounds: 2 }],
    ['standard', 'huber', { rounds: 2, maxLeaves: 9, countWeights: true }],
    ['spark', 'squared', { rounds: 2, maxBins: 400, rowFraction: 0.7, validation: 0.2 }],
  ])('%s recipe, %s loss', async (recipe, loss, settings) => {
    installThreads();
    const numbers = { logistic: (y) => Number(y > 6), softmax: (y) => Number(y > 4) + Number(y > 7) }[loss] ?? Number;
    const cells = { ...features, y: features.y.map(numbers) };
    const table = tableOf({ y: cells.y });
    table.columns.push(...columns);
    if (loss === 'logistic') delete cells.weight;
    const runs = [];
    for (const threads of [1, 2, 3]) {
      runs.push(await train(table, { ...requestFor(cells, { ...settings, loss }, threads), recipe }));
    }
    expect(runs.map(({ threads }) => threads)).toEqual([1, 2, 3]);
    expect(new Set(runs.map(({ text }) => text)).size).toBe(1);
  });
});

describe('helpers that never get a core', () => {
  function absentHelpers(kernels) {
    const seats = [];
    installSpawner((seat) => seats.push(seat));
    return { helpers: new Helpers(2, {}, kernels), seats };
  }

  test('hold nothing up: the main thread runs each task once', () => {
    const calls = [];
    const { helpers } = absentHelpers({ note: (...values) => calls.push(values) });
    helpers.run('note', 7, [42]);
    expect(calls.sort()).toEqual([0, 1, 2, 3, 4, 5, 6].map((task) => [task, 0, 42]));
  });

  test('go home at once if they start after being dismissed', () => {
    const { helpers, seats } = absentHelpers({});
    helpers.dismiss();
    expect(takeTasks(seats[0].board, {}, 1, createWaiter())).toBeUndefined();
  });

  test('a kernel that traps is reported, and the next job runs', () => {
    const { helpers } = absentHelpers({ trap: () => JSON.parse(''), pass: () => {} });
    expect(() => helpers.run('trap', 2, [])).toThrow('The trap kernel failed.');
    expect(() => helpers.run('pass', 2, [])).not.toThrow();
  });
});

test('ten retrains share one memory and one helper', async () => {
  let spawned = 0;
  installSpawner(() => spawned++);
  const cells = randomCells({ rows: 8000, copies: 5 });
  const table = tableOf(cells);
  for (let seed = 0; seed < 10; seed++) await train(table, requestFor(cells, { rounds: 1, seed }, 2));
  expect(spawned).toBe(1);
});

test('a workspace that is used again comes back zeroed, and one that is too large is refused', () => {
  const first = Workspace.open(1000);
  first.reserve(Uint8Array, 1000).fill(7);
  first.release();
  const second = Workspace.open(1000);
  expect(second).toBe(first);
  expect(new Set(second.reserve(Uint8Array, 1000))).toEqual(new Set([0]));
  expect(() => Workspace.open(5e9)).toThrow(/needs about 5,001 MB/);
});
