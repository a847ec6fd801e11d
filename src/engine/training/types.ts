import type { DatasetRequest } from '../data/features/prepare';
import type { Dataset } from '../data/features/types';
import type { Pause } from '../messages';
import type { TrainedModel } from '../model/types';

export type { Loss } from '../losses/types';
export type { Pause };

export interface TrainingRequest extends DatasetRequest {
  /** Changes speed, never the model. Defaults to 1. */
  threads?: number;
  /** For a log target: the factor to use, where another training has measured it on held-out rows. */
  biasFactor?: number;
}

/** A model in the making. `model` grows in place and is whole between steps. */
export interface Training {
  readonly model: TrainedModel;
  readonly data: Dataset;
  /** The number of threads really at work. */
  readonly threads: number;
  /** Why training ended; undefined while more rounds may come. */
  readonly ending: 'allRounds' | 'earlyStop' | 'diverged' | undefined;
  /** Adds one round. Returns false once training has ended. */
  step(): boolean;
  /** Like `step`, but grows only one level of one tree, for a caller that must stay responsive. */
  advance(): boolean;
  /** Frees threads and kernel memory. `model` and `data` stay usable. */
  dispose(): void;
}

export interface Sums {
  rows: number;
  sumResiduals: number;
  sumHessians: number;
  /** What these rows would get as a leaf, before the learning rate. */
  value: number;
  /** Spark recipe only: the variance of the residuals. */
  variance?: number;
}

/** One way to part a node's rows, as the split search scored it. */
export interface Cut {
  /** For a number: value <= threshold goes left. */
  threshold?: number;
  /** For a category: this many codes from the front of `FeatureCuts.order` go left. */
  leftCount?: number;
  missingGoesLeft: boolean;
  left: Sums;
  right: Sums;
  gain: number;
  /** False where a limit, such as the minimum leaf size, rules the cut out, or where it is `undrawn`. */
  allowed: boolean;
  /** Set where the node tried only a random few cuts, and this was not among them. */
  undrawn?: boolean;
}

export interface FeatureCuts {
  feature: number;
  /** False where feature sampling hid it from this node. */
  offered: boolean;
  /** For a category: its codes in the order that the search sorted them, each with its sums. */
  order?: { code: number; sums: Sums }[];
  /** For a category: what has been taken from each cut's gain, since sorting many levels gains something by luck. */
  penalty?: number;
  cuts: Cut[];
  /** Index into `cuts` of the best allowed cut, or -1. */
  best: number;
}

export interface NodeAddress {
  /** From 1. */
  round: number;
  output: number;
  node: number;
}

/** What the split search saw at one node, recomputed by the training code. */
export interface NodeEvidence {
  /** The table rows that the node was shown, and their residuals. */
  rows: Int32Array;
  residuals: Float64Array;
  sums: Sums;
  /** One entry per feature. */
  features: FeatureCuts[];
  /** Set where another program grew the tree, so that these cuts are ours, on the rows that are open. */
  recomputed?: true;
}

/** Holds the binned rows of a model, so that many nodes can be opened cheaply. */
export interface Inspector {
  /** Does the slow part of opening a node of this round, a little at a time. Calls may overlap. */
  seek(round: number, pause: Pause): Promise<void>;
  /** Works on a model that is still growing. */
  evidence(address: NodeAddress): NodeEvidence;
  dispose(): void;
}
