import { searchChallenge } from '../searchChallenge';
import type { Lesson, Rows } from '../types';

const concrete: Rows = {
  sample: 'concrete',
  tutorial: {
    name: 'traffic in São Paulo',
    whereToGet:
      '“Behavior of the urban traffic of the city of Sao Paulo in Brazil” at the UCI Machine Learning Repository (doi:10.24432/C5902F)',
    targets: ['Slowness in traffic (%)', 'Slowness_in_traffic_percent'],
    telltale: 'Immobilized',
  },
};

export const lesson: Lesson = {
  id: 'case-churn',
  kind: 'case study',
  title: 'Churn, then a small regression',
  summary: 'Two grids; ROC, precision-recall, the confusion matrix and MCC.',
  rows: {
    sample: 'churn',
    ignore: ['state', 'area_code'],
    tutorial: {
      name: 'the “Orange telecom churn” data',
      whereToGet:
        'churn-bigml-80.csv, from BigML or Kaggle (its partner churn-bigml-20.csv can be the test file on Evaluate)',
      targets: ['Churn'],
      telltale: 'International plan',
      ignore: ['State', 'Area code'],
    },
  },
  recipe: 'spark',
  settings: { rounds: 10, learningRate: 0.1, maxDepth: 5, maxBins: 32, validation: 0, test: 0.2, seed: 42 },
  tab: 'Evaluate',
  select: { round: 10 },
  show: ['transport', 'tree', 'importance'],
  cards: [
    {
      title: 'Who will leave?',
      tab: 'Tune',
      light: 'search',
      search: {
        axes: [
          { name: 'maxDepth', values: [3, 5] },
          { name: 'maxBins', values: [16, 32] },
        ],
        folds: 10,
        metric: 'rocAuc',
      },
      text: [
        'A phone company has {table.rows:customer}. We choose depth and bins by [cross-validation].',
        '**Common mistake:** also searching gini against entropy. Boosted trees always use variance, so that doubles the work for the same models.',
      ],
      challenge: searchChallenge('The best had {search.best}, with a mean ROC area of {search.mean}.'),
    },
    {
      title: 'The ROC curve needs scores',
      light: 'roc',
      keepModel: true,
      text: [
        'Each point of the curve is one threshold on the probability. The [ROC area] is {test.rocAuc}.',
        '**Common mistake:** working it out from yes-or-no predictions, and calling it accuracy. That gives {test.hardRocAuc}, which is only the mean of {test.truePositiveRate:%} and {test.trueNegativeRate:%}, the shares of leavers and stayers got right. The accuracy is {test.accuracy:%}.',
      ],
    },
    {
      title: 'An area is not a precision',
      light: 'precision-recall',
      keepModel: true,
      text: [
        'Of the customers that the model calls {positiveClass}, {test.precision:%} really are. That is its [precision], at one threshold.',
        '**Common mistake:** printing the area under this curve as “precision”. The area covers every threshold, and is {test.averagePrecision}. From yes-or-no predictions, Spark makes it {test.hardPrArea}.',
      ],
    },
    {
      title: 'The four cells',
      light: 'confusion',
      keepModel: true,
      text: [
        'The model finds {test.truePositives} leavers and misses {test.falseNegatives}. It raises {test.falsePositives:false alarm}, and rightly leaves {test.trueNegatives} alone. The [MCC] is {test.mcc}.',
        '**Common mistake:** swapping the first and last of those counts. The MCC stays the same, so it hides the slip.',
        '**Another:** calling a cell’s share of all rows, {test.truePositiveShare:%}, the true positive rate. That is {test.truePositiveRate:%}. Printed as “{test.truePositiveRate}%”, it is a hundred times too small.',
      ],
    },
    {
      title: 'A grid on a small table',
      rows: concrete,
      tab: 'Tune',
      light: 'search',
      search: {
        axes: [
          { name: 'maxBins', values: [32, 64] },
          { name: 'maxDepth', values: [2, 4] },
          { name: 'rounds', values: [10, 30] },
        ],
        folds: 10,
        metric: 'rmse',
      },
      text: [
        'Now a regression: {table.target}, from {trainRows} training rows. Each fold is scored on a tenth of those.',
        '**Common mistake:** a large grid on about a hundred rows, which is all that the tutorial has. The winner is then mostly luck, so compare its lead with the spread between folds.',
      ],
      challenge: searchChallenge(
        'The best had {search.best}. Best and worst differ by {search.range}, and the folds spread by {search.spread}. On the test rows the RMSE is {test.rmse}, against {test.baseline.rmse} with no model.',
      ),
    },
  ],
};
