import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { createInspector } from '../training/inspector';
import { trainModel } from '../training/train';
import { lossOf, recipeNames, recipes } from '.';
import { gainTerms, leafTerms } from './working';

const choices = recipeNames.flatMap((recipe) => Object.keys(recipes[recipe].losses).map((loss) => [recipe, loss]));

const sumsOf = ({ rows, sumResiduals, sumHessians, value }, node) => ({
  rows: rows[node],
  sumResiduals: sumResiduals[node],
  sumHessians: sumHessians[node],
  value: value[node],
});

/** The arithmetic that a reader does with the terms on screen. */
function total({ form, left, right, whole, shares, gap, categoryPenalty }) {
  if (form === 'means') return shares[0] * shares[1] * gap ** 2;
  if (form === 'variances') return whole - shares[0] * left - shares[1] * right;
  const score = ({ sumResiduals, sumHessians, l2 }) => sumResiduals ** 2 / (sumHessians + l2);
  return score(left) + score(right) - score(whole) - categoryPenalty;
}

test.each(choices)('the terms of %s, %s add up to the trained gains and leaves', async (recipe, loss) => {
  const cells = randomCells({ rows: 200, loss, weighted: true });
  const own = { standard: { l2: 3, categoryPenalty: 0.5 }, spark: { maxBins: 64 } }[recipe];
  const settings = { loss, rounds: 2, maxDepth: 3, validation: 0, ...own };
  const request = requestFor(cells, settings);
  const { model, data } = await trainModel(
    tableOf(cells),
    recipe === 'spark' ? { ...request, recipe, settings } : request,
  );
  const trained = { recipe, loss, settings };
  const inspector = await createInspector(model, data);
  const tree = model.rounds[1][0];
  expect(tree.feature.length).toBeGreaterThan(3);
  for (const [node, feature] of tree.feature.entries()) {
    if (feature < 0) {
      const { quotient, clipped } = leafTerms(trained, sumsOf(tree, node));
      if (quotient && !clipped)
        expect(quotient.sumResiduals / (quotient.sumHessians + quotient.l2)).toBeCloseTo(tree.value[node], 8);
      continue;
    }
    const { sums, features } = inspector.evidence({ round: 2, output: 0, node });
    const { cuts, best, penalty = 0 } = features[feature];
    const recorded = {
      left: sumsOf(tree, tree.left[node]),
      right: sumsOf(tree, tree.right[node]),
      gain: tree.gain[node],
    };
    for (const terms of [gainTerms(trained, sums, cuts[best]), gainTerms(trained, sumsOf(tree, node), recorded)]) {
      expect(total(terms)).toBeCloseTo(tree.gain[node], 6);
      expect(terms.categoryPenalty ?? 0).toBeCloseTo(penalty, 6);
    }
  }
  inspector.dispose();
});

test('a leaf says so when it was clipped', async () => {
  // The mean is 10, so the Newton steps are −90 / 90 and 90 / 10.
  const cells = { x: [...Array(9).fill(0), 1], y: [...Array(9).fill(0), 100] };
  const { model } = await trainOn(cells, { loss: 'poisson', l2: 0 });
  const [[tree]] = model.rounds;
  const trained = { recipe: 'standard', loss: 'poisson', settings: { l2: 0 } };
  expect([1, 2].map((node) => leafTerms(trained, sumsOf(tree, node)).clipped)).toEqual([false, true]);
  expect(tree.value[2]).toBe(2);
});

test.each(choices)('what %s, %s says of its residual and value is true', (recipe, name) => {
  const loss = lossOf({ recipe, loss: name });
  const scores = [0.3, -0.2, 0.9];
  const error = 1 - loss.respond(scores)[loss.respond(scores).length > 1 ? 1 : 0];
  const multiple = loss.residual(1, scores, 1) / error;
  if (typeof loss.residualReading === 'number') expect(multiple).toBeCloseTo(loss.residualReading, 10);
  else expect(loss.residualReading('too low')).toContain('too low');
  if (loss.errorPower) expect(loss.value(1, scores)).toBeCloseTo(error ** loss.errorPower, 10);
});
