import { EXACT_MEDIAN_VALUES } from '../../data/features/sparkStages';
import type { Pipeline } from '../../data/features/types';
import type { Settings } from '../../settings/types';
import { binLimit, rowsForCandidates } from './candidates';

/** Why a model with this many training rows is close to Spark's rather than exact. Empty where it is exact. */
export function exactnessLimits(pipeline: Pipeline, settings: Settings, rows: number): string[] {
  const sampledAbove = rowsForCandidates(binLimit(settings.maxBins, rows));
  const past = (limit: number): string =>
    `This model is close rather than exact: with more than ${limit.toLocaleString('en-US')} training rows,`;
  const limits: string[] = [];
  if (rows > sampledAbove && pipeline.features.some(({ levels }) => !levels)) {
    limits.push(
      `${past(sampledAbove)} Spark takes its thresholds from a random sample. The sample here is the one that Spark draws from a single partition with seed ${settings.seed}; any other run of Spark draws another.`,
    );
  }
  if (
    rows > EXACT_MEDIAN_VALUES &&
    pipeline.stages.some((stage) => stage.kind === 'imputer' && stage.strategy === 'median')
  ) {
    limits.push(`${past(EXACT_MEDIAN_VALUES)} Spark's approximate median may fill blanks with a neighbouring value.`);
  }
  return limits;
}
