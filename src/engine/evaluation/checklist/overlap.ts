import { isTrainingData } from '../../data/features/dataset';
import { rowHashes } from '../../data/features/profile';
import type { Dataset } from '../../data/features/types';
import type { Notice } from '../../messages';
import { counted, whole } from '../../wording';

/** Below this share of the scored rows, an overlap is a remark. */
const HARMLESS = 0.01;

/**
 * Counts the rows of a test file that repeat a training row, in every feature and the target. Without the training
 * rows, the hashes that the model keeps stand for them.
 */
export function overlapNotices(tested: Dataset, trained: Dataset | undefined): Notice[] {
  const { profile } = tested.pipeline;
  const rows = tested.split.train;
  const hashes = trained ? rowHashes(trained, trained.split.train) : (profile?.hashes ?? []);
  const known = new Set(hashes);
  const own = rowHashes(tested, rows);
  const trainingRows = trained?.split.train.length ?? profile?.rows ?? 0;
  const isSample = hashes.length < trainingRows;
  const byLuck = Math.floor((rows.length * known.size) / 2 ** 32);
  const hits = Math.max(0, own.filter((hash) => known.has(hash)).length - byLuck);
  const count = isSample ? Math.min(rows.length, (hits * trainingRows) / hashes.length) : hits;
  const share = `${isSample ? 'About ' : ''}${whole(count)} of the ${counted(rows.length, 'test row')}`;
  if (isTrainingData(tested)) {
    const text = `This file holds the very rows that the model was trained on, so its scores flatter the model. ${hits > 0 ? `${share} were training rows. ` : ''}Use other rows.`;
    return [{ code: 'testIsTrainingData', level: 'warning', text }];
  }
  if (hits === 0) return [];
  const found = `${share} also ${Math.round(count) === 1 ? 'is a training row' : 'are training rows'}, in every feature and the target.`;
  // Where training rows repeat each other and were not grouped for it, new rows repeat them too.
  const repeating = tested.pipeline.copiesTogether ? 0 : 1 - known.size / hashes.length;
  if (hits / rows.length <= 3 * repeating) {
    const text = `${found} Training rows repeat each other too, so that may be natural.`;
    return [{ code: 'testOverlapsTraining', level: 'info', text }];
  }
  const harms = count >= HARMLESS * rows.length && hits > 2;
  const text = `${found} ${harms ? 'They flatter the scores: take them out of one file.' : 'So few hardly move the scores.'}`;
  return [{ code: 'testOverlapsTraining', level: harms ? 'warning' : 'info', text }];
}
