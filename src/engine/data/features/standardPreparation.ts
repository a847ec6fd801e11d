import { codeBits } from '../../kernels/generated/bindings';
import type { Notice } from '../../messages';
import type { Settings } from '../../settings/types';
import { listed, quoted } from '../../wording';
import { byFrequency, byName, byValue, type LevelCount } from './labels';
import { type Levels, type Preparation, usualSplit } from './preparation';
import { fitScaler } from './scalers';
import { usualClasses } from './target';
import type { Dataset } from './types';

/** Blanks need one of a category's bins. */
const MAX_CODES = 2 ** codeBits - 1;

function chooseLevels(found: LevelCount[], areCodes: boolean, { minCategoryRows }: Settings): Levels {
  const ranked = found.toSorted(byFrequency);
  const common = Math.min(ranked.filter(({ count }) => count >= minCategoryRows).length, MAX_CODES - 1);
  // A pool of one level would only hide its name.
  const kept = ranked.length - common === 1 ? ranked.length : common;
  const names = (some: LevelCount[]): string[] => some.sort(areCodes ? byValue : byName).map(({ level }) => level);
  return { levels: names(ranked.slice(0, kept)), pooled: names(ranked.slice(kept)), invalid: 'missing' };
}

function review({ pipeline }: Dataset, { minCategoryRows }: Settings): Notice[] {
  const pooling = pipeline.inputs.flatMap((input) => (input.kind === 'category' && input.pooled.length ? input : []));
  if (pooling.length === 0) return [];
  const parts = pooling.map(
    ({ column, levels, pooled }) => `${pooled.length} of ${levels.length + pooled.length} in ${quoted(column)}`,
  );
  const capped = pooling.some(({ levels }) => levels.length === MAX_CODES - 1);
  const which = `under ${minCategoryRows} training rows${capped ? `, or beyond the ${MAX_CODES - 1} most frequent` : ''}`;
  const text = `Rare levels (${which}) are pooled into one: ${listed(parts)}.`;
  return [{ code: 'levelsPooled', level: 'info', text, ...(pooling.length === 1 && { column: pooling[0].column }) }];
}

export const standardPreparation: Preparation = {
  chooseClasses: usualClasses,
  split: usualSplit,
  chooseLevels,
  stages: [fitScaler],
  review,
};
