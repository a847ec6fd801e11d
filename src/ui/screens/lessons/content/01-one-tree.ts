import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'one-tree',
  kind: 'lesson',
  title: 'One tree',
  summary: 'Start from the average, then ask one good question.',
  rows: { sandbox: 'flats' },
  settings: { rounds: 1, learningRate: 1, maxDepth: 1 },
  select: { feature: 'size' },
  show: ['fit', 'tree'],
  cards: [
    {
      title: 'Guess the rent',
      select: { round: 0 },
      show: ['fit'],
      light: 'fit',
      text: [
        'Here are eight flats. We want to predict the rent, our [target], from two [features|feature]: the size, and whether there is a balcony.',
        'Knowing nothing else, a fair guess is the average rent: {start}. That is the **start**, and it is the same for every flat.',
        'Words with a dotted line, like [target], explain themselves when you press them.',
      ],
    },
    {
      title: 'How wrong is that?',
      select: { round: 0, row: 5 },
      show: ['fit', 'residuals'],
      light: 'residuals',
      follow: ['row'],
      text: [
        'Flat {row} costs {actual}, and we said {start}. Actual minus predicted is {residual:+}. That miss is its [residual].',
        'In the chart each dot is a flat. **Orange** means our guess is too low, and **blue** too high. Press a dot to see its sum here.',
        'A typical miss, the [RMSE], is {startError}. We will call it the error.',
      ],
    },
    {
      title: 'Ask one question',
      light: 'tree',
      text: [
        'The small flats were all too high and the large ones too low. So the tree asks: is {feature} at most {threshold}? That question is a [split].',
        'Each answer leads to a [leaf], which holds the average residual of its flats: {leftValue:+} for yes, {rightValue:+} for no.',
        'The new prediction is the start plus the leaf. The error falls from {startError} to {error}.',
      ],
      claims: [
        ['feature', 'is', 'size'],
        ['leftValue', '<', 0],
      ],
    },
    {
      title: 'Why that question?',
      select: { node: 0 },
      show: ['tree', 'split'],
      light: 'split',
      text: [
        'The tree does not know about flats. It simply tries every cut of every feature.',
        'For each cut it works out the [gain]: how much smaller the sum of the squared misses would get. The best cut is {feature} at {threshold}, with a gain of {gain}.',
        'Drag the cut somewhere else, and see how much of that gain you lose.',
      ],
    },
    {
      title: 'Ask a second question',
      light: 'tree',
      controls: ['maxDepth'],
      text: [
        'Each leaf can be split again, in the very same way. The [depth] of a tree is how many questions it may ask about one flat.',
        'This tree has {leaves} leaves, so it can predict {leaves} different rents.',
      ],
      challenge: {
        goals: [
          { text: 'Get the error below 60. It is {finalError}.', checks: [['finalError', '<', 60]] },
          {
            text: 'Use one tree, with at most 4 leaves.',
            checks: [
              ['rounds', 'is', 1],
              ['leaves', '<=', 4],
            ],
          },
        ],
        hint: 'Each extra level of depth can double the leaves.',
        solution: { settings: { maxDepth: 2 } },
        moral:
          'That is all a tree is. Deeper ones soon give each flat a leaf of its own, which is memorising. Boosting takes another road.',
      },
    },
  ],
};
