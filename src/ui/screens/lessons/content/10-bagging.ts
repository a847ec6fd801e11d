import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'bagging',
  kind: 'lesson',
  title: 'Bagging against boosting',
  summary: 'Two ways to use many trees, and what boosting borrows from the other.',
  rows: { sample: 'concrete' },
  settings: { rounds: 40, learningRate: 0.3, maxDepth: 2 },
  select: { round: 40 },
  show: ['transport', 'tree', 'loss'],
  cards: [
    {
      title: 'A crowd, or a relay',
      exhibit: 'bagging',
      text: [
        'How strong will this concrete be? [Bagging|bagging], the idea behind random forests, gives every tree the same job, on its own random draw of rows (here, half). Then it averages their answers.',
        'Small bagged trees all make much the same mistakes, and an average keeps those. In boosting, as on the screen, each tree works on what the others missed.',
      ],
      claims: [['settings.maxDepth', '<=', 3]],
    },
    {
      title: 'Bagging wants deep trees',
      settings: { maxDepth: 8, minLeafRows: 2 },
      show: ['loss'],
      exhibit: 'bagging',
      controls: ['maxDepth'],
      text: [
        'Deep trees each overfit in their own way, and such errors do cancel in an average. Move the depth and watch the gap.',
        'Bagging calms trees that are too wild. Boosting sharpens trees that are too simple.',
      ],
    },
    {
      title: 'Boosting borrows the dice',
      settings: { rowFraction: 0.5 },
      select: { round: 1 },
      light: 'tree',
      follow: ['round'],
      text: [
        'Boosting can draw rows at random too. Tree {round} saw {treeRows} of the {trainRows} training rows, and the next gets a fresh draw. It is still a relay: every row’s prediction is updated.',
        'Hiding some features from each split works in the same way. Both make it harder for the trees to keep chasing the same few rows.',
      ],
      claims: [['treeRows', '<', 'trainRows']],
    },
    {
      title: 'Do better with less',
      settings: { rounds: 100, learningRate: 0.1, maxDepth: 8, minLeafRows: 2 },
      select: { round: 100 },
      show: ['loss'],
      light: 'loss',
      rival: { settings: { rowFraction: 1, featureFraction: 1 }, ghost: true },
      controls: ['rowFraction', 'featureFraction'],
      text: [
        'These deep trees overfit. When each sees every row and every feature, the validation error ends at {rival.finalValidationError}.',
      ],
      challenge: {
        goals: [
          {
            text: 'Show each tree less, and get the validation error below 4.2. It is {finalValidationError}.',
            checks: [
              ['finalValidationError', '<', 4.2],
              ['finalValidationError', '<', 'rival.finalValidationError'],
            ],
          },
        ],
        hint: 'About half of the rows is a common choice.',
        solution: { settings: { rowFraction: 0.5 } },
        moral: 'The gain is seldom this large, but a little chance often helps, and each tree is quicker to grow.',
      },
    },
  ],
};
