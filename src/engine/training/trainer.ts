import type { Dataset } from '../data/features/types';
import type { KernelBinary } from '../kernels/module';
import type { Workspace } from '../kernels/workspace';
import type { Loss } from '../losses/types';
import type { Notice } from '../messages';
import type { History, LeafReason } from '../model/types';
import type { Settings } from '../settings/types';
import type { BinPlan } from './binned';
import type { Question } from './partition';
import type { TrainingRows } from './rows';
import type { FeatureCuts, Sums } from './types';

export interface LearnerInput {
  data: Dataset;
  settings: Settings;
  loss: Loss;
  /** Trees per round. */
  outputs: number;
}

/** `Totals` lets a recipe carry its own statistics from a split to the children. */
export interface Split<Totals extends Sums = Sums> extends Question {
  gain: number;
  left: Totals;
  right: Totals;
}

export interface GrowingNode<Totals extends Sums = Sums> {
  /** Counts the nodes in the order they were made, and names this one in `Partition`. */
  readonly id: number;
  readonly depth: number;
  readonly parent: GrowingNode<Totals> | undefined;
  sums: Totals;
  /** The search sets one of these two. */
  split: Split<Totals> | undefined;
  leafReason: LeafReason | undefined;
  /** Left, then right. */
  children: [GrowingNode<Totals>, GrowingNode<Totals>] | undefined;
}

/** A recipe's part in growing one tree. */
export interface TreeSearch<Totals extends Sums = Sums> {
  scale: number;
  /** Above 0, the tree grows one split at a time, the one that gains most, until it has this many leaves. */
  maxLeaves?: number;
  /** In the workspace: 1 for each training position that this tree is shown. Undefined shows them all. */
  shown: Uint8Array | undefined;
  /** `search` may still replace the root's sums. */
  rootSums: Totals;
  /**
   * Gives each node a `split` or a `leafReason`. It is called with the root, then with each batch of new nodes (those
   * at the greatest depth too) in the order they were made: siblings side by side, left first.
   */
  search(nodes: GrowingNode<Totals>[]): void;
  /** May change `sums.value`, and prune a node by clearing `children` and setting `leafReason`. */
  finish(nodes: GrowingNode<Totals>[]): void;
  /** Every cut of a node from the latest `search`, whether or not it was split. */
  cuts(node: GrowingNode<Totals>): FeatureCuts[];
}

/** A recipe at work on one set of rows. */
export interface Learner<Totals extends Sums = Sums> {
  /** The starting score of each output. */
  start: number[];
  notices: Notice[];
  /** For two classes; defaults to 0.5. */
  threshold?: number;
  /** The mean loss at `rows.scores`; `validation` is ignored without such rows. Called before each round's trees. */
  measure(): { train: number; validation: number };
  /** `round` counts from 1. The tree must depend only on the arguments and the scores: the Inspector asks for rounds in any order. */
  beginTree(round: number, output: number): TreeSearch<Totals>;
  /** Called once after each round, if there are validation rows. */
  judge(history: History): { roundsInUse: number; stop: boolean };
}

/** How the rows are about to be laid out. */
export interface LayoutPlan extends Pick<BinPlan, 'sparse'> {
  threads: number;
  shards: number;
  /** The most nodes that a tree can have. */
  maxNodes: number;
}

/** All that differs between the recipes in training. */
export interface Trainer {
  /** If so, there is one shard, and a node's rows are one ascending stretch of `Partition.order`. */
  sumsInRowOrder: boolean;
  /** The kernels, where the main module lacks some of the recipe's. */
  binary?: KernelBinary;
  /** Whether it can search sparse features. Otherwise they are binned like any other. */
  searchesSparse?: boolean;
  /** `bytes` bounds what the recipe reserves itself. */
  needs(input: LearnerInput, plan: LayoutPlan): { binBytes: BinPlan['binBytes']; bytes: number };
  edgeFinder(input: LearnerInput, workspace: Workspace): BinPlan['edgesOf'];
  createLearner(input: LearnerInput, rows: TrainingRows): Learner;
}
