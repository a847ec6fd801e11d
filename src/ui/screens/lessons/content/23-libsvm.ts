import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'case-libsvm',
  kind: 'case study',
  title: 'Spark’s own example',
  summary: 'The LIBSVM sample: test error from few rows, and the printed trees.',
  rows: {
    sample: 'libsvm',
    tutorial: {
      name: 'the very same rows',
      whereToGet: 'data/mllib/sample_libsvm_data.txt in any download of Spark',
      targets: ['label'],
      telltale: 'feature',
    },
  },
  recipe: 'spark',
  settings: {
    rounds: 10,
    learningRate: 0.1,
    maxDepth: 5,
    maxBins: 32,
    maxCategories: 4,
    validation: 0,
    test: 0.3,
    seed: 42,
  },
  select: { round: 1 },
  show: ['transport', 'tree'],
  cards: [
    {
      title: 'The example in Spark’s guide',
      tab: 'Data',
      text: [
        'Each of these {table.rows:row} is a picture of a handwritten 0 or 1, and each of its {table.features:feature} is a pixel.',
        'The guide sets maxCategories to {settings.maxCategories}: a feature with no more values than that is treated as a [category]. That catches {table.categories} of them, pixels that are nearly always blank.',
      ],
    },
    {
      title: 'A test error from few rows',
      tab: 'Evaluate',
      light: 'scores',
      controls: ['seed'],
      text: [
        'A 70/30 split and {rounds:round} give a test error of {test.error:%}. Always saying {commonClass} gives {test.baseline.error:%}.',
        '**Common mistake:** trusting that figure. There are {test.rows} test rows, so each one is worth {test.oneRow:%}. And the guide sets no seed, so every run draws other rows.',
        'Try a few seeds.',
      ],
    },
    {
      title: 'The printed trees',
      exhibit: 'printedTrees',
      text: [
        'This is what toDebugString prints. It counts from 0. The first tree has weight {firstTree.weight}; the last has weight {lastTree.weight}, and adds at most {lastTree.largestStep} to a score.',
        '**Common mistake:** showing a random forest’s output here. If every tree has weight 1.0 and leaves the size of a label, it is not boosting.',
      ],
    },
    {
      title: 'Leaves are not classes',
      show: ['tree'],
      light: 'tree',
      text: [
        'The first tree’s leaves lie between −1 and +1, and look like labels. But they are scores, to be added up; Spark then takes $p = 1 / (1 + e^{-2 \\times \\text{score}})$.',
        '**Common mistake:** reading +1 as label 1. Here that is so, but the guide runs StringIndexer first. It gives index 0 to the most frequent label, which is {commonestLabel}. So in the guide’s printout, +1 means the other one.',
      ],
      select: { round: 1, row: 1 },
      challenge: {
        goals: [
          {
            text: 'After this one tree, a row has the score {after:+}. What probability is that?',
            checks: [['answer', 'near', 'probability']],
          },
        ],
        ask: 'Probability',
        hint: '$e^{-2}$ is about 0.135.',
        solution: { answer: 'probability' },
        moral: 'Even a pure leaf gives only {probability:%}. The later trees push it further.',
      },
    },
  ],
};
