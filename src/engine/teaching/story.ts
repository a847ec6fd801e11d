import type { Dataset, Problem } from '../data/features/types';
import type { Table } from '../data/table/types';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { simpleSettings } from '../settings/simple';
import type { SettingOverrides } from '../settings/types';
import { trainModel } from '../training/train';

/** Twelve invented flats: size in m², and rent. */
const flats = [
  [26, 430],
  [32, 480],
  [39, 470],
  [45, 590],
  [52, 680],
  [58, 730],
  [66, 750],
  [74, 1010],
  [82, 1090],
  [91, 1130],
  [100, 1320],
  [112, 1400],
];

export const flatsCsv = ['size,rent', ...flats.map((flat) => flat.join())].join('\n');

export const flatsSettings: SettingOverrides = {
  ...simpleSettings,
  rounds: 6,
  maxDepth: 1,
  minLeafRows: 1,
  validation: 0,
};

/** Mean absolute errors, on the rows that the model learned from and on those that it never saw. */
export interface Errors {
  learned: number;
  fresh: number;
}

export interface Contest {
  bigTree: Errors & { leaves: number };
  /** The single tree whose depth does best on the fresh rows, which flatters it. */
  bestTree: Errors & { depth: number };
  boosted: Errors & { trees: number; leaves: number };
  freshRows: number;
}

function errorsOf({ model, data }: { model: Model; data: Dataset }): Errors {
  const meanError = (rows: Int32Array): number =>
    predictScores(model, data.matrix, { rows }).reduce(
      (sum, score, at) => sum + Math.abs(data.target[rows[at]] - score),
      0,
    ) / rows.length;
  return { learned: meanError(data.split.train), fresh: meanError(data.split.validation) };
}

function mostLeaves({ rounds }: Model): number {
  return Math.max(...rounds.map(([tree]) => tree.feature.filter((feature) => feature < 0).length));
}

/** One big tree against many small ones, on the same training rows of a regression. */
export async function contestOn(table: Table, problem: Problem, signal: AbortSignal): Promise<Contest> {
  const train = (settings: SettingOverrides): ReturnType<typeof trainModel> =>
    trainModel(table, { problem, recipe: 'standard', settings: { ...simpleSettings, ...settings } }, { signal });
  const alone = { rounds: 1, learningRate: 1 };
  const big = await train({ ...alone, maxDepth: 20, minLeafRows: 1 });
  const singles = [];
  for (const depth of [4, 6, 8, 10])
    singles.push({ ...errorsOf(await train({ ...alone, maxDepth: depth, minLeafRows: 10 })), depth });
  const boosted = await train({ rounds: 300, learningRate: 0.1 });
  return {
    bigTree: { ...errorsOf(big), leaves: mostLeaves(big.model) },
    bestTree: singles.reduce((best, single) => (single.fresh < best.fresh ? single : best)),
    boosted: { ...errorsOf(boosted), trees: boosted.model.roundsInUse, leaves: mostLeaves(boosted.model) },
    freshRows: boosted.data.split.validation.length,
  };
}
