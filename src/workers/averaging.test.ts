import '../../test/pageInNode';
import { beforeAll, expect, test } from 'vitest';
import * as library from '../engine';
import { readModel } from '../engine/formats/boostlab/file';
import { normal, seededRandom } from '../engine/random';
import { endpoint } from '../ui/shared/state/bridge';

const [files, training, evaluate, rounds, splits, models] = 'files training evaluate rounds splits models'
  .split(' ')
  .map(endpoint);

const random = seededRandom(1);
const lines = Array.from({ length: 200 }, (_, x) => `${x},${normal(random)},${x / 20 + normal(random)}`);
const problem = { target: 'y', task: 'regression', features: ['x', 'z'], categorical: [] };
let lastId = 1;

function train(settings, options?) {
  const request = { problem, recipe: 'standard', settings: { rounds: 12, learningRate: 0.3, ...settings } };
  return training.train({ id: ++lastId, averageId: ++lastId, request }, options);
}

beforeAll(async () => {
  await files.read({ id: 1, file: new File([['x,z,y', ...lines].join('\n')], 'rows.csv'), options: {} });
  await files.adopt(1);
});

test('Boost is shown the first member, which is the model without folds, and Evaluate the average', async () => {
  const address = { round: 3, output: 0, node: 0 };
  const shown = async () => [
    (await rounds.frame({ round: 3, output: 0, row: null })).tree,
    await splits.view({ address }),
  ];
  const plain = await train({});
  const alone = await shown();
  const average = await train({ folds: 5 });
  expect(await shown()).toEqual(alone);
  expect(average).toMatchObject({ id: lastId, start: plain.start, members: { outOfFold: true } });
  expect(average.history.train).toHaveLength(average.roundCount + 1);
  expect(average.roundsInUse).toBeGreaterThan(3 * average.roundCount);
  const { parts } = (await evaluate.evaluation({})).evaluation;
  expect(parts.map(({ name, rows }) => `${name} ${rows}`)).toEqual(['train 200', 'validation 200']);
});

test('Stop while the other folds train keeps the first member', async () => {
  const onUpdate = ({ averaged }) => averaged === 0 && void training.stop();
  const run = await train({ folds: 20, rounds: 300, patience: 0 }, { onUpdate });
  expect(run).toMatchObject({ id: lastId - 1, status: 'stopped', roundCount: 300 });
  expect(run.members).toBeUndefined();
});

test('ranges follow the rounds in use', async () => {
  await train({ test: 0.2 });
  const late = await evaluate.coverage({ part: 'test' });
  await training.adjust({ roundsInUse: 1 });
  expect((await evaluate.coverage({ part: 'test' })).medianWidth).toBeGreaterThan(1.3 * late.medianWidth);
  expect(readModel(await (await models.save()).text()).ranges).toMatchObject({ rounds: 1, rows: 40 });
});

test.each([1, 3])('a refit of %i folds is the same model as the library makes, with its ranges', async (folds) => {
  const settings = { rounds: 12, learningRate: 0.3, folds };
  await train(settings);
  const request = { problem, recipe: 'standard', settings: { ...settings, validation: 0 } };
  await training.train({ id: ++lastId, averageId: ++lastId, request, carried: { refit: true } });
  const onPage = readModel(await (await models.save()).text());
  const table = await library.readTable(new File([['x,z,y', ...lines].join('\n')], 'rows.csv'));
  const refitted = await library.train(table, { target: 'y', features: problem.features, settings, refit: true });
  const { start, rounds, members, ranges } = readModel(library.saveModel(refitted));
  expect(ranges.rows).toBe(folds > 1 ? 200 : 40);
  expect([onPage.start, onPage.rounds, onPage.members, onPage.ranges]).toEqual([start, rounds, members, ranges]);
});
