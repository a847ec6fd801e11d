import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'many-classes',
  kind: 'lesson',
  title: 'Many classes',
  summary: 'One score for each class, and so one tree for each class.',
  rows: { sandbox: 'blobs' },
  settings: { rounds: 10, learningRate: 0.5, maxDepth: 2 },
  select: { row: 0 },
  show: ['transport', 'tree', 'classes'],
  cards: [
    {
      title: 'Three scores',
      select: { round: 0 },
      show: ['fit'],
      light: 'fit',
      text: [
        'Dot, square or triangle? One score can only say “more this way” or “more that way”. With three classes, each class gets a score of its own.',
        'At the start the model knows only how common each class is. For any point it says {probabilities:%}.',
      ],
    },
    {
      title: 'Three trees in every round',
      light: 'classes',
      follow: ['output', 'round'],
      text: [
        'Each score needs its own tree. This one asks only: {treeClass} or not? It pushes that score up where there are such points, and down elsewhere.',
        'The grid has one cell for each tree. Press a cell to open it.',
        'So {rounds:round} make {trees:tree}. That is why a saved model can hold more trees than you asked for.',
      ],
    },
    {
      title: 'From scores to probabilities',
      select: { round: 2 },
      show: ['transport', 'fit'],
      light: 'fit',
      follow: ['row', 'round'],
      text: [
        'After round {round}, the ringed point has the scores {scores}.',
        '[Softmax|softmax] makes each positive with $e^{\\text{score}}$, then divides by the total, so that they add up to 100%: {probabilities:%}.',
        'Only the gaps between the scores matter. Press a point near a border to see a closer race.',
      ],
    },
    {
      title: 'Count the trees',
      rows: { sample: 'penguins' },
      settings: { rounds: 30, maxDepth: 1 },
      select: { round: 2000 },
      light: 'classes',
      controls: ['rounds', 'maxDepth'],
      text: [
        'Real data now: three species of penguin, told apart by bill, flipper and weight. Suppose that the model has to be small enough to print.',
      ],
      challenge: {
        goals: [
          { text: 'Use exactly 12 trees.', checks: [['trees', 'is', 12]] },
          {
            text: 'Get at least 95% of the validation penguins right. The model has {accuracy:%}.',
            checks: [['accuracy', '>=', 0.95]],
          },
        ],
        hint: 'Each round grows one tree for each of the three species.',
        solution: { settings: { rounds: 4, maxDepth: 2 } },
        moral: '{rounds:round} × 3 species = {trees:tree}.',
      },
    },
  ],
};
