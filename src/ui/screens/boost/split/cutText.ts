import type { DotAxis } from '../../../../engine/explanation/dotAxis';
import type { Cut } from '../../../../engine/training/types';
import { formatNumber } from '../../../shared/charts/format';
import { listText, type Naming, separatesBlanks, sideTexts, valueText } from '../../../shared/wording/rules';

/** What sends a row to the left of a cut, to follow its feature's name. */
export function cutText(naming: Naming, { feature, bands }: DotAxis, { threshold = 0, leftCount }: Cut): string {
  if (bands)
    return `is ${listText(
      bands.slice(0, leftCount).map((code) => valueText(naming, feature, code)),
      90,
    )}`;
  return separatesBlanks(threshold) ? 'is not blank' : sideTexts(naming, feature, threshold)[0];
}

/** Gains are often in the millions, and have little room. */
export function formatGain(gain: number): string {
  return gain >= 1e6 && gain < 1e7 ? `${formatNumber(gain / 1e6)} M` : formatNumber(gain);
}
