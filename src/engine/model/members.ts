import { sum } from 'd3-array';
import type { Member, Model, TrainedModel, Tree } from './types';

type Additive = Pick<Model, 'start' | 'rounds' | 'roundsInUse'>;

const rescaled = (rounds: Tree[][], scaleOf: (tree: Tree) => number): Tree[][] =>
  rounds.map((trees) => trees.map((tree) => ({ ...tree, scale: scaleOf(tree) })));

/** The weighted mean of some models' scores, as one model: their rounds in use in a row, each scaled by its weight. */
export function averageOf(models: Additive[], weights: number[]): Additive {
  const rounds = models.flatMap((model, at) =>
    rescaled(model.rounds.slice(0, model.roundsInUse), ({ scale }) => scale * weights[at]),
  );
  const start = models[0].start.map((_, output) => sum(models, (model, at) => model.start[output] * weights[at]));
  return { start, rounds, roundsInUse: rounds.length };
}

function treesOf({ rounds }: Model, members: Member[], index: number): Additive {
  const { start, rounds: count, learningRate } = members[index];
  const from = sum(members.slice(0, index), (member) => member.rounds);
  return { start, rounds: rescaled(rounds.slice(from, from + count), () => learningRate), roundsInUse: count };
}

/** The member that was trained with the recorded settings, on the recorded split. Any other model is its own. */
export function firstMember<Own extends Model>(model: Own): Own {
  const { members, ranges: _, ...rest } = model;
  return members ? ({ ...rest, ...treesOf(model, members, 0) } as Own) : model;
}

/** The average of the members that held out this fold. Fold 0 is the split's validation rows. */
export function foldModel(model: Model, fold: number): Model {
  const { members, ranges: _, ...rest } = model;
  if (!members) return model;
  const own = [...members.keys()].filter((index) => members[index].fold === fold);
  const total = sum(own, (index) => members[index].weight);
  const trees = own.map((index) => treesOf(model, members, index));
  const weights = own.map((index) => members[index].weight / total);
  return { ...rest, ...averageOf(trees, weights) };
}

/** How many different sets of validation rows the members had. */
export function foldCount({ members = [] }: Pick<TrainedModel, 'members'>): number {
  return 1 + Math.max(0, ...members.map(({ fold }) => fold));
}
