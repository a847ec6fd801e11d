import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { predictScores } from '../model/predict';
import { createInspector } from '../training/inspector';
import { trainModel } from '../training/train';
import { dotAxis, placeOn, robustExtent } from './dotAxis';
import { gainImportance, splitCounts } from './importance';
import { AllRows } from './residualHistogram';
import { DotSample } from './roundDots';
import { rowPathOf } from './rowPath';
import { ScoreTrack } from './scoreTrack';
import { splitView } from './splitView';
import { outlineOf } from './treeOutline';

const pause = async () => {};
const sum = (values) => [...values].reduce((total, value) => total + value, 0);

const cases = [
  ...lossNames.map((loss) => ['standard', loss]),
  ...['squared', 'absolute', 'logistic'].map((loss) => ['spark', loss]),
];

function train(recipe, loss, { weighted = false, ...more } = {}) {
  const cells = randomCells({ rows: 240, loss, weighted });
  const settings = { loss, rounds: 3, maxDepth: 3, validation: 0.2, maxBins: 64, ...more };
  return trainModel(tableOf(cells), {
    ...requestFor(cells, settings),
    ...(recipe === 'spark' && { recipe, settings }),
  });
}

describe.each(cases)('%s recipe, %s loss', (recipe, loss) => {
  test('the best cut that is shown is the one that trained each node', async () => {
    const { model, data } = await train(recipe, loss, { weighted: true, rowFraction: 0.8 });
    const inspector = await createInspector(model, data);
    let splits = 0;
    for (const [index, trees] of model.rounds.entries()) {
      for (const [output, tree] of trees.entries()) {
        for (const [node, feature] of tree.feature.entries()) {
          const address = { round: index + 1, output, node };
          const { shown, ranking, sums } = splitView({ model, data }, address, inspector.evidence(address));
          expect(sums.rows).toBe(tree.rows[node]);
          if (feature < 0) continue;
          const best = shown.cuts[shown.best];
          expect([shown.axis.feature, best.gain, ranking[0].gain]).toEqual([feature, tree.gain[node], tree.gain[node]]);
          expect(best.left.rows).toBe(tree.rows[tree.left[node]]);
          // Every dot with a value is drawn on the side of the cut that the tree sends it to.
          const column = data.matrix.columns[feature];
          const misplaced = shown.dots.rows.filter((row, dot) => {
            const left = tree.leftCodes[node]?.includes(column[row]) ?? column[row] <= tree.threshold[node];
            const drawnLeft = shown.dots.places[dot] <= best.at;
            return !Number.isNaN(column[row]) && tree.threshold[node] < Number.MAX_VALUE && left !== drawnLeft;
          });
          expect([...misplaced]).toEqual([]);
          splits++;
        }
      }
    }
    inspector.dispose();
    expect(splits).toBeGreaterThan(8);
  });

  test('the dots hold the residuals that each leaf was trained on', async () => {
    const { model, data } = await train(recipe, loss);
    const output = model.start.length - 1;
    const sample = new DotSample(model, data);
    for (const round of [3, 1, 2]) {
      const { before, leaf, residualDomain } = await sample.at(round, output, 0, pause);
      const tree = model.rounds[round - 1][output];
      for (const node of new Set(leaf)) {
        const own = before.residual.filter((_, dot) => leaf[dot] === node);
        expect(own.length).toBe(tree.rows[node]);
        // Training rounds each residual to a fixed-point number.
        expect(sum(own)).toBeCloseTo(tree.sumResiduals[node], 2);
      }
      const { counts, from, width } = await new AllRows(model, data).histogram(
        round - 1,
        output,
        residualDomain,
        pause,
      );
      expect(counts).toEqual(before.histogram.counts);
      expect(sum(counts.slice(0, Math.round(-from / width)))).toBe(before.residual.filter((value) => value < 0).length);
    }
  });

  test("a row's steps add up to its prediction, and the slope is that of its loss", async () => {
    const { model, data } = await train(recipe, loss);
    const output = model.start.length - 1;
    const scores = predictScores(model, data.matrix, { rounds: 3 });
    for (const row of [data.split.train[5], data.split.validation[5]]) {
      const { steps, before, curve } = rowPathOf(model, data, row, 3, output);
      expect(steps.reduce((total, step) => total + step, model.start[output])).toBe(
        scores[row * model.start.length + output],
      );
      const next = curve.points.findIndex(([score]) => score > before.scores[output]);
      const chord = (at) =>
        (curve.points[at][1] - curve.points[at - 1][1]) / (curve.points[at][0] - curve.points[at - 1][0]);
      // Every loss is convex, so its slope lies between those of the chords on either side.
      expect(curve.slope).toBeGreaterThanOrEqual(chord(next - 1) - 1e-9);
      expect(curve.slope).toBeLessThanOrEqual(chord(next + 1) + 1e-9);
    }
  });
});

test('scores equal the predictor to the bit, in any order of rounds and with few checkpoints', async () => {
  const { model, data } = await train('standard', 'softmax', { rounds: 40, maxDepth: 2 });
  const rows = data.split.validation;
  const track = new ScoreTrack(model, data.matrix, rows, 3);
  for (const rounds of [40, 0, 17, 16, 33, 1, 39, 40]) {
    expect(await track.scoresAfter(rounds, pause)).toEqual(predictScores(model, data.matrix, { rows, rounds }));
  }
});

test('a sample of a larger table stands for its own rows', async () => {
  const cells = randomCells({ rows: 5600 });
  const { model, data } = await trainOn(cells, { rounds: 2 });
  const { rows, after, actual } = await new DotSample(model, data).at(2, 0, null, pause);
  expect(rows.length).toBe(5000);
  expect(after.predicted).toEqual(predictScores(model, data.matrix, { rows, rounds: 2 }));
  expect(actual).toEqual(Float64Array.from(rows, (row) => cells.y[row]));
});

test('importance and the outline of a tree worked by hand', async () => {
  // a parts 0, 2 from 10, 12 and gains 100; b then gains 2 on each side.
  const cells = { a: [0, 0, 1, 1], b: [0, 1, 0, 1], c: [5, 5, 5, 5], y: [0, 2, 10, 12] };
  const { model } = await trainOn(cells, { rounds: 1, l2: 0 });
  expect(gainImportance(model, 1)).toEqual([100 / 104, 4 / 104, 0]);
  expect(gainImportance(model, 0)).toEqual([0, 0, 0]);
  expect(splitCounts(model, 1)).toEqual([1, 2, 0]);
  expect(outlineOf(model.rounds[0][0])).toEqual([-6, -4, 4, 6].map((value) => [0.25, value]));
});

test('an axis leaves out a far outlier, and has places for blanks and rare levels', () => {
  expect(robustExtent([...Array(999).keys(), 1e9])[1]).toBeLessThan(2000);
  const codes = Float64Array.from({ length: 200 }, (_, row) => (row === 0 ? Number.NaN : row % 20));
  const axis = dotAxis({ features: [{ levels: [] }] }, 0, codes);
  expect([axis.bands.length, axis.othersAt, axis.blankAt]).toEqual([11, 11, 12]);
  expect([1, 19, Number.NaN].map((code) => Math.abs(Math.round(placeOn(axis, code, 7))))).toEqual([0, 11, 12]);
});
