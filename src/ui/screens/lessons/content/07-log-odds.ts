import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'log-odds',
  kind: 'lesson',
  title: 'Classification and log-odds',
  summary: 'How trees that add up numbers come to give a probability.',
  rows: { sample: 'churn', ignore: ['state'] },
  settings: { rounds: 30, learningRate: 0.2, maxDepth: 2 },
  select: { row: 15, feature: 'total_day_minutes' },
  show: ['transport', 'tree', 'row'],
  cards: [
    {
      title: 'Probabilities do not add',
      select: { round: 0 },
      show: ['fit'],
      exhibit: 'sigmoid',
      text: [
        'Will a phone customer leave? The target is now yes or no, and we want a probability. Adding trees to a probability could take it past 100%.',
        'So the trees add up a **score** that may be any number, the [log-odds]. At the end the [sigmoid] turns it into a probability:',
        '$p = \\dfrac{1}{1 + e^{-\\text{score}}}$',
        'A score of 0 is 50%. Here {probability:%} of customers leave, so everyone starts with a score of {start}.',
      ],
    },
    {
      title: 'The residual is still a miss',
      show: ['residuals', 'gradient'],
      light: 'residuals',
      follow: ['row'],
      text: [
        'Count yes as 1 and no as 0. The residual is that number minus the predicted probability.',
        'Customer {row} is a {actual}, and we said {probabilityBefore:%}. The residual is {residual:+}.',
        'Residuals are ordinary numbers. That is why a classifier grows the same kind of tree as before: no tree ever votes yes or no.',
      ],
    },
    {
      title: 'A leaf is not a probability',
      select: { node: 3 },
      show: ['tree', 'split'],
      light: 'split',
      text: [
        'A leaf is a push on the score. A negative one is not broken: it means “less likely to leave”.',
        'A residual is in probability, and a leaf is in log-odds. To convert, we divide not by the count of rows but by the sum of their [Hessians|Hessian], $p(1-p)$ each: how much $p$ moves when the score does.',
        'In the chosen leaf that gives {nodeResiduals} / {nodeHessians} = {nodeValue:+}.',
        'This leaf has {nodeRows:row}, but a Hessian sum of only {nodeHessians}. When a library speaks of “cover” or “child weight”, it means that sum.',
      ],
      claims: [
        ['feature', 'is', ''],
        ['nodeValue', '<', 0],
        ['settings.l2', 'is', 0],
      ],
    },
    {
      title: 'Add first, convert last',
      light: 'row',
      exhibit: 'sigmoid',
      follow: ['round'],
      text: [
        'The bars add up in log-odds. Tree {round} adds {step:+}, which takes customer {row} to a score of {after}.',
        'The same push is worth many points of probability near 50%, and few near the ends. So contributions add up only as log-odds.',
      ],
      challenge: {
        goals: [
          {
            text: 'Stop at the first round in which customer {row} is more likely to leave than to stay. At round {round} the chance is {probability:%}.',
            checks: [
              ['after', '>', 0],
              ['before', '<=', 0],
            ],
          },
        ],
        hint: 'Press **Next round** until the score first passes 0.',
        solution: { round: 7 },
        moral: 'The score crossed 0 just as the probability crossed 50%.',
      },
    },
  ],
};
