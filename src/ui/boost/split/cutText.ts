import type { Cut } from '../../../engine/boosting/types';
import type { DotAxis } from '../../../engine/explanation/dotAxis';
import { listText, type Naming, partsBlanks, valueText } from '../rules';
import { short } from '../wording';

/** What sends a row to the left of a cut. */
export function cutText(naming: Naming, { feature, bands }: DotAxis, { threshold = 0, leftCount }: Cut): string {
  const name = short(naming.run.features[feature].name, 100);
  if (!bands)
    return partsBlanks(threshold) ? `${name} is not blank` : `${name} ≤ ${valueText(naming, feature, threshold)}`;
  const levels = bands.slice(0, leftCount).map((code) => valueText(naming, feature, code));
  return `${name} is ${listText(levels, 100)}`;
}
