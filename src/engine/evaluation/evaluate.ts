import type { Dataset } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { exposureOf } from '../model/exposure';
import { foldCount } from '../model/members';
import { recordOf } from '../model/record';
import type { Model } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { type Pace, scoreInSteps } from '../scoring/answers';
import { headlineMetrics, metricsFor } from '../settings/metrics';
import { pooledRows, type Scorer, validationScores } from '../training/folds';
import { aimOf } from './aim';
import { bootstrapIntervals, sampleOutcomes } from './bootstrap';
import { classMetrics, confusionMatrix } from './confusion';
import { areas, calibration, thinnedCurve } from './curves';
import { measure } from './metrics';
import { type Baseline, baselineOf, baselineOutcomes, outcomesOf, redecide } from './outcomes';
import type { ScoredRows } from './paired';
import type { ClassDetail, Evaluation, Outcomes, PartEvaluation, PartName, RowOutcome } from './types';

const WORST_ROWS = 10;
const DOTS = 5000;

/** The costly half of an evaluation. It holds while the rounds in use stay the same, whatever the threshold. */
export interface ScoredPart extends ScoredRows {
  name: PartName;
  fileName?: string;
  outcomes: Outcomes;
}

/**
 * Scores each part of the split that has rows, with a sample of at most `mostTrained` training rows. An average of folds
 * has learned from the validation rows too, and is validated on all that it learned from, out of fold.
 */
export async function scoreParts(
  model: Model,
  own: Dataset,
  pace?: Pace,
  mostTrained = Infinity,
): Promise<ScoredPart[]> {
  const isPooled = foldCount(model) > 1 && own.split.validation.length > 0;
  const train = sampleRows(isPooled ? pooledRows(own) : own.split.train, mostTrained, seededRandom(1));
  const data = train === own.split.train ? own : { ...own, split: { ...own.split, train } };
  const score: Scorer = (scoring, rows) => scoreInSteps(scoring, data.matrix, rows, pace);
  const parts: ScoredPart[] = [];
  for (const name of ['train', 'validation', 'test'] as const) {
    if (data.split[name].length === 0) continue;
    const { rows, scores } =
      name === 'validation'
        ? await validationScores(model, own, score)
        : { rows: data.split[name], scores: await score(model, data.split[name]) };
    parts.push({ name, data, rows, scores, outcomes: outcomesOf(model, data, rows, scores) });
  }
  return parts;
}

function worstRows({ actual, predicted, probabilities }: Outcomes, rows: Int32Array): RowOutcome[] {
  const probability = (at: number): number | undefined => probabilities[actual[at]]?.[at];
  const miss = (at: number): number =>
    probabilities.length > 0 ? -Number(probability(at)) : Math.abs(actual[at] - predicted[at]);
  const worst: number[] = [];
  for (let at = 0; at < rows.length; at++) {
    if (actual[at] === predicted[at]) continue;
    if (worst.length === WORST_ROWS && miss(at) <= miss(worst[WORST_ROWS - 1])) continue;
    worst.push(at);
    worst.sort((first, second) => miss(second) - miss(first)).splice(WORST_ROWS);
  }
  return worst.map((at) => ({
    row: rows[at],
    actual: actual[at],
    predicted: predicted[at],
    probability: probability(at),
  }));
}

function classDetail(outcomes: Outcomes, positive: number): ClassDetail {
  const confusion = confusionMatrix(outcomes);
  const { rocAuc, averagePrecision } = areas(outcomes, positive);
  return {
    confusion,
    perClass: classMetrics(confusion),
    curve: thinnedCurve(outcomes, positive),
    rocAuc,
    averagePrecision,
    calibration: calibration(outcomes, positive),
  };
}

function exposuresOf({ data, rows }: ScoredPart): Float64Array | undefined {
  const feature = exposureOf(data.pipeline);
  return feature < 0 ? undefined : gatherRows(data.matrix.columns[feature], rows);
}

function evaluatePart(
  model: Model,
  part: ScoredPart,
  baselineFrom: ScoredPart,
  baseline: Baseline,
  positive: number,
): PartEvaluation {
  const outcomes = redecide(model, part.outcomes);
  const names = metricsFor(model.task);
  const values = measure(outcomes, names, positive);
  const random = seededRandom(recordOf(model).settings.seed);
  const evaluation: PartEvaluation = {
    name: part.name,
    fileName: part.fileName,
    rows: part.rows.length,
    metrics: values,
    baseline: measure(baselineOutcomes(outcomes, baseline, exposuresOf(part)), names, positive),
    intervals: bootstrapIntervals(outcomes, { names: headlineMetrics[model.task], values, positive, random }),
    worst: worstRows(outcomes, part.rows),
  };
  if (model.task !== 'regression') return { ...evaluation, classes: classDetail(outcomes, positive) };
  const { actual, predicted } = sampleOutcomes({ ...outcomes, units: undefined }, DOTS, random);
  const aim = aimOf(model, part, baselineFrom, random);
  return { ...evaluation, ...(aim && { aim }), dots: { actual, predicted } };
}

/**
 * The baseline is learned from the first of `parts`: the training rows, where they are at hand. With many classes,
 * `focusClass` chooses whose curves are drawn.
 */
export function evaluate(model: Model, parts: ScoredPart[], focusClass = 0): Evaluation {
  const baseline = baselineOf(parts[0].outcomes, exposuresOf(parts[0]));
  const positiveClass = model.task === 'binary' ? model.decision.positiveClass : focusClass;
  return {
    task: model.task,
    target: model.problem.target,
    classes: model.classes,
    weighted: parts.some(({ outcomes }) => outcomes.weights),
    rounds: model.roundsInUse,
    positiveClass,
    threshold: model.decision.threshold,
    baseline: baseline.predicted,
    ...(model.problem.exposure !== undefined && { exposure: model.problem.exposure }),
    parts: parts.map((part) => evaluatePart(model, part, parts[0], baseline, positiveClass)),
  };
}
