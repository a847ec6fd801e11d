import { quantile } from 'd3-array';
import type { Dataset } from '../data/features/types';
import { needsBiasFactor } from '../losses/logTarget';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { lossOf } from '../recipes';

/**
 * Gives a finished model with a log target its factor: `known`, or else the one that makes its predictions add up to
 * the actual total. That is taken on validation rows where there are some, since training rows understate the errors.
 * An average of folds brings them as `held`, scored out of fold.
 */
export function correctBias(
  model: Model,
  { matrix, target, weights, split }: Dataset,
  known?: number,
  held?: { rows: Int32Array; scores: Float64Array },
): void {
  if (!model.logTarget) return;
  const part = split.validation.length > 0 ? 'validation' : 'training';
  const rows = split.validation.length > 0 ? (held?.rows ?? split.validation) : split.train;
  const raw = (rows === held?.rows ? held.scores : predictScores(model, matrix, { rows })).map(Math.exp);
  let [actual, predicted] = [0, 0];
  for (const [at, row] of rows.entries()) {
    actual += (weights?.[row] ?? 1) * target[row];
    predicted += (weights?.[row] ?? 1) * raw[at];
  }
  const corrects = needsBiasFactor(lossOf({ ...model, logTarget: undefined }));
  const factor = known ?? (corrects && Number.isFinite(actual / predicted) ? actual / predicted : 1);
  model.logTarget = { factor };
  if (known !== undefined) return;
  const miss = quantile(raw, 0.5, (value, at) => Math.abs((factor * value) / target[rows[at]] - 1)) ?? 0;
  const how = corrects
    ? `Predictions are exp(score) × ${Number(factor.toPrecision(4))}, which makes their total right on the ${part} rows.`
    : 'Predictions are exp(score).';
  model.origin.notices.push({
    code: 'logTargetUndone',
    level: 'info',
    text: `The trees learn the logarithm of "${model.problem.target}". ${how} ${model.members ? 'Half' : `At round ${model.roundsInUse}, half`} of the ${part} rows are predicted within ${Number((100 * miss).toPrecision(2))}%.`,
  });
}
