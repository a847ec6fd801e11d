import { mean } from 'd3-array';
import type { Dataset } from '../data/features/types';
import type { Table } from '../data/table/types';
import { predictScores } from '../model/predict';
import { recordOf } from '../model/record';
import type { Model } from '../model/types';
import { trainModel } from '../training/train';

/**
 * Bags trees like those of a regression model: each is fitted alone, to the target, on its own random half of the
 * training rows. Yields the validation RMSE of their average after each tree.
 */
export async function* baggedErrors(model: Model, data: Dataset, table: Table): AsyncGenerator<number> {
  const { split, target } = data;
  const sums = new Float64Array(split.validation.length);
  for (let trees = 1; trees <= model.rounds.length; trees++) {
    const alone = { rounds: 1, learningRate: 1, rowFraction: 0.5, loss: 'squared', seed: trees } as const;
    const request = {
      problem: model.problem,
      recipe: model.recipe,
      settings: { ...recordOf(model).settings, ...alone },
      split,
    };
    const single = await trainModel(table, request);
    const scores = predictScores(single.model, single.data.matrix, { rows: split.validation, rounds: 1 });
    for (const [index, score] of scores.entries()) sums[index] += score;
    yield Math.sqrt(mean(sums, (sum, index) => (target[split.validation[index]] - sum / trees) ** 2) ?? Number.NaN);
  }
}
