import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'case-clicks',
  kind: 'case study',
  title: 'Advert clicks',
  summary: 'Rare events, the majority baseline, and saving the model.',
  rows: {
    sample: 'clicks',
    ignore: ['id'],
    tutorial: {
      name: 'Avazu’s advert log',
      whereToGet:
        'the first 10,000 lines of the training file of the Kaggle competition “Click-Through Rate Prediction”',
      targets: ['click'],
      telltale: 'banner_pos',
      ignore: ['id', 'hour', 'device_id', 'device_ip'],
      categorical: ['C1', 'banner_pos', 'device_type', 'device_conn_type'],
      settings: { maxBins: 2048 },
    },
  },
  recipe: 'spark',
  settings: { rounds: 10, learningRate: 0.1, maxDepth: 10, maxBins: 1024, validation: 0, test: 0.2, seed: 42 },
  tab: 'Evaluate',
  select: { round: 10 },
  cards: [
    {
      title: 'Will this advert be clicked?',
      tab: 'Data',
      text: [
        'Of {table.rows:advert} shown, few were clicked. Many features are hashed names: {widest.name} has {widest.levels} in the training rows, so maxBins is raised to {settings.maxBins}.',
        '{widest.unseenRows:test row} have a {widest.name} that training never saw. They get a code of their own.',
        '**Common mistake:** mapping unseen or missing values to 0. Code 0 is taken: it is the most common one, {widest.commonest}.',
      ],
    },
    {
      title: 'Beat “nobody clicks”',
      light: 'scores',
      text: [
        'With an 80/20 split and depth {settings.maxDepth}, the test error is {test.error:%}. Is that good?',
        'Always saying {commonClass} has an error of {test.baseline.error:%}. That is the [baseline], and it needs no model.',
        '**Common mistake:** reporting an error without it. For rare events, also ask whether clicks are ranked above the rest: the [ROC area] is {test.rocAuc}.',
      ],
    },
    {
      title: 'Deeper is not better',
      light: 'scores',
      controls: ['maxDepth'],
      text: [
        '**Common mistake:** taking depth for quality. At depth {settings.maxDepth} the ROC area is {train.rocAuc} on the training rows and {test.rocAuc} on the test rows.',
        'Nor is overfitting the only limit: Spark’s classifier takes just two classes, and its trees must be grown one after another.',
      ],
      challenge: {
        goals: [
          {
            text: 'Bring the two ROC areas within 0.2 of each other. The gap is {rocGap}.',
            checks: [['rocGap', '<=', 0.2]],
          },
          { text: 'Keep the one on the test rows above 0.6.', checks: [['test.rocAuc', '>', 0.6]] },
        ],
        hint: 'Go much shallower.',
        solution: { settings: { maxDepth: 2 } },
        moral:
          'The error is now {test.error:%}, and the baseline’s {test.baseline.error:%}. A click model earns its keep by ranking adverts, not by saying yes or no.',
      },
    },
    {
      title: 'Codes are not quantities',
      settings: { maxDepth: 2 },
      rival: { slip: 'codesAsNumbers' },
      light: 'roc',
      text: [
        '**Common mistake:** numbering the names, calling that “one-hot”, and not declaring them categorical. The trees then ask things like “is the site at most 119?”, which depends on who was numbered first.',
        'We trained that model too, at depth {settings.maxDepth}. Its ROC area is {rival.rocArea}, against {rocArea}. No error warns you, and the score may even look fine.',
      ],
    },
    {
      title: 'Check what went in',
      settings: { maxDepth: 2 },
      rival: { slip: 'zeroNumbers' },
      tab: 'Data',
      text: [
        'Each row has {table.categories} categories and {table.numbers} numbers, which must be joined into a vector of {table.features}.',
        '**Common mistakes:** adding the two arrays instead, which mixes them and drops the longer one’s tail; and copying the numbers the wrong way, so that they all stay 0.',
        'With zeros, training runs without a word, and the ROC area is {rival.rocArea} against {rocArea}. A score may never tell you. Print a few assembled rows, and compare them with the table.',
      ],
    },
    {
      title: 'Save it, and load it',
      settings: { maxDepth: 2 },
      tab: 'Predict',
      light: 'model-file',
      keepModel: true,
      predictAs: 'click',
      text: [
        'A model is of use only if it can be used again tomorrow. The file holds the trees and the codes of every category, so that new rows are numbered in the same way.',
      ],
      challenge: {
        goals: [
          { text: 'Save the model.', checks: [['savedModel', 'is', true]] },
          { text: 'Open the file that you saved.', checks: [['loadedModel', 'is', true]] },
        ],
        hint: 'Both buttons are in the outlined panel.',
        solution: { press: ['Save the model', 'Open a model file'] },
        moral:
          'The loaded model has {rounds:tree} and a test error of {test.error:%}. It can now score any file with these columns.',
      },
    },
  ],
};
