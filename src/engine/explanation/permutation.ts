import { deviation, mean } from 'd3-array';
import type { Dataset } from '../data/features/types';
import { exposureOf, offsetOf } from '../model/exposure';
import { goesLeft } from '../model/predict';
import type { Model, Tree } from '../model/types';
import { seededRandom, shuffle } from '../random';
import { lossOf } from '../recipes';
import { advance, type Monitor, unmonitored } from './monitor';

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

/** The leaf that a row reaches from `from`, were its `feature` to hold `value`. */
function leafWith(tree: Tree, from: number, own: Float64Array, feature: number, value: number): number {
  let node = from;
  for (let asked = tree.feature[node]; asked >= 0; asked = tree.feature[node]) {
    node = goesLeft(tree, node, asked === feature ? value : own[asked]) ? tree.left[node] : tree.right[node];
  }
  return node;
}

/**
 * One row's scores, and how they change as each feature takes another row's value. A feature can move the row only in
 * trees whose path asks about it, so the cost follows the trees' depth and not the number of features.
 */
class Swaps {
  readonly scores: Float64Array;
  /** By feature, shuffle and output. */
  readonly changes: Float64Array;
  readonly own: Float64Array;
  /** By feature and shuffle. */
  readonly lent: Float64Array;
  private readonly shuffles: number;
  /** By feature: the last visit to a tree whose path asked about it. */
  private readonly lastAsked: Float64Array;
  private visit = 0;

  constructor(features: number, shuffles: number, outputs: number) {
    this.shuffles = shuffles;
    this.scores = new Float64Array(outputs);
    this.changes = new Float64Array(features * shuffles * outputs);
    this.own = new Float64Array(features);
    this.lent = new Float64Array(features * shuffles);
    this.lastAsked = new Float64Array(features);
  }

  addExposure(feature: number): void {
    const offset = offsetOf(this.own[feature]);
    this.scores[0] += offset;
    for (let slot = feature * this.shuffles; slot < (feature + 1) * this.shuffles; slot++)
      this.changes[slot] = offsetOf(this.lent[slot]) - offset;
  }

  addTree(tree: Tree, output: number): void {
    const { own, lent, changes, shuffles, lastAsked } = this;
    const outputs = this.scores.length;
    const leaf = leafWith(tree, 0, own, -1, 0);
    this.scores[output] += tree.value[leaf] * tree.scale;
    this.visit++;
    for (let node = 0; node !== leaf; ) {
      const feature = tree.feature[node];
      if (lastAsked[feature] !== this.visit) {
        lastAsked[feature] = this.visit;
        for (let slot = feature * shuffles; slot < (feature + 1) * shuffles; slot++) {
          if (lent[slot] === own[feature]) continue;
          const other = leafWith(tree, node, own, feature, lent[slot]);
          changes[slot * outputs + output] += (tree.value[other] - tree.value[leaf]) * tree.scale;
        }
      }
      node = goesLeft(tree, node, own[feature]) ? tree.left[node] : tree.right[node];
    }
  }
}

/** Permutation importance on `rows`, by the model's own loss. `lenders` comes from `shuffledRows`. */
export async function permutationImportance(
  model: Model,
  { matrix: { columns }, target, weights }: Dataset,
  { rows, lenders, rounds }: { rows: Int32Array; lenders: Int32Array[]; rounds: number },
  monitor: Monitor = unmonitored,
): Promise<Permutation> {
  const loss = lossOf(model);
  const shuffles = lenders.length;
  const outputs = model.start.length;
  const swaps = new Swaps(columns.length, shuffles, outputs);
  const { scores, changes } = swaps;
  const exposure = exposureOf(model.pipeline);
  const changed = new Float64Array(outputs);
  const rises = new Float64Array(columns.length * shuffles);
  let [totalLoss, totalWeight] = [0, 0];
  for (const [index, row] of rows.entries()) {
    for (const [feature, column] of columns.entries()) {
      swaps.own[feature] = column[row];
      for (let turn = 0; turn < shuffles; turn++) swaps.lent[feature * shuffles + turn] = column[lenders[turn][index]];
    }
    scores.set(model.start);
    changes.fill(0);
    if (exposure >= 0) swaps.addExposure(exposure);
    for (let round = 0; round < rounds; round++) {
      for (let output = 0; output < outputs; output++) swaps.addTree(model.rounds[round][output], output);
    }
    const weight = weights ? weights[row] : 1;
    const ownLoss = loss.value(target[row], scores);
    totalLoss += weight * ownLoss;
    totalWeight += weight;
    for (let slot = 0; slot < rises.length; slot++) {
      let moved = false;
      for (let output = 0; output < outputs; output++) {
        const change = changes[slot * outputs + output];
        changed[output] = scores[output] + change;
        moved ||= change !== 0;
      }
      if (moved) rises[slot] += weight * (loss.value(target[row], changed) - ownLoss);
    }
    await advance(monitor, index + 1, rows.length);
  }
  const byFeature = columns.map((_, feature) =>
    rises.subarray(feature * shuffles, (feature + 1) * shuffles).map((rise) => rise / totalWeight),
  );
  return {
    loss: totalLoss / totalWeight,
    rise: byFeature.map((own) => mean(own) ?? 0),
    spread: byFeature.map((own) => deviation(own) ?? 0),
  };
}
