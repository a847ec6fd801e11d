import type { Lesson } from '../types';

export const lesson: Lesson = {
  id: 'losses',
  kind: 'lesson',
  title: 'Losses and outliers',
  summary: 'Where the word “gradient” comes from, and what wild points do.',
  rows: { sandbox: 'outliers' },
  settings: { rounds: 30, learningRate: 0.2, maxDepth: 2, minLeafRows: 8, loss: 'squared' },
  select: { round: 30, row: 3, feature: 'x' },
  show: ['transport', 'fit', 'residuals'],
  cards: [
    {
      title: 'Wild points pull hard',
      light: 'fit',
      text: [
        'Most of these points lie on a gentle slope. A few [outliers|outlier] sit far above it, and they drag the line up toward them.',
        'The reason is the [loss], the score that training makes smaller. So far it has been the **squared** miss, and a miss of 6 costs as much as 36 misses of 1.',
        'Drag an outlier about, and watch the line follow.',
      ],
      claims: [['loss', 'is', 'squared']],
    },
    {
      title: 'A residual is a slope',
      select: { round: 1 },
      show: ['fit', 'gradient'],
      light: 'gradient',
      follow: ['row'],
      text: [
        'The lower chart shows the loss of the ringed point, for every prediction that we might make. Its slope at our prediction is the [gradient].',
        '$\\text{loss} = (y - F)^2 \\qquad \\text{slope} = -2(y - F)$',
        'Here $y$ is {actual} and the prediction $F$ is {before}. Flip the slope’s sign and halve it, and you have the residual, {residual:+}.',
        'So a tree that fits the residuals is walking downhill on the loss. That is the “gradient” in gradient boosting.',
      ],
      claims: [['loss', 'is', 'squared']],
    },
    {
      title: 'Another loss, another slope',
      settings: { loss: 'absolute' },
      select: { round: 1 },
      show: ['residuals', 'gradient'],
      light: 'gradient',
      follow: ['row'],
      text: [
        'The **absolute** loss is the miss itself, not its square. Its curve is a V, equally steep near and far.',
        'So the tree is given only +1 for “too low” or −1 for “too high”. The ringed point counts {residual:+}, however far off it is.',
        'Those signs choose the splits. Each leaf is then set to the [median] miss of its rows, which outliers hardly move.',
      ],
      claims: [['loss', 'is', 'absolute']],
    },
    {
      title: 'A claim below zero?',
      rows: { sample: 'claims', ignore: ['id'] },
      settings: { maxDepth: 1, rounds: 60 },
      select: { round: 60, feature: 'speed', row: undefined },
      show: ['fit'],
      light: 'fit',
      controls: ['loss'],
      text: [
        'The cheapest claim here cost {lowestTarget}. (Insurers call that cost “loss” too.) A sum of trees knows no such floor: several steps down can add up to less than zero.',
        'Two of the losses add up their trees on a log scale, and so multiply instead.',
      ],
      challenge: {
        goals: [
          {
            text: 'Make every prediction positive. The lowest is {lowestPrediction}.',
            checks: [['lowestPrediction', '>', 0]],
          },
          { text: 'Use a loss that could never give a negative one.', checks: [['unit', 'is', 'logTarget']] },
        ],
        hint: 'Look for the loss that is meant for positive amounts.',
        solution: { settings: { loss: 'gamma' } },
        moral: 'The loss tells the model what kind of number it is predicting.',
      },
    },
    {
      title: 'Ignore the outliers',
      light: 'fit',
      controls: ['loss'],
      text: [
        'Back to the slope. Suppose that the wild points are typing errors, and that you want the line to follow all the others.',
        'If they were real, such as rare large claims, you would want the average after all.',
      ],
      challenge: {
        goals: [
          {
            text: 'Get the median miss on the hollow points below 0.3. It is {medianMiss}.',
            checks: [['medianMiss', '<', 0.3]],
          },
        ],
        hint: 'Which loss gives a far point no more say than a near one?',
        solution: { settings: { loss: 'absolute' } },
        moral: 'Squared error aims at the mean, and absolute error at the median.',
      },
    },
  ],
};
