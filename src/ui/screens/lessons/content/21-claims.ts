import { searchChallenge } from '../searchChallenge';
import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'case-claims',
  kind: 'case study',
  title: 'Claims severity',
  summary: 'Tune a regression, read its importances, and write an id,loss file.',
  rows: {
    sample: 'claims',
    ignore: ['id'],
    tutorial: {
      name: 'Allstate’s claims',
      whereToGet: 'train.csv of the Kaggle competition “Allstate Claims Severity”',
      targets: ['loss'],
      telltale: 'cat116',
      // The five with more levels than the grid has bins.
      ignore: ['id', 'cat109', 'cat110', 'cat112', 'cat113', 'cat116'],
    },
  },
  recipe: 'spark',
  settings: { rounds: 10, learningRate: 0.1, maxDepth: 5, maxBins: 32, validation: 0, test: 0.2, seed: 42 },
  select: { round: 10 },
  show: ['transport', 'tree', 'importance'],
  cards: [
    {
      title: 'What will a claim cost?',
      tab: 'Data',
      text: [
        'An insurer has {table.rows:claim} and wants to predict each one’s {table.target}. We use {table.categories} categories and {table.numbers} numbers, and leave out the id.',
        'Spark needs one [bin] for each name of a category. Here {widest.name} has {widest.levels:name}, so a maxBins below that is an error, not a weaker model.',
      ],
    },
    {
      title: 'A first model',
      tab: 'Evaluate',
      light: 'scores',
      text: [
        'With {rounds:tree} of depth {settings.maxDepth}, the [RMSE] is {train.rmse} on the training rows and {test.rmse} on {test.rows} [test rows]. Always guessing the average gives {test.baseline.rmse}.',
        '**Common mistake:** passing over the gap between the first two. Only the second says how the model will do.',
      ],
    },
    {
      title: 'Search bins and depth',
      tab: 'Tune',
      light: 'search',
      search: {
        axes: [
          { name: 'maxBins', values: [32, 64] },
          { name: 'maxDepth', values: [2, 3, 5] },
        ],
        folds: 10,
        metric: 'rmse',
      },
      text: [
        '[Cross-validation|cross-validation] tries each pair of settings ten times, within the training rows.',
        '**Common mistakes:** calling the rows that chose the settings a test set, and searching numTrees. That belongs to random forests; here the count of trees is maxIter.',
      ],
      challenge: searchChallenge(
        'Of {search.models:model}, the best had {search.best}, with a mean RMSE of {search.mean}. A winner is always a point of the grid: if a tutorial prints another, its code did not make that output.',
      ),
    },
    {
      title: 'Read the metrics',
      tab: 'Evaluate',
      light: 'metrics',
      keepModel: true,
      text: [
        'On the test rows: MSE {test.mse}, RMSE {test.rmse}, MAE {test.mae}, and R² {test.r2}.',
        '**Common mistake:** giving Spark’s RegressionMetrics (label, prediction), when it wants (prediction, label). The first three survive the swap, so nothing looks wrong. But R² would read {swappedR2}, and explained variance changes too.',
      ],
    },
    {
      title: 'Which features matter?',
      light: 'importance',
      keepModel: true,
      text: [
        'The top feature is {importance.top}, with {importance.topShare:%} of the [importance].',
        '**Common mistake:** sorting the numbers, then pairing them with the unsorted names. That hands the {importance.topShare:%} to the last column, {importance.mispaired}, whose real share is {importance.mispairedShare:%}.',
        'Sort the pairs, or you will drop the wrong features.',
      ],
    },
    {
      title: 'Write id,loss',
      tab: 'Predict',
      light: 'predictions',
      keepModel: true,
      predictAs: 'loss',
      text: [
        'The competition wants two columns: id and loss. These are the rows that you have open; to score new ones, use **Open a file to predict**.',
        '**Common mistake:** expecting Spark to save result.csv as one file. It makes a folder of that name, full of part files.',
      ],
      challenge: {
        goals: [{ text: 'Download the predictions.', checks: [['savedPredictions', 'is', true]] }],
        hint: 'The button is in the outlined panel.',
        solution: { press: ['Download predictions'] },
        moral: 'On new claims, expect to be off by about {test.mae} on average.',
      },
    },
  ],
};
