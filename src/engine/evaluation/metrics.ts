import { mean } from 'd3-array';
import type { MetricName, MetricValues } from '../settings/metrics';
import { confusionMatrix, confusionMetrics } from './confusion';
import { areas } from './curves';
import { regressionMetrics } from './regression';
import type { Outcomes } from './types';

const SPARK_CLIP = 1e-15;
const areaMetrics: MetricName[] = ['rocAuc', 'averagePrecision', 'sparkPrArea'];

function logLoss({ actual, probabilities, weights }: Outcomes, clip: number): number {
  let loss = 0;
  let total = 0;
  for (let row = 0; row < actual.length; row++) {
    const weight = weights ? weights[row] : 1;
    if (weight === 0) continue;
    loss -= weight * Math.log(Math.min(1 - clip, Math.max(clip, probabilities[actual[row]][row])));
    total += weight;
  }
  return loss / total;
}

function rankingMetrics(outcomes: Outcomes, positive: number): MetricValues {
  if (outcomes.ranks.length === 2) return areas(outcomes, positive);
  // `mean` passes over the NaN of a class that these rows lack.
  const perClass = outcomes.ranks.map((_, label) => areas(outcomes, label));
  return {
    rocAuc: mean(perClass, (own) => own.rocAuc) ?? Number.NaN,
    averagePrecision: mean(perClass, (own) => own.averagePrecision) ?? Number.NaN,
  };
}

/** The named metrics. `positive` matters with two classes only. */
export function measure(outcomes: Outcomes, names: MetricName[], positive: number): MetricValues {
  const values =
    outcomes.probabilities.length === 0
      ? regressionMetrics(outcomes)
      : confusionMetrics(confusionMatrix(outcomes), positive);
  if (names.includes('logLoss')) values.logLoss = logLoss(outcomes, Number.EPSILON);
  if (names.includes('sparkLogLoss')) values.sparkLogLoss = logLoss(outcomes, SPARK_CLIP);
  if (names.some((name) => areaMetrics.includes(name))) Object.assign(values, rankingMetrics(outcomes, positive));
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}
