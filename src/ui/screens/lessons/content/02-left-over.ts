import type { Lesson } from '../types';

const wave = {
  rows: { sandbox: 'wave' },
  settings: { rounds: 40, learningRate: 1 },
  select: { feature: 'x', row: undefined },
} as const;

export const lesson: Lesson = {
  id: 'left-over',
  kind: 'lesson',
  title: 'Fitting what is left over',
  summary: 'Each tree mends the mistakes of those before it.',
  rows: { sandbox: 'flats' },
  settings: { rounds: 2, learningRate: 1, maxDepth: 1 },
  select: { feature: 'size', row: 5 },
  show: ['fit', 'tree'],
  cards: [
    {
      title: 'One tree leaves mistakes',
      light: 'fit',
      text: [
        'Back to the tree with one question. It moves flat {row} from {before} to {after}, but the rent is {actual}.',
        'Compare **rent** with **after** in each line. Every flat with a balcony is still predicted too low, and every other too high.',
        'Instead of making this tree bigger, we leave it alone and grow a second one.',
      ],
    },
    {
      title: 'The second tree learns the misses',
      select: { round: 2 },
      light: 'tree',
      text: [
        'Tree 2 is not asked to predict rents. Its target is the **residual** column: what tree 1 left over. For flat {row} that is {residual:+}.',
        'Its best question is about the {feature}, with leaves of {leftValue:+} for {leftLevels} and {rightValue:+} for {rightLevels}. The error falls from {errorBefore} to {error}.',
        'Find the residuals, grow a tree on them, add it: that is one [round] of [boosting].',
      ],
      claims: [['feature', 'is', 'balcony']],
    },
    {
      title: 'A prediction is a sum',
      select: { round: 2 },
      show: ['tree', 'row'],
      light: 'row',
      text: [
        '$\\text{prediction} = \\text{start} + \\text{tree}_1 + \\text{tree}_2$',
        'The chart follows flat {row} from the start, {start}, through one leaf of each tree, to {after}. Press a bar to open its tree.',
        'If the leaves of a model ever seem not to add up, look for the start. It belongs to no tree.',
      ],
    },
    {
      title: 'One round in slow motion',
      ...wave,
      select: { ...wave.select, round: 2, step: 0 },
      show: ['transport', 'narration', 'steps', 'fit', 'residuals', 'tree'],
      light: 'transport',
      text: [
        'Now points on a wave; ignore the hollow ones until lesson 3. The line is what the model predicts so far, and the residuals are how far each point lies above or below it.',
        'Press **Next split** a few times. The tree finds its cut, fills in its leaves, and is added. Watch the residuals move toward 0.',
      ],
    },
    {
      title: 'Steps make a curve',
      ...wave,
      show: ['transport', 'filmstrip', 'fit', 'residuals'],
      light: 'fit',
      follow: ['round'],
      text: [
        'Each of these trees is a [stump]: it adds a single step. Press **Play**, or **Next round**, and see the steps pile up into a wave.',
        'Notice that the line is flat at both ends. Beyond its data, a tree only repeats its last leaf.',
      ],
      challenge: {
        goals: [
          {
            text: 'Stop at the first round whose training error is below 0.7. At round {round} it is {error}.',
            checks: [
              ['error', '<', 0.7],
              ['errorBefore', '>=', 0.7],
            ],
          },
        ],
        hint: 'If the error is below 0.7 and there is no tick, you have gone too far. Press **Previous round**.',
        solution: { round: 7 },
        moral: 'No stump looks like a wave, yet {round} of them together do.',
      },
    },
  ],
};
