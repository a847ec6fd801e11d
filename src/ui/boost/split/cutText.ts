import type { Cut } from '../../../engine/boosting/types';
import type { DotAxis } from '../../../engine/explanation/dotAxis';
import { formatNumber } from '../../charts/format';
import { listText, type Naming, partsBlanks, valueText } from '../rules';
import { short } from '../wording';

/** What sends a row to the left of a cut. */
export function cutText(naming: Naming, { feature, bands }: DotAxis, { threshold = 0, leftCount }: Cut): string {
  const name = short(naming.run.features[feature].name, 160);
  if (!bands)
    return partsBlanks(threshold) ? `${name} is not blank` : `${name} ≤ ${valueText(naming, feature, threshold)}`;
  const levels = bands.slice(0, leftCount).map((code) => valueText(naming, feature, code));
  return `${name} is ${listText(levels, 100)}`;
}

/** Gains are often in the millions, and have little room. */
export function formatGain(gain: number): string {
  return gain >= 1e6 && gain < 1e7 ? `${formatNumber(gain / 1e6)} M` : formatNumber(gain);
}
