import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { lossOf, recipeNames, recipes } from '../recipes';
import { createLoss, losses, lossesFor, lossNames, shownLoss } from '.';

const pairs = recipeNames.flatMap((recipe) => Object.keys(recipes[recipe].losses).map((loss) => ({ recipe, loss })));
const score = fc.double({ min: -3, max: 3, noNaN: true });
const targets = {
  regression: fc.integer({ min: 1, max: 40 }).map((tenths) => tenths / 10 + 0.0123),
  binary: fc.nat(1),
  multiclass: fc.nat(2),
};

describe.each(pairs)('the $loss loss of the $recipe recipe', (choice) => {
  const loss = lossOf(choice);
  const { task } = losses[choice.loss];
  const outputs = task === 'multiclass' ? 3 : 1;
  const forRows = (law) =>
    fc.assert(fc.property(targets[task], fc.array(score, { minLength: outputs, maxLength: outputs }), law), {
      seed: 1,
    });
  const slope = (of, [first, ...rest]) => (of([first + 1e-6, ...rest]) - of([first - 1e-6, ...rest])) / 2e-6;

  test('its residual is the negative gradient, by finite differences', () => {
    forRows((y, scores) => {
      const gradient = slope((moved) => loss.value(y, moved), scores);
      expect(-loss.residual(y, scores, 0) * loss.gradientFactor).toBeCloseTo(gradient, 4);
    });
  });

  test('its Hessian is 1 or the curvature, which softmax doubles', () => {
    forRows((y, scores) => {
      const curvature = -slope((moved) => loss.residual(y, moved, 0), scores) * (outputs > 1 ? 2 : 1);
      expect(loss.hessian(y, scores, 0)).toBeCloseTo(loss.unitHessian ? 1 : curvature, 4);
    });
  });
});

test.each(lossNames)('no other constant has a lower %s loss than the start', async (name) => {
  const { model, data } = await trainOn(randomCells({ rows: 101, loss: name, weighted: true }), { loss: name });
  const loss = lossOf(model);
  const total = (scores) => data.target.reduce((sum, y, row) => sum + data.weights[row] * loss.value(y, scores), 0);
  const [first, ...rest] = model.start;
  for (const step of [-0.01, 0.01]) expect(total([first + step, ...rest])).toBeGreaterThan(total(model.start));
});

test.each(['poisson', 'gamma'])('a %s leaf far from its rows is clipped to a step of 2', async (loss) => {
  // The mean is 11. The large row's Newton step is (1001 - 11) / 11 = 90 for Poisson; the others' is 1 - 11 for gamma.
  const cells = { x: Array.from({ length: 100 }, (_, row) => Number(row === 0)) };
  const { model } = await trainOn({ ...cells, y: cells.x.map((x) => 1 + 1000 * x) }, { loss, rounds: 1, l2: 0 });
  const [{ value, left, right }] = model.rounds[0];
  expect(loss === 'poisson' ? value[right[0]] : value[left[0]]).toBe(loss === 'poisson' ? 2 : -2);
});

test('a parameter takes the given value, or else its default', () => {
  const tilted = {
    parameters: { tilt: 0.5 },
    formulas: ({ tilt }) => ({ link: 'identity', residual: (y, [fit]) => (y > fit ? tilt : tilt - 1) }),
  };
  expect(createLoss(tilted).residual(1, [0])).toBe(0.5);
  expect(createLoss(tilted, { tilt: 0.9, maxDepth: 3 }).residual(1, [0])).toBe(0.9);
});

test('each task has its default first, and squared error is shown by its root', () => {
  expect([0, 2, 5].map((classes) => lossesFor(classes)[0])).toEqual(['squared', 'logistic', 'softmax']);
  const shown = (loss) => shownLoss(lossOf({ recipe: 'standard', loss })).from(9);
  expect([shown('squared'), shown('absolute')]).toEqual([3, 9]);
});
