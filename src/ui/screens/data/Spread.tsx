import type { ReactElement } from 'react';
import type { Distribution } from '../../../engine/data/table/summary';
import { counted } from '../../../engine/wording';
import { formatPercent, formatValue } from '../../shared/charts/format';

const [WIDTH, HEIGHT] = [80, 22];

function wordsFor(distribution: Distribution, filled: number): string {
  if (distribution.kind === 'values') {
    const [low, high] = distribution.range ?? [distribution.min, distribution.max].map(formatValue);
    return low === high ? low : `${low} to ${high}`;
  }
  const { distinct, top } = distribution;
  const commonest = top.slice(0, 3).map(({ level, count }) => `${level} ${formatPercent(count / filled)}`);
  return `${counted(distinct, 'value')}: ${commonest.join(', ')}${distinct > 3 ? '…' : ''}`;
}

/** A histogram, or the commonest levels, at the size of a word. The text beside it says the same. */
export function Spread({ distribution, filled }: { distribution: Distribution; filled: number }): ReactElement {
  const counts = distribution.kind === 'values' ? distribution.counts : distribution.top.map(({ count }) => count);
  const step = WIDTH / Math.max(counts.length, 6);
  const tallest = Math.max(...counts);
  const gap = distribution.kind === 'values' ? 0.5 : 2;
  const bars = counts.map((count, at) => {
    const height = count > 0 ? Math.max(1, (HEIGHT * count) / tallest) : 0;
    return `M${at * step},${HEIGHT}v${-height}h${step - gap}v${height}z`;
  });
  const words = wordsFor(distribution, filled);
  return (
    <div className="data-spread">
      <svg width={WIDTH} height={HEIGHT} aria-hidden="true">
        <path d={bars.join('')} />
      </svg>
      <span className="ellipsis" title={words}>
        {words}
      </span>
    </div>
  );
}
