import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'categories',
  kind: 'lesson',
  title: 'Categories and missing values',
  summary: 'How a tree cuts names, and where it sends a blank.',
  rows: { sample: 'credit' },
  settings: { rounds: 30, learningRate: 0.2, maxDepth: 2 },
  show: ['tree', 'split'],
  cards: [
    {
      title: 'Names have no order',
      select: { splitOn: 'Job' },
      light: 'split',
      text: [
        'Will a loan go {treeClass}? The feature {feature} is a [category]: it makes no sense to ask whether “fixed” is less than “freelance”.',
        'So the tree makes an order. It sorts the names by the residuals of their rows, and then cuts that line like any number.',
        'Here {leftLevels} go left, and {rightLevels} go right. Another node may sort them differently.',
      ],
      claims: [['feature', 'is', 'Job']],
    },
    {
      title: 'A blank gets a side',
      select: { splitOn: 'Income' },
      light: 'split',
      text: [
        'This node asks whether {feature} is at most {threshold}. For {blankRows} of its {nodeRows:row} nobody wrote the income down.',
        'The tree does not invent one. It tries all the blanks on the left, then all on the right, and keeps whichever gains more. Here they go {blankSide}, marked ◆.',
        'So a blank can be a clue in itself.',
      ],
      claims: [
        ['feature', 'is', 'Income'],
        ['blankRows', '>', 0],
      ],
    },
    {
      title: 'Why a branch stops',
      settings: { minLeafRows: 1000 },
      select: { node: 1 },
      light: 'split',
      text: [
        'A rare name, or a handful of blanks, can look special by luck. One guard is a smallest leaf, set here to {settings.minLeafRows:row}.',
        'This node has {nodeRows:row}, too few for two such leaves, so it stops before the depth limit. That is no error.',
        'Press any leaf to read which limit stopped it.',
      ],
      claims: [
        ['feature', 'is', ''],
        ['nodeRows', '<', 2000],
        ['settings.minLeafRows', 'is', 1000],
      ],
    },
    {
      title: 'Too many names',
      rows: { sample: 'clicks', ignore: ['id'] },
      settings: { maxDepth: 3, minCategoryRows: 1, categorySmoothing: 0 },
      select: { round: 30 },
      show: ['loss', 'importance'],
      light: 'importance',
      controls: ['minCategoryRows'],
      text: [
        'In these simulated advert clicks, **device_model** is pure noise, with hundreds of names. Sorting so many tiny groups always finds a lucky order, so the trees love it.',
        'The fix is to pool the rare names into one group.',
      ],
      challenge: {
        goals: [
          {
            text: 'Get the validation loss below 0.42. It is {finalValidationError}.',
            checks: [['finalValidationError', '<', 0.42]],
          },
        ],
        hint: 'Ask for some dozens of rows before a name may stand alone.',
        solution: { settings: { minCategoryRows: 50 } },
        moral: 'The training loss got worse and the model got better. See where device_model ranks now.',
      },
    },
  ],
};
