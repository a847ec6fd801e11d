import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { installThreads } from '../../node/threads';
import { firstCopies } from '../data/features/copies';
import { datasetFor, isTrainingData } from '../data/features/dataset';
import { suggestProblem } from '../data/roles/roles';
import { readTable } from '../data/table/read';
import { SparseValues } from '../data/table/sparse';
import { compacted, packTable, unpackTable } from '../data/table/sparseColumn';
import { predictScores } from '../model/predict';
import { normal, seededRandom } from '../random';
import { createInspector } from './inspector';
import { sparseFeatures } from './sparseBins';
import { trainModel } from './train';

installThreads();

function sourceOf(text) {
  const blob = new Blob([text]);
  return { name: 'sparse.libsvm', size: blob.size, stream: () => blob.stream() };
}

/** Two filled columns, then sparse ones: signed numbers, small counts and flags in turn. */
function libsvm({ rows, width, share, classes = 0, seed = 1 }) {
  const random = seededRandom(seed);
  const draws = [() => normal(random).toFixed(4), () => 1 + Math.floor(4 * random()), () => 1];
  const lines = Array.from({ length: rows }, () => {
    const items = [
      [1, normal(random).toFixed(3)],
      [2, 1 + Math.floor(3 * random())],
    ];
    const gap = () => 1 + Math.floor(Math.log(1 - random()) / Math.log(1 - share));
    for (let index = 2 + gap(); index <= width; index += gap())
      if (index % 3 < 2 || random() < 0.2) items.push([index, draws[index % 3]()]);
    const y = items.reduce(
      (sum, [index, value]) => sum + (index === 1 ? 0.4 : (index % 5) - 2) * value,
      normal(random),
    );
    return `${classes ? Math.abs(Math.round(y / 3)) % classes : y.toFixed(3)} ${items.map((item) => item.join(':')).join(' ')}`;
  });
  return `${lines.join('\n')}\n`;
}

const denseTwin = (table) => ({ ...table, columns: table.columns.map((column) => ({ ...column })) });

describe('a sparse table gives the model of its dense twin, to the bit', () => {
  const exact = { rowFraction: 1, featureFraction: 1, validation: 0 };
  test.each([
    ['the defaults', {}, {}],
    ['no sampling', {}, exact],
    ['long runs, which are tried in blocks', { rows: 6000, share: 0.07, classes: 2 }, exact],
    ['few bins', {}, { maxBins: 8, minLeafRows: 1, maxDepth: 9 }],
    ['leaf-wise growth', {}, { maxLeaves: 20 }],
    ['three classes', { classes: 3 }, { rounds: 3 }],
    ['monotone rules', { monotone: ['feature_2', 'feature_5', 'feature_8'] }, exact],
    ['counted rows', { weight: 'feature_1' }, { countWeights: true, maxBins: 16 }],
    ['three threads', { rows: 6500, threads: 3 }, { maxBins: 32 }],
    ['more rows than the quantiles take', { rows: 70_000, width: 70, share: 0.02 }, { ...exact, rounds: 1 }],
  ])('%s', async (_, { classes, monotone, weight, threads, ...shape }, settings) => {
    const table = await readTable(sourceOf(libsvm({ rows: 1500, width: 110, share: 0.05, classes, ...shape })));
    const suggested = suggestProblem(table, 'label');
    const problem = {
      ...suggested,
      features: suggested.features.filter((name) => name !== weight),
      weight,
      monotone: monotone?.map((column) => ({ column, direction: 'up' })),
    };
    const request = { problem, recipe: 'standard', settings: { rounds: 6, minLeafRows: 5, ...settings }, threads };
    const { model, data } = await trainModel(table, request);
    const twin = await trainModel(denseTwin(table), { ...request, threads: 1 });
    const kept = sparseFeatures(data);
    expect(sparseFeatures(twin.data)).toEqual([]);
    const nodes = model.rounds.flat().flatMap((tree) => tree.feature);
    expect(nodes.filter((feature) => kept[feature]).length).toBeGreaterThan(4);
    expect(model).toEqual(twin.model);
    expect(predictScores(model, data.matrix)).toEqual(predictScores(twin.model, twin.data.matrix));

    const tree = model.rounds.at(-1)[0];
    const evidence = async (subject) => {
      const inspector = await createInspector(model, subject);
      const shown = [1, tree.feature.length - 1].map((node) =>
        inspector.evidence({ round: model.rounds.length, output: 0, node }),
      );
      inspector.dispose();
      return JSON.stringify(shown.map(({ sums, features }) => [sums, features]));
    };
    if (!shape.rows) expect(await evidence(data)).toBe(await evidence(twin.data));
  });
});

test.each(['standard', 'spark'])(
  'a CSV of mostly zeros is held sparse, and gives the same %s model',
  async (recipe) => {
    const twin = denseTwin(await readTable(sourceOf(libsvm({ rows: 600, width: 90, share: 0.05 }))));
    twin.reading.format = 'csv';
    twin.columns[5].values = twin.columns[5].values.with(3, Number.NaN);
    const table = compacted(twin);
    expect(table.columns.flatMap(({ name, sparse }) => (sparse ? [] : name))).toEqual([
      'label',
      'feature_0',
      'feature_1',
      'feature_4',
    ]);
    expect(denseTwin(table)).toEqual(twin);
    const settings = { rounds: 3, ...(recipe === 'spark' && { maxCategories: 3, scaler: 'standard' }) };
    const trained = (each) => trainModel(each, { problem: suggestProblem(each, 'label'), recipe, settings });
    expect((await trained(table)).model).toEqual((await trained(twin)).model);
  },
);

test('a table wider than any CSV trains, and its model knows the file again', async () => {
  const text = libsvm({ rows: 300, width: 12_000, share: 0.001 });
  const table = unpackTable(structuredClone(packTable(await readTable(sourceOf(text)))));
  expect(table.columns.filter(({ sparse }) => sparse instanceof SparseValues).length).toBeGreaterThan(11_900);
  const { model } = await trainModel(table, {
    problem: suggestProblem(table, 'label'),
    recipe: 'standard',
    settings: { rounds: 2 },
  });
  const changed = await readTable(sourceOf(text.replace(/(\d{4}):1\b/, '$1:7')));
  expect([table, changed].map((each) => isTrainingData(datasetFor(model, each)))).toEqual([true, false]);
});

test('copies of a row are the same in sparse and in dense columns', () => {
  const column = fc.array(fc.constantFrom(0, 0, 0, 1, 2, -1), { minLength: 30, maxLength: 30 });
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 4 }), (columns) => {
      const rows = Int32Array.from(columns[0].keys());
      const held = columns.map(
        (values) =>
          new SparseValues(
            30,
            rows.filter((row) => values[row] !== 0),
            Float64Array.from(values.filter(Boolean)),
          ),
      );
      const keys = Array.from(rows, (row) => columns.map((values) => values[row]).join());
      expect([...firstCopies(held, rows).first]).toEqual(keys.map((key) => keys.indexOf(key)));
    }),
    { seed: 1 },
  );
});
