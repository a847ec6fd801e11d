import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'depth',
  kind: 'lesson',
  title: 'Depth and interactions',
  summary: 'What stumps can never learn, however many there are.',
  rows: { sample: 'claims', ignore: ['id'] },
  settings: { rounds: 60, learningRate: 0.2, maxDepth: 1 },
  select: { round: 60 },
  show: ['transport', 'fit', 'loss'],
  cards: [
    {
      title: 'Two things that matter together',
      select: { round: 0, feature: 'speed' },
      show: ['fit'],
      light: 'fit',
      text: [
        'These are simulated car insurance claims. Each grey dot is a crash: its speed across, its cost (the column **loss**) upward.',
        'There are two bands. Where nobody was hurt, speed adds little. Where somebody was, it adds a lot.',
        'The effect of one feature depends on another. That is an [interaction].',
      ],
    },
    {
      title: 'Stumps cannot see it',
      select: { feature: 'speed' },
      light: 'fit',
      text: [
        'A [stump] asks about one feature. Add up any number of stumps, and an injury still adds one fixed amount, at any speed.',
        'So the two bands of predictions run side by side, while the real ones spread apart. After {round:round} the validation error is stuck at {validationError}.',
      ],
      claims: [['settings.maxDepth', 'is', 1]],
    },
    {
      title: 'A question inside a question',
      settings: { maxDepth: 2 },
      select: { round: 1, node: 0 },
      show: ['tree'],
      light: 'tree',
      text: [
        'At [depth] 2 a tree can ask about {feature} first, and then ask each side a question of its own.',
        'So speed can count for a lot **among the injured only**. Compare the two leaves on that side with the two on the other.',
      ],
      claims: [['feature', 'is', 'injury']],
    },
    {
      title: 'Now the bands spread',
      settings: { maxDepth: 2 },
      select: { feature: 'speed' },
      rival: { settings: { maxDepth: 1 }, ghost: true },
      light: 'fit',
      text: [
        'With depth 2 the predictions follow both bands. The validation error is {validationError}, against {rival.validationError} with stumps (the thin curves marked R).',
        'Depth is the number of features that can work together. Most tables need 3 to 8.',
      ],
      claims: [['validationError', '<', 'rival.validationError']],
    },
    {
      title: 'Nothing but interaction',
      rows: { sandbox: 'xor' },
      settings: { maxDepth: 1 },
      light: 'fit',
      controls: ['maxDepth', 'rounds'],
      // Past the end, so that the last round stays in view as rounds are added.
      select: { round: 2000 },
      text: [
        'Here the model must tell dots from squares. Left and right hold both kinds, and so do top and bottom. Only the two features together say anything.',
        'Try more rounds first, and see whether they help.',
      ],
      challenge: {
        goals: [
          {
            text: 'Get at least 80% of the hollow points right. The model has {accuracy:%}.',
            checks: [['accuracy', '>=', 0.8]],
          },
        ],
        hint: 'To find a corner, a tree has to ask about x1 and then about x2.',
        solution: { settings: { maxDepth: 2 } },
        moral: 'Rounds cannot stand in for depth.',
      },
    },
  ],
};
