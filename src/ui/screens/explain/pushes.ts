import type { RunSummary } from '../../../workers/summaries';
import type { Scale } from '../../shared/charts/Axes';
import { formatCount, formatNumber, formatSigned } from '../../shared/charts/format';

/** Whether the score is the logarithm of the prediction, so that a push on it is shown as a change in percent. */
export function inPercent({ unit }: Pick<RunSummary, 'unit'>): boolean {
  return unit === 'logTarget';
}

/** What adding `logRatio` to a logarithm does to the number itself: 0.69 is "99%", and −0.69 is "−50%". */
export function percentOf(logRatio: number): string {
  const percent = 100 * Math.expm1(logRatio);
  const size = Math.abs(percent);
  // A fall stays short of 100%, however near it comes.
  if (percent < -99) return `−${Math.min(99.9, Number(size.toFixed(1)))}%`;
  return `${size >= 10 && size < 1000 ? formatCount(percent) : formatNumber(size < 10 ? Number(percent.toPrecision(2)) : percent)}%`;
}

/** A SHAP value, or any other part of a score, with its sign. */
export function pushText(run: Pick<RunSummary, 'unit'>, push: number): string {
  return inPercent(run) ? `${push > 0 ? '+' : ''}${percentOf(push)}` : formatSigned(push);
}

/** The logarithm of the nearest ratio whose change in percent is a round number. */
function roundPush(push: number): number {
  const round = (share: number): number => Number(share.toPrecision(1));
  return push < Math.log(0.1) ? Math.log(round(Math.exp(push))) : Math.log1p(round(Math.expm1(push)));
}

/** The ticks of an axis of pushes. In percent, halving and doubling still lie equally far from 0. */
export function pushTicks(
  run: Pick<RunSummary, 'unit'>,
  scale: Scale,
): { ticks?: number[]; format?: (push: number) => string } {
  if (!inPercent(run)) return {};
  const [low, high] = scale.domain();
  const [from, to] = scale.range();
  const ticks = scale.ticks(Math.max(4, Math.abs(to - from) / 80)).map(roundPush);
  return {
    ticks: [...new Set(ticks)].filter((tick) => tick >= low && tick <= high),
    format: (push) => pushText(run, push),
  };
}
