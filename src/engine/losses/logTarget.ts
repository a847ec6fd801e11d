import type { LossFormulas } from './types';

/** Present where a model learns the logarithm of its target. */
export interface LogTarget {
  /** A prediction is exp(score) times this, since the mean of logarithms understates the logarithm of the mean. */
  factor: number;
}

/** Whether the loss aims at a mean. A percentile of logarithms is already the logarithm of that percentile. */
export function needsBiasFactor({ errorPower }: LossFormulas): boolean {
  return errorPower === 2;
}

const percent = (logRatio: number): number => 100 * Math.expm1(logRatio);

/** A loss of actual − predicted, applied to their logarithms. */
export function onLogScale(loss: LossFormulas, { factor }: LogTarget): LossFormulas {
  const { errorPower, residualReading } = loss;
  const mean = factor === 1 ? 'geometric mean' : 'bias-corrected geometric mean';
  return {
    ...loss,
    link: 'log',
    logsTarget: true,
    label: `${loss.label} of the logarithm`,
    shownAs: errorPower && { label: 'typical error in percent', from: (value) => percent(value ** (1 / errorPower)) },
    value: (y, scores) => loss.value(Math.log(y), scores),
    residual: (y, scores, output) => loss.residual(Math.log(y), scores, output),
    hessian: (y, scores, output) => loss.hessian(Math.log(y), scores, output),
    residualMeaning: loss.residualMeaning.replace('actual − predicted', 'log(actual) − score'),
    residualReading: typeof residualReading === 'number' ? (way) => `${way} on average` : residualReading,
    bestConstant: needsBiasFactor(loss) ? mean : loss.bestConstant,
    errorPower: undefined,
    targetRule: { allows: (y) => y > 0, needs: 'log target needs values above 0' },
  };
}
