// Each kernel beside its plain twin. The search has its twin in boosting/standard/laws.test.ts, and prediction in
// model/predict.test.ts.
import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { prepareDataset } from '../data/features/dataset';
import { pathOf } from '../model/predict';
import { normal, seededRandom } from '../random';
import { lossUnder } from '../recipes';
import { layOutRows } from '../training/layout';
import { Partition } from '../training/partition';
import { edgeFinder, edgeFinderBytes } from '../training/standard/edges';
import { Gradients } from '../training/standard/gradients';
import { Histograms } from '../training/standard/histograms';
import { standardTrainer } from '../training/standard/trainer';
import { NodeJob, sortCounts } from './generated/bindings';
import { Workspace } from './workspace';

const random = seededRandom(1);
const column = (length, value) => Array.from({ length }, (_, row) => value(row));
const sum = (values) => values.reduce((total, value) => total + value, 0);

async function layOut(cells, overrides) {
  const { data, settings } = prepareDataset(tableOf(cells), requestFor(cells, overrides));
  const setup = { data, settings, loss: lossUnder('standard', settings), outputs: settings.loss === 'softmax' ? 3 : 1 };
  return { data, setup, rows: await layOutRows(standardTrainer, setup, 1) };
}

/** Much quicker than `toEqual` on long arrays. */
function expectSame(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(actual.findIndex((value, index) => value !== expected[index])).toBe(-1);
}

const numberKinds = {
  normal: () => normal(random),
  times: () => 1.7e12 + Math.floor(random() * 1e5),
  'clusters far apart': () => (random() < 0.5 ? -1e300 : 1e-9) * (1 + Math.floor(random() * 999) * 2 ** -50),
  'mostly zero': () => (random() < 0.8 ? 0 : random()),
  few: () => Math.floor(random() * 5) * (random() < 0.5 ? -1 : 1),
};

describe.each(Object.entries(numberKinds))('numbers that are %s', (_, draw) => {
  test.each([0, 1, 60, 3000])('sortNumbers sorts %i', (count) => {
    const workspace = Workspace.open(1e5);
    const values = workspace.copy(Float64Array, column(count, draw));
    const expected = values.toSorted();
    const [spare, counts] = [workspace.reserve(Float64Array, count), workspace.reserve(Int32Array, sortCounts)];
    workspace.kernels.sortNumbers(values.byteOffset, count, spare.byteOffset, counts.byteOffset);
    expectSame(values, expected);
    workspace.release();
  });

  test.each([2, 16, 255])('get at most %i bins, none empty, and one for each value if that is enough', (maxBins) => {
    const workspace = Workspace.open(edgeFinderBytes + 1e5);
    const numbers = column(2000, draw);
    const edges = edgeFinder(workspace, { maxBins, rows: numbers.length + 1 })(
      workspace.copy(Float64Array, [...numbers, Number.NaN]),
    );
    const filled = new Set(numbers.map((value) => edges.filter((edge) => edge < value).length));
    const distinct = new Set(numbers).size;
    expect(filled.size).toBe(edges.length + 1);
    expect(filled.size).toBeLessThanOrEqual(Math.min(distinct, maxBins));
    expect(filled.size).toBeGreaterThanOrEqual(distinct <= maxBins ? distinct : 0.9 * maxBins);
    workspace.release();
  });
});

test('findCentre gives each node the median of its rows, repeated by their weights', async () => {
  for (const count of [2, 3, 4, 9, 40, 900]) {
    const cells = {
      x: column(count, (row) => row % 200),
      y: column(count, () => Math.floor(random() * count)),
      weight: column(count, (row) => (row === 0 ? 1 : Math.floor(random() * 3))),
    };
    const { model, data } = await trainOn(cells, { loss: 'absolute', rounds: 1, maxDepth: 12 });
    const [[tree]] = model.rounds;
    const repeated = cells.weight
      .flatMap((weight, row) => column(weight, () => row))
      .sort((a, b) => cells.y[a] - cells.y[b]);
    const targets = tree.value.map(() => []);
    for (const row of repeated) for (const node of pathOf(tree, data.matrix, row)) targets[node].push(cells.y[row]);
    const medians = targets.map((sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2);
    expect(model.start).toEqual([medians[0]]);
    expect(tree.value).toEqual(medians.map((median) => median - medians[0]));
  }
});

test('gatherValues, binValues and binCodes give each row its bin', async () => {
  const cells = { ...randomCells({ rows: 9001 }), wide: column(9001, (row) => (row % 7 ? `w${row % 300}` : null)) };
  const { data, rows } = await layOut(cells, { validation: 0.3, maxBins: 37 });
  for (const [feature, { column: bins, edges, valueBins, hasMissing }] of rows.features.entries()) {
    const expected = Array.from(rows.tableRows, (row) => {
      const value = data.matrix.columns[feature][row];
      if (Number.isNaN(value)) return valueBins;
      return edges ? edges.reduce((below, edge) => below + Number(edge < value), 0) : value;
    });
    expectSame(bins, expected);
    expect(hasMissing).toBe(expected.includes(valueBins));
  }
  rows.workspace.release();
});

test.each([
  { trainCount: 3, validationCount: 0, shards: 1, sampled: false },
  { trainCount: 2777, validationCount: 1301, shards: 3, sampled: true },
  { trainCount: 66_001, validationCount: 5, shards: 1, sampled: false },
])('resetRows, splitRows and addLeaves follow a filter: %o', ({ sampled, ...shape }) => {
  const count = shape.trainCount + shape.validationCount;
  const workspace = Workspace.open(2e6);
  const below = (limit) => column(count, () => Math.floor(random() * limit));
  const numbers = workspace.copy(Uint8Array, below(5));
  const codes = workspace.copy(Uint16Array, below(301));
  const features = [
    { column: numbers, edges: Float64Array.of(10, 20, 30), valueBins: 4 },
    { column: codes, edges: undefined, valueBins: 300 },
  ];
  const shown = sampled ? workspace.copy(Uint8Array, below(2)) : undefined;
  const leftCodes = column(100, (index) => 3 * index);
  const partition = new Partition(workspace, features, { ...shape, maxNodes: 5 });
  partition.reset(shown);
  partition.queueSplit(0, { feature: 0, threshold: 20, leftCodes: null, missingGoesLeft: true }, 1, 2);
  partition.queueSplit(2, { feature: 1, threshold: 0, leftCodes, missingGoesLeft: false }, 3, 4);
  partition.flush();
  const scores = workspace.reserve(Float64Array, count).fill(0.5);
  partition.addSteps([1, 3, 4], [1, 3, 4], scores);

  const leaves = column(count, (row) => {
    if (numbers[row] <= 1 || numbers[row] === 4) return 1;
    return codes[row] % 3 === 0 && codes[row] < 300 ? 3 : 4;
  });
  expectSame(
    scores,
    leaves.map((leaf) => leaf + 0.5),
  );
  const positions = column(shape.trainCount, (row) => row).filter((row) => !shown || shown[row]);
  for (const leaf of [1, 3, 4]) {
    expectSame(
      partition.shownPositions(leaf),
      positions.filter((row) => leaves[row] === leaf),
    );
  }
  workspace.release();
});

/** The whole numbers of the pairs that start at `pointer`. */
function readPairs(rows, pointer, count, rowShift) {
  const lanes = new BigInt64Array(rows.target.buffer, pointer, 2 * count);
  return column(count, (index) => ({
    residuals: Number(lanes[2 * index]),
    hessians: Number(BigInt.asUintN(rowShift, lanes[2 * index + 1])),
    rows: Number(BigInt.asUintN(64, lanes[2 * index + 1]) >> BigInt(rowShift)),
  }));
}

describe.each([false, true])('with weights %s', (weighted) => {
  test.each(lossNames)('its kernel, softmaxPairs and drawRows follow the %s loss', async (name) => {
    const cells = randomCells({ rows: 1403, loss: name, weighted });
    const { setup, rows } = await layOut(cells, { loss: name, validation: 0.2, rowFraction: weighted ? 0.5 : 1 });
    const { target, weights, trainCount } = rows;
    const spread = ['logistic', 'softmax'].includes(name) ? 20 : 1;
    for (const scores of rows.scores) scores.set(scores.map(() => spread * normal(random)));
    const { loss } = setup;
    const scoresAt = (row) => rows.scores.map((scores) => scores[row]);
    const weightAt = (row) => weights?.[row] ?? 1;
    const mean = (begin, end) =>
      sum(column(end - begin, (at) => weightAt(begin + at) * loss.value(target[begin + at], scoresAt(begin + at)))) /
      sum(column(end - begin, (at) => weightAt(begin + at)));

    const gradients = new Gradients(setup, rows);
    const measured = gradients.measure();
    expect(measured.train).toBeCloseTo(mean(0, trainCount), 11);
    expect(measured.validation).toBeCloseTo(mean(trainCount, target.length), 11);
    for (const output of rows.scores.keys()) {
      const { residualScale, hessianScale, total } = gradients.quantise(1, output);
      const pairs = readPairs(rows, gradients.pairs, trainCount, gradients.rowShift);
      const errors = pairs.flatMap(({ residuals, hessians }, row) => [
        residuals / residualScale - weightAt(row) * loss.residual(target[row], scoresAt(row), output),
        hessians / hessianScale - weightAt(row) * loss.hessian(target[row], scoresAt(row), output),
      ]);
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-10);
      const shown = pairs.filter((_, row) => !gradients.shown || gradients.shown[row]);
      for (const key of ['rows', 'residuals', 'hessians']) expect(total[key]).toBe(sum(shown.map((pair) => pair[key])));
      expect(shown.length / trainCount).toBeCloseTo(weighted ? 0.45 : 1, 1);
    }
    rows.workspace.release();
  });
});

test.each([
  ['one lane', { rows: 300 }, 1],
  ['seven lanes', { rows: 300, copies: 2 }, 7],
  ['several panels', { rows: 700, copies: 16 }, 99],
  ['shared lanes and a wide category, in sweeps', { rows: 66_001 }, 99],
])('packLanes and buildHistograms add up each bin: %s', async (_, shape, featureCount) => {
  const cells = { ...randomCells(shape), wide: column(shape.rows, (row) => `w${row % 290}`) };
  const { setup, rows } = await layOut(cells, {});
  const { workspace, partition, trainCount } = rows;
  const gradients = new Gradients(setup, rows);
  gradients.measure();
  gradients.quantise(1, 0);
  const ranked = [...rows.features.keys()].slice(0, featureCount);
  const histograms = new Histograms(setup, rows, gradients.pairs, ranked);
  const pairs = readPairs(rows, gradients.pairs, trainCount, gradients.rowShift);
  const histogram = histograms.parts.take();
  const job = workspace.record(NodeJob, { parts: histogram });
  partition.reset();
  // The root's rows lie side by side; its child's must be gathered.
  for (const node of [0, 1]) {
    job.node = node;
    workspace.run('buildHistograms', 1, histograms.plan.pointer, job.pointer, 1);
    const positions = partition.shownPositions(node);
    for (const [feature, { bins, offset }] of histograms.layouts.entries()) {
      const expected = column(bins, () => ({ residuals: 0, hessians: 0, rows: 0 }));
      for (const row of positions) {
        const bin = expected[rows.features[feature].column[row]];
        bin.residuals += pairs[row].residuals;
        bin.hessians += pairs[row].hessians;
        bin.rows++;
      }
      const actual = readPairs(rows, histogram + offset, bins, gradients.rowShift);
      expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
    }
    partition.queueSplit(0, { feature: 0, threshold: 0, leftCodes: null, missingGoesLeft: false }, 1, 2);
    partition.flush();
  }
  workspace.release();
});
