import type { LossDescription } from './types';

/** Without the binary tail of 1 − 0.9. */
const tidy = (value: number): number => Number(value.toPrecision(12));

function percentileName(quantile: number): string {
  const percent = tidy(100 * quantile);
  const suffix = (percent < 10 || percent > 20 ? ['th', 'st', 'nd', 'rd'][percent % 10] : undefined) ?? 'th';
  return `${percent}${suffix} percentile`;
}

/** The pinball loss. */
export const quantile: LossDescription<'quantile'> = {
  title: 'Quantile (a percentile)',
  task: 'regression',
  parameters: { quantile: 0.9 },
  formulas: ({ quantile }) => {
    // A row that is predicted exactly pulls neither way. Otherwise many equal targets would hide the rest from every cut.
    const residual = (y: number, scores: ArrayLike<number>): number =>
      y === scores[0] ? 0 : quantile - Number(y < scores[0]);
    return {
      label: 'mean quantile loss',
      link: 'identity',
      value: (y, scores) => residual(y, scores) * (y - scores[0]),
      residual,
      residualMeaning: `sign of (actual − predicted), counted as +${quantile} or −${tidy(1 - quantile)}`,
      residualReading: (way) => `${way} to be the ${percentileName(quantile)}`,
      bestConstant: percentileName(quantile),
      hessian: () => 1,
      unitHessian: true,
      gradientFactor: 1,
      leafRule: 'lineSearch',
      centre: { quantile },
      start: (target) => [target.centre()],
      targetRule: null,
    };
  },
};
