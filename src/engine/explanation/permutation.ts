import { bisectLeft, deviation, mean, sum } from 'd3-array';
import type { Dataset, FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { exposureOf, offsetOf } from '../model/exposure';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { seededRandom, shuffle } from '../random';
import { lossOf } from '../recipes';
import { scoredFeatures } from './grove';
import { type GroveKernel, runOnGroves } from './groveRun';
import { type Monitor, partOf, unmonitored } from './monitor';

export interface Permutation {
  /** The mean loss of the rows as they are. */
  loss: number;
  /** By feature: how much the mean loss rises when the feature is shuffled, averaged over the shuffles. */
  rise: number[];
  /** By feature: the standard deviation of that rise. */
  spread: number[];
}

/** Keeps shuffling apart from the other uses of the seed. */
const shuffleStream = 301;

/** For each shuffle, the row that lends its value to each of `rows`. */
export function shuffledRows(rows: Int32Array, shuffles: number, seed: number): Int32Array[] {
  return Array.from({ length: shuffles }, (_, index) =>
    shuffle(rows.slice(), seededRandom(seed, shuffleStream, index)),
  );
}

/** The changes that are held at once: 64 MB. */
const mostChanges = 2 ** 23;

interface Swaps {
  rows: Int32Array;
  lenders: Int32Array[];
  rounds: number;
  features: Int32Array;
}

/** By output, feature, shuffle and row: how the score changes as the feature takes the lender's value. */
async function scoreChanges(
  model: Model,
  matrix: FeatureMatrix,
  { rows, lenders, rounds, features }: Swaps,
  monitor: Monitor,
): Promise<Float64Array[]> {
  const shuffles = lenders.length;
  const changes = model.start.map(() => new Float64Array(features.length * shuffles * rows.length));
  const startOf = (feature: number, turn: number): number =>
    (bisectLeft(features, feature) * shuffles + turn) * rows.length;
  const exposure = exposureOf(model.pipeline);
  if (exposure >= 0) {
    const [own, ...lent] = [rows, ...lenders].map((some) =>
      gatherRows(matrix.columns[exposure], some).map((value) => offsetOf(value)),
    );
    for (const [turn, offsets] of lent.entries())
      changes[0].set(
        offsets.map((offset, row) => offset - own[row]),
        startOf(exposure, turn),
      );
  }
  for (const [output, own] of changes.entries()) {
    const kernel: GroveKernel = {
      rows: [rows, ...lenders],
      sumLines: shuffles,
      scratchBytes: (grove) => 4 * grove.features.length * shuffles,
      run: (workspace, tasks, job) => workspace.run('addSwaps', tasks, job, shuffles),
      take(grove, sums, { first, count, stride }) {
        for (let line = 0; line < grove.features.length * shuffles; line++) {
          const start = startOf(grove.features[Math.floor(line / shuffles)], line % shuffles) + first;
          for (let row = 0; row < count; row++) own[start + row] += sums[line * stride + row];
        }
      },
    };
    const trees = model.rounds.slice(0, rounds).map((round) => round[output]);
    await runOnGroves(trees, matrix, kernel, partOf(monitor, output, changes.length));
  }
  return changes;
}

/** Permutation importance on `rows`, by the model's own loss. `lenders` comes from `shuffledRows`. */
export async function permutationImportance(
  model: Model,
  { matrix, target, weights }: Dataset,
  { rows, lenders, rounds }: { rows: Int32Array; lenders: Int32Array[]; rounds: number },
  monitor: Monitor = unmonitored,
): Promise<Permutation> {
  const loss = lossOf(model);
  const shuffles = lenders.length;
  const outputs = model.start.length;
  const features = scoredFeatures(model, rounds);
  const scores = predictScores(model, matrix, { rows, rounds });
  const scoresOf = (index: number): Float64Array => scores.subarray(index * outputs, (index + 1) * outputs);
  const losses = Float64Array.from(rows, (row, index) => loss.value(target[row], scoresOf(index)));
  const weightOf = (row: number): number => (weights ? weights[row] : 1);
  const rises = new Float64Array(features.length * shuffles);
  const batches = Math.max(1, Math.ceil((rows.length * rises.length * outputs) / mostChanges));
  const batchRows = Math.ceil(rows.length / batches);
  const changed = new Float64Array(outputs);
  for (let first = 0; first < rows.length; first += batchRows) {
    const [some, ...lending] = [rows, ...lenders].map((all) => all.subarray(first, first + batchRows));
    const swaps = { rows: some, lenders: lending, rounds, features };
    const changes = await scoreChanges(model, matrix, swaps, partOf(monitor, first / batchRows, batches));
    for (let swap = 0; swap < rises.length; swap++) {
      for (let at = 0; at < some.length; at++) {
        let moved = false;
        for (let output = 0; output < outputs; output++) {
          const change = changes[output][swap * some.length + at];
          changed[output] = scores[(first + at) * outputs + output] + change;
          moved ||= change !== 0;
        }
        if (moved) rises[swap] += weightOf(some[at]) * (loss.value(target[some[at]], changed) - losses[first + at]);
      }
      if (swap % 16 === 0) await monitor.pause();
    }
  }
  const totalWeight = sum(rows, weightOf);
  const [rise, spread] = [0, 1].map(() => new Array<number>(matrix.columns.length).fill(0));
  for (const [place, feature] of features.entries()) {
    const own = rises.subarray(place * shuffles, (place + 1) * shuffles).map((total) => total / totalWeight);
    rise[feature] = mean(own) ?? 0;
    spread[feature] = deviation(own) ?? 0;
  }
  const totalLoss = losses.reduce((total, own, index) => total + weightOf(rows[index]) * own, 0);
  return { loss: totalLoss / totalWeight, rise, spread };
}
