import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'case-blanks',
  kind: 'case study',
  title: 'A table with blanks',
  summary: 'Impute, index and normalise; then training against test accuracy.',
  rows: {
    sample: 'credit',
    tutorial: {
      name: 'records of kidney patients',
      whereToGet:
        '“Chronic Kidney Disease” at the UCI Machine Learning Repository (doi:10.24432/C5G020), as ARFF or CSV',
      targets: ['classification', 'class'],
      telltale: 'hemo',
      ignore: ['id'],
    },
  },
  recipe: 'spark',
  settings: { rounds: 10, learningRate: 0.1, maxDepth: 5, maxBins: 32, validation: 0, test: 0.3, seed: 42 },
  tab: 'Evaluate',
  select: { round: 10 },
  cards: [
    {
      title: 'Fill the blanks',
      tab: 'Data',
      controls: ['imputer'],
      text: [
        'Of these {table.rows:row}, {rowsWithBlanks} have a blank, and Spark’s trees accept none. The number column with the most is {gappiest.name}, with {gappiest.blanks:blank}.',
        'An imputer fills them with {gappiest.fill:=}, worked out from the training rows alone.',
        '**Common mistake:** imputing before the split. The mean of all rows is {gappiest.leakyFill:=}. Close, but the test rows have now had a say in training.',
      ],
      claims: [['gappiest.blanks', '>', 0]],
    },
    {
      title: 'Index the names',
      tab: 'Boost',
      select: { round: 1 },
      show: ['tree', 'importance'],
      light: 'tree',
      text: [
        'Spark wants numbers, so StringIndexer gives each name a code, the most frequent first. In {widest.name}, code 0 stands for “{widest.commonest}”. A blank gets an extra code of its own.',
        'The target is indexed too: here a high score means {highClass}.',
        '**Common mistake:** expecting featureSubsetStrategy “auto” to sample features, as in a forest. In boosting it means all {table.features}.',
      ],
    },
    {
      title: 'Scaling changes nothing',
      settings: { scaler: 'standard' },
      rival: { settings: { scaler: 'none' } },
      light: 'scores',
      text: [
        '**Common mistake:** scaling the features “because their ranges differ”. A tree only asks which side of a cut a value is on, and scaling keeps the order.',
        'With StandardScaler, test accuracy is {accuracy:%} and the ROC area {rocArea}. With no scaler they are {rival.accuracy:%} and {rival.rocArea}.',
      ],
      claims: [['finalError', 'near', 'rival.finalError']],
    },
    {
      title: 'Normalizer is not a scaler',
      settings: { scaler: 'normalizer' },
      rival: { settings: { scaler: 'none' } },
      light: 'scores',
      text: [
        'The tutorial uses Normalizer, which divides each **row** by its own length. Every feature now depends on all the others, and the {rival.table.categories} categories have turned into plain numbers.',
        'Test accuracy is {accuracy:%} with it and {rival.accuracy:%} without. And even where the score survives, no split means what it says any more.',
      ],
      claims: [['table.categories', 'is', 0]],
    },
    {
      title: 'Training against test accuracy',
      settings: { scaler: 'normalizer', maxDepth: 12 },
      light: 'scores',
      controls: ['scaler', 'maxDepth'],
      text: [
        'Training [accuracy] is {train.accuracy:%}; test accuracy is {test.accuracy:%}.',
        '**Common mistake:** cheering a training accuracy near 100%. It shows memory, and is not the chance of being right about a new row.',
      ],
      challenge: {
        goals: [
          { text: 'Take the Normalizer out.', checks: [['table.categories', '>', 0]] },
          {
            text: 'Bring the two accuracies within 4 points. The gap is {accuracyGap:%}.',
            checks: [['accuracyGap', '<=', 0.04]],
          },
          {
            text: 'Beat always saying {commonClass}, which gets {test.baseline.accuracy:%}.',
            checks: [['test.accuracy', '>', 'test.baseline.accuracy']],
          },
        ],
        hint: 'Shallow trees have less room to memorise.',
        solution: { settings: { scaler: 'none', maxDepth: 2 } },
        moral:
          'The simpler model gets {test.accuracy:%} of {test.rows:test row} right. In real work, choose settings on Tune and look at the test rows once.',
      },
    },
  ],
};
