import { sparkFewRows, sparkLowWeight, sparkNoCut } from '../../kernels/generated/bindings';
import type { LeafReason } from '../../model/types';
import type { BinnedFeature } from '../binned';
import type { GrowingNode, Split, TreeSearch } from '../trainer';
import type { Cut, FeatureCuts } from '../types';
import { combine, type SparkSums, sparkSums } from './moments';
import { firstLargest, type Query, type Rater } from './rater';

type Node = GrowingNode<SparkSums>;

/** For a best rating of 0 or less. */
function reasonFor(rating: number): LeafReason {
  if (rating === -sparkNoCut) return 'noCut';
  if (rating === -sparkFewRows) return 'minLeafRows';
  return rating === -sparkLowWeight ? 'minLeafWeight' : 'minGain';
}

/** Spark lists the smaller side of a category split, so a value that it does not know takes the other. */
function unknownGoesLeft({ edges, valueBins }: BinnedFeature, place: number): boolean {
  return !edges && place + 1 > Math.floor(valueBins / 2);
}

export interface SparkTreeOptions {
  rater: Rater;
  features: BinnedFeature[];
  maxDepth: number;
  scale: number;
  shown: Uint8Array | undefined;
  drawSubset(): Int32Array;
}

/** Spark's way to grow one tree on the rater's residuals. */
export class SparkTree implements TreeSearch<SparkSums> {
  readonly scale: number;
  readonly shown: Uint8Array | undefined;
  readonly rootSums = sparkSums(0, 0, 0, 0);
  private readonly options: SparkTreeOptions;
  /** The nodes last searched, in the order in which Spark drew their features. */
  private level = new Map<Node, Int32Array>();

  constructor(options: SparkTreeOptions) {
    this.options = options;
    this.scale = options.scale;
    this.shown = options.shown;
  }

  search(nodes: Node[]): void {
    const { rater, maxDepth, drawSubset } = this.options;
    const isRoot = nodes[0].depth === 0;
    const children = isRoot ? [] : [...this.level.keys()].flatMap((parent) => parent.children ?? []);
    for (const child of children) {
      if (child.depth === maxDepth) child.leafReason = 'maxDepth';
      else if (Math.abs(child.sums.variance) < Number.EPSILON) child.leafReason = 'pure';
    }
    // Spark keeps the nodes to be searched on a stack.
    const open = isRoot ? nodes : children.filter((child) => !child.leafReason).reverse();
    this.level = new Map(open.map((node) => [node, drawSubset()]));
    if (isRoot) this.sumRoot(nodes[0]);
    if (maxDepth === 0) {
      nodes[0].leafReason = 'maxDepth';
      return;
    }
    const queries = Array.from(
      this.level,
      ([{ id, sums }, features]): Query => ({ id, variance: sums.variance, features }),
    );
    for (const [index, { feature, rating }] of rater.bestFeatures(queries).entries()) {
      if (rating > 0) open[index].split = this.splitOn(queries[index], feature);
      else open[index].leafReason = reasonFor(rating);
    }
  }

  /** Merges, from the bottom up, each pair of sibling leaves that predict exactly the same. */
  finish(nodes: Node[]): void {
    for (const node of nodes.toReversed()) {
      if (!node.children) continue;
      const [left, right] = node.children;
      if (left.children || right.children || left.sums.value !== right.sums.value) continue;
      node.sums.value = left.sums.value;
      node.children = undefined;
      node.leafReason = 'pruned';
    }
  }

  cuts(node: Node): FeatureCuts[] {
    const subset = this.level.get(node);
    const offered = subset && new Set(subset);
    return this.options.features.map((binned, feature) => {
      const rated = this.options.rater.cutsOf({ id: node.id, variance: node.sums.variance }, feature);
      const places = [...rated.ratings.keys()].filter((place) => rated.ratings[place] !== -sparkNoCut);
      const cuts = places.map(
        (place): Cut => ({
          ...(binned.edges ? { threshold: binned.edges[place] } : { leftCount: place + 1 }),
          missingGoesLeft: unknownGoesLeft(binned, place),
          ...rated.sides(place),
          gain: rated.gains[place],
          allowed: rated.ratings[place] >= 0,
        }),
      );
      const best = firstLargest(places.map((place) => rated.ratings[place]));
      const found = { feature, offered: offered?.has(feature) ?? true, cuts, best: cuts[best]?.allowed ? best : -1 };
      if (binned.edges) return found;
      const order = Array.from(rated.order, (code) => ({ code, sums: rated.binSums(code) }));
      return { ...found, order: order.slice(0, order.findLastIndex(({ sums }) => sums.rows > 0) + 1) };
    });
  }

  /** The root's sums are left plus right of the very first cut. If no feature has one, one bin holds every row. */
  private sumRoot(root: Node): void {
    const { rater, features } = this.options;
    const subset = this.level.get(root) as Int32Array;
    const first = subset.find((feature) => features[feature].edges?.length !== 0) ?? subset[0];
    const { left, right } = rater.cutsOf({ id: root.id, variance: 0 }, first).sides(0);
    root.sums = combine(left, 1, right);
  }

  private splitOn(query: Query, feature: number): Split<SparkSums> {
    const binned = this.options.features[feature];
    const rated = this.options.rater.cutsOf(query, feature);
    const place = firstLargest(rated.ratings);
    return {
      feature,
      threshold: binned.edges?.[place] ?? 0,
      leftCodes: binned.edges ? null : Array.from(rated.order.slice(0, place + 1).sort()),
      missingGoesLeft: unknownGoesLeft(binned, place),
      gain: rated.gains[place],
      ...rated.sides(place),
    };
  }
}
