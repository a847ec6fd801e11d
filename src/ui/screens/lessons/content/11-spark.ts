import type { Lesson } from '../types';

const churn = {
  rows: { sample: 'churn', ignore: ['state'] },
  settings: { rounds: 30, learningRate: 0.1, maxDepth: 3 },
};

export const lesson: Lesson = {
  id: 'spark',
  kind: 'lesson',
  title: 'Spark’s way against Newton’s',
  summary: 'Why the same settings give other trees in Spark.',
  rows: { sandbox: 'flats' },
  recipe: 'spark',
  settings: { rounds: 2, learningRate: 0.1, maxDepth: 1 },
  select: { row: 5 },
  show: ['fit', 'tree'],
  cards: [
    {
      title: 'Spark has no start',
      light: 'tree',
      text: [
        'So far you have used the **Standard** recipe, which works like XGBoost and LightGBM. This is the **Spark** recipe, which grows the trees of Spark MLlib.',
        'Spark begins at 0. Its first tree fits the rent itself, so its leaves are whole rents: {leftValue} and {rightValue}.',
        'That tree is added in full. The learning rate applies from tree 2 on.',
      ],
    },
    {
      title: 'Spark’s residual is doubled',
      select: { round: 2 },
      light: 'fit',
      text: [
        'The slope of the squared error is **twice** the miss. The Standard recipe halves it; Spark takes it as it comes.',
        'Flat {row} costs {actual} and stands at {before}, so its residual is {residual:+}.',
        'A leaf is the plain average of those. Nothing checks whether that is a good distance to go.',
      ],
    },
    {
      title: 'Newton looks at the curve too',
      ...churn,
      recipe: 'standard',
      select: { round: 2, node: 7, row: 15 },
      show: ['tree', 'split', 'gradient'],
      light: 'split',
      text: [
        'A slope says which way to go, but not how far. The Standard recipe also uses how sharply the loss bends, the [Hessian]: the flatter the curve, the longer the stride.',
        '$\\text{leaf} = \\dfrac{\\text{sum of residuals}}{\\text{sum of Hessians}}$',
        'That is a [Newton step]. In this leaf it is {nodeResiduals} / {nodeHessians} = {nodeValue:+}. Spark would divide by the {nodeRows:row}.',
      ],
      claims: [['feature', 'is', '']],
    },
    {
      title: 'Spark’s scores count double',
      ...churn,
      select: { round: 30, row: 15 },
      show: ['row', 'tree'],
      light: 'row',
      rival: { recipe: 'standard' },
      claims: [
        ['rival.after', '>', 'after'],
        ['rival.probability', '<', 'probability'],
      ],
      text: [
        'Spark calls the classes −1 and +1, and doubles the score before the [sigmoid]:',
        '$p = \\dfrac{1}{1 + e^{-2 \\times \\text{score}}}$',
        'Customer {row} has a score of {after} in Spark, which is {probability:%}. The Standard recipe gives a higher score, {rival.after}, yet that is only {rival.probability:%}. Compare probabilities between libraries, never leaves.',
      ],
    },
    {
      title: 'Make Spark take Newton’s step',
      select: { round: 2 },
      light: 'fit',
      controls: ['learningRate'],
      text: [
        'With squared error, a full Newton step lands on the average: the misses in each leaf then cancel out. In the Standard recipe that is a learning rate of 1.',
      ],
      challenge: {
        goals: [
          {
            text: 'Find the rate at which Spark’s tree 2 does the same. The average miss in its leaf A is now {leftOver:+}; make it 0.',
            checks: [
              ['recipe', 'is', 'spark'],
              ['round', 'is', 2],
              ['leftOver', 'near', 0],
            ],
          },
        ],
        hint: 'Spark’s leaves are twice the average miss. What undoes a doubling?',
        solution: { settings: { learningRate: 0.5 } },
        moral:
          'For squared error, Spark’s 0.1 steps like another library’s 0.2. Settings do not carry over as they are.',
      },
    },
  ],
};
