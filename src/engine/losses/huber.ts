import type { LossDescription } from './types';

/** Half the squared error up to `huberDelta`, and a straight line beyond. */
export const huber: LossDescription<'huberDelta'> = {
  title: 'Huber (resists outliers)',
  task: 'regression',
  parameters: { huberDelta: 1 },
  formulas: ({ huberDelta }) => {
    const residual = (y: number, scores: ArrayLike<number>): number =>
      Math.max(-huberDelta, Math.min(huberDelta, y - scores[0]));
    return {
      label: 'mean Huber loss',
      link: 'identity',
      value: (y, scores) => residual(y, scores) * (y - scores[0] - residual(y, scores) / 2),
      residual,
      residualMeaning: `actual − predicted, capped at ±${Number(huberDelta.toPrecision(3))}`,
      residualReading: (way) => `mostly ${way}`,
      bestConstant: 'robust mean',
      hessian: () => 1,
      unitHessian: true,
      gradientFactor: 1,
      leafRule: 'lineSearch',
      centre: { quantile: 0.5, huberDelta },
      start: (target) => [target.centre()],
      targetRule: null,
    };
  },
};
