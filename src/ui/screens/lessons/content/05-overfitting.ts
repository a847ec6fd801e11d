import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'overfitting',
  kind: 'lesson',
  title: 'Overfitting and early stopping',
  summary: 'When more trees make the model worse, and how to stop in time.',
  rows: { sandbox: 'wave', scatter: { noise: 0.5 } },
  settings: { rounds: 150, learningRate: 0.2, maxDepth: 3, minLeafRows: 1 },
  select: { round: 150 },
  show: ['transport', 'fit', 'loss'],
  cards: [
    {
      title: 'Overfit on purpose',
      settings: { maxDepth: 1 },
      light: 'fit',
      controls: ['maxDepth'],
      text: [
        'These points are a smooth wave plus random noise. The solid ones are the [training rows]; the hollow ones are hidden from the trees.',
        'Nobody can predict noise. But a model can memorise it.',
      ],
      challenge: {
        goals: [{ text: 'Get the training error below 0.3. It is {finalError}.', checks: [['finalError', '<', 0.3]] }],
        hint: 'Deep trees can give each point a leaf of its own.',
        solution: { settings: { maxDepth: 6 } },
        moral:
          'The line now visits almost every solid point, yet on the hollow points the error is {finalValidationError}. This is [overfitting].',
      },
    },
    {
      title: 'Two curves part ways',
      light: 'loss',
      follow: ['round'],
      text: [
        'The training error falls with every tree, so it cannot warn us. The error on the [validation rows] can.',
        'It is lowest at round {bestRound}, at {bestValidationError}. By then the trees have learned the wave. After that they learn noise, and it climbs to {finalValidationError}.',
        'Drag **Round** back to {bestRound}, and see how much calmer the line is.',
      ],
      claims: [
        ['bestRound', '<', 40],
        ['finalValidationError', '>', 'bestValidationError'],
      ],
    },
    {
      title: 'Noise can look important',
      rows: { sample: 'claims', ignore: ['id'] },
      settings: { maxDepth: 5, rounds: 40 },
      tab: 'Explain',
      light: 'importances',
      text: [
        'In these simulated claims, **region** and **years_insured** are pure noise. Yet these deep trees ask about years_insured {splits.years_insured:time}, and about injury, which matters hugely, only {splits.injury}.',
        '**Splits** and **Gain** record what training did, overfitting included. **Permutation** shuffles one column of the validation rows and sees how much worse the model gets. There, noise is worth about nothing.',
        'When two rankings of [importance] disagree, ask what each one measures.',
      ],
      claims: [['splits.years_insured', '>', 'splits.injury']],
    },
    {
      title: 'Stop in time',
      light: 'loss',
      controls: ['patience'],
      text: [
        '[Early stopping|early stopping] watches the validation error for you. **Patience** is how many rounds it waits for a new best before it gives up; 0 turns it off.',
        'It then uses only the trees up to the best round.',
      ],
      challenge: {
        goals: [
          {
            text: 'Make training stop by itself before round 50. It ran for {rounds:round}.',
            checks: [
              ['stoppedEarly', 'is', true],
              ['rounds', '<', 50],
            ],
          },
          {
            text: 'Let it reach a validation error below 1.2. Its best is {bestValidationError}.',
            checks: [['bestValidationError', '<', 1.2]],
          },
        ],
        hint: 'Give it a little patience: enough to sit out a few bad rounds.',
        solution: { settings: { patience: 10 } },
        moral:
          'The model uses {roundsInUse:tree}. Since the validation rows made that choice, a final check needs fresh [test rows].',
      },
    },
  ],
};
