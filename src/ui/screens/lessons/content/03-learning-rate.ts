import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'learning-rate',
  kind: 'lesson',
  title: 'The learning rate',
  summary: 'Why many small steps beat a few big ones.',
  rows: { sandbox: 'wave', scatter: { noise: 0.5 } },
  settings: { rounds: 40, maxDepth: 2 },
  select: { round: 40 },
  show: ['transport', 'fit', 'loss'],
  cards: [
    {
      title: 'Keep only a part',
      rows: { sandbox: 'flats' },
      settings: { rounds: 2, learningRate: 0.5, maxDepth: 1 },
      select: { round: 1, row: 5 },
      show: ['tree', 'row'],
      light: 'tree',
      text: [
        'So far we added each tree in full. In practice each leaf is first multiplied by the [learning rate], here {settings.learningRate}.',
        '$\\text{after} = \\text{before} + \\text{rate} \\times \\text{leaf}$',
        'So flat {row} moves by {step:+}, not {leaf:+}. The start is never shrunk; only the trees are. What a tree leaves undone stays in the residuals, for later trees to find.',
      ],
      challenge: {
        goals: [
          {
            text: 'A small flat begins at {start} and reaches the leaf {leftValue:+}. What does the model predict for it?',
            checks: [['answer', 'near', 'leftAfter']],
          },
        ],
        ask: 'Rent',
        hint: 'Multiply the leaf by {settings.learningRate}, then add that to {start}.',
        solution: { answer: 'leftAfter' },
        moral: '{start} + {settings.learningRate} × {leftValue} = {leftAfter}.',
      },
    },
    {
      title: 'Big steps chase the noise',
      settings: { learningRate: 1 },
      light: 'fit',
      text: [
        'Why hold back? Here is a noisy wave with a rate of {settings.learningRate}. The line jumps about, to reach single points.',
        'The hollow points were hidden from the trees. They are the [validation rows], and show how the model does on new data.',
        'On the points that it saw, the error is {error}. On the hidden ones it is {validationError}.',
      ],
      claims: [
        ['validationError', '>', 'error'],
        ['settings.learningRate', '>', 0.5],
      ],
    },
    {
      title: 'Small steps find the shape',
      settings: { learningRate: 0.1 },
      rival: { settings: { learningRate: 1 }, ghost: true },
      light: 'loss',
      text: [
        'The same points, with a rate of {settings.learningRate}. No single tree matters much now, so one tree’s bad luck is mended by the next.',
        'The error on the hidden points ends at {finalValidationError}, against {rival.finalValidationError} before. The thin curves marked R are that earlier run: quick to fall, and then worse.',
      ],
      claims: [['finalValidationError', '<', 'rival.finalValidationError']],
    },
    {
      title: 'Small steps need more rounds',
      settings: { learningRate: 0.01, rounds: 15 },
      select: { round: 15 },
      light: 'fit',
      controls: ['learningRate'],
      text: [
        'Too small a rate never arrives: the line hardly leaves the start. As a rule, half the rate needs twice the rounds.',
        'Suppose that you can afford only 15 trees.',
      ],
      challenge: {
        goals: [
          {
            text: 'Get the validation error below 1.2. It is {finalValidationError}.',
            checks: [['finalValidationError', '<', 1.2]],
          },
          { text: 'Use at most 15 rounds.', checks: [['rounds', '<=', 15]] },
        ],
        hint: 'A rate of 0.01 is too timid, and 1 is too bold. Look in between.',
        solution: { settings: { learningRate: 0.2 } },
        moral: 'Rate and rounds go together. Choose the smallest rate that you have the patience for.',
      },
    },
  ],
};
