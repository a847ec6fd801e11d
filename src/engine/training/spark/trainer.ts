import * as binary from '../../kernels/generated/withSpark';
import { reserveOverhead } from '../../kernels/workspace';
import { fittedValue } from '../../losses';
import type { sparkLosses } from '../../losses/spark';
import type { Settings } from '../../settings/types';
import type { TrainingRows } from '../rows';
import type { Learner, LearnerInput, Trainer } from '../trainer';
import type { Loss } from '../types';
import { binLimit, candidateFinder, trainingWeight } from './candidates';
import { exactnessLimits } from './exactness';
import { Rater, type RaterShape, raterBytes } from './rater';
import { drawRows, subsetDrawer, subsetSize } from './sampling';
import { SparkTree } from './search';

/** Class 1 wins when p1 / t1 > p0 / t0, which is when p1 > t1 / (t0 + t1). */
function decisionThreshold({ thresholds }: Settings): number {
  const [negative, positive] = thresholds.split(',').map(Number);
  return positive / (negative + positive);
}

/** There is no patience: the first tree that helps too little ends training, and is not used. */
function validationJudge({ earlyStopping, validationTol }: Settings): Learner['judge'] {
  let keep = 1;
  return ({ validation }) => {
    const round = validation.length - 1;
    if (!earlyStopping || round === 1) return { roundsInUse: round, stop: false };
    const [best, error] = [validation[keep], validation[round]];
    const stop = best - error < validationTol * Math.max(error, 0.01);
    if (!stop && error < best) keep = round;
    return { roundsInUse: keep, stop };
  };
}

function writeResiduals(residuals: Float64Array, rows: TrainingRows, loss: Loss, round: number): void {
  const { target } = rows;
  const [scores] = rows.scores;
  const score = new Float64Array(1);
  for (let position = 0; position < residuals.length; position++) {
    score[0] = scores[position];
    residuals[position] = fittedValue(loss, round, target[position], score, 0);
  }
}

function shapeOf({ data, settings }: LearnerInput, threads: number): RaterShape {
  const rows = data.split.train.length;
  const { features } = data.pipeline;
  // Rounding can give a number one threshold more than planned.
  const numberBins = features.every(({ levels }) => levels) ? 1 : binLimit(settings.maxBins, rows) + 1;
  const bins = features.reduce((most, { levels }) => Math.max(most, levels?.length ?? 0), numberBins);
  const offered = subsetSize(settings.featureSubsetStrategy, features.length);
  return { rows, features: features.length, offered, bins, threads };
}

function createLearner(input: LearnerInput, rows: TrainingRows): Learner {
  const { data, settings, loss } = input;
  const { workspace, features, trainCount, target, scores, weights } = rows;
  const { seed, rowFraction, maxDepth } = settings;
  const shape = shapeOf(input, workspace.seats);
  const minWeight = settings.minWeightFraction * trainingWeight(data);
  const rater = new Rater(rows, { minRows: settings.minLeafRows, minWeight, minGain: settings.minGain }, shape);
  const shown = rowFraction < 1 ? workspace.reserve(Uint8Array, trainCount) : undefined;
  const meanError = (begin: number, end: number): number =>
    workspace.kernels[`${settings.loss as keyof typeof sparkLosses}SparkError`](
      target.byteOffset,
      scores[0].byteOffset,
      weights?.byteOffset ?? 0,
      begin,
      end,
    );
  return {
    start: [0],
    threshold: decisionThreshold(settings),
    notices: exactnessLimits(data.pipeline, settings, trainCount).map((text) => ({
      code: 'sparkInexact',
      level: 'warning',
      text,
    })),
    measure: () => ({ train: meanError(0, trainCount), validation: meanError(trainCount, target.length) }),
    beginTree(round) {
      const tree = round - 1;
      writeResiduals(rater.residuals, rows, loss, round);
      if (shown) drawRows(shown, rowFraction, seed, tree);
      const drawSubset = subsetDrawer(features.length, shape.offered, seed, tree);
      return new SparkTree({
        rater,
        features,
        maxDepth,
        shown,
        drawSubset,
        scale: tree === 0 ? 1 : settings.learningRate,
      });
    },
    judge: validationJudge(settings),
  };
}

export const sparkTrainer: Trainer = {
  sumsInRowOrder: true,
  binary,
  needs(input, { threads }) {
    const shape = shapeOf(input, threads);
    return { binBytes: shape.bins > 256 ? 2 : 1, bytes: raterBytes(shape) + shape.rows + reserveOverhead };
  },
  edgeFinder({ data, settings }) {
    const find = candidateFinder(data, settings.maxBins, settings.seed);
    return (_feature, values) => find(values);
  },
  createLearner,
};
