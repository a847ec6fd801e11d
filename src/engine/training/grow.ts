import { maxIndex } from 'd3-array';
import type { Tree } from '../model/types';
import type { Partition } from './partition';
import type { GrowingNode, Split, TreeSearch } from './trainer';
import type { Sums } from './types';

/** Grows one tree, level by level or leaf by leaf. Training drains it; the Inspector stops at the node it wants. */
export class Grower {
  /** By id. */
  readonly nodes: GrowingNode[] = [];
  private readonly search: TreeSearch;
  private readonly partition: Partition;
  /** Searched, with a split that is not yet made. */
  private readonly waiting: GrowingNode[] = [];

  constructor(search: TreeSearch, partition: Partition) {
    this.search = search;
    this.partition = partition;
    partition.reset(search.shown);
    this.examine([this.addNode(undefined, search.rootSums)]);
  }

  /** Makes the next splits and searches their children. Returns false once there is none to make. */
  advance(): boolean {
    const children: GrowingNode[] = [];
    for (const node of this.takeNext()) {
      const split = node.split as Split;
      const left = this.addNode(node, split.left);
      const right = this.addNode(node, split.right);
      node.children = [left, right];
      children.push(left, right);
      this.partition.queueSplit(node.id, split, left.id, right.id);
    }
    if (children.length === 0) return false;
    this.partition.flush();
    this.examine(children);
    return true;
  }

  /** Grows the rest of the tree and adds it to `scores`. */
  finish(scores: Float64Array): Tree {
    while (this.advance());
    this.search.finish(this.nodes);
    const kept = reachableNodes(this.nodes);
    const leaves = kept.filter((node) => !node.children);
    const steps = leaves.map((leaf) => leaf.sums.value * this.search.scale);
    const ids = leaves.map((leaf) => leaf.id);
    this.partition.addSteps(ids, steps, scores);
    return flatten(kept, this.search.scale);
  }

  /** A whole level; or, under a limit on leaves, the node that gains most, and of equal ones the oldest. */
  private takeNext(): GrowingNode[] {
    const { waiting } = this;
    const { maxLeaves } = this.search;
    if (!maxLeaves) return waiting.splice(0);
    if (waiting.length === 0 || this.nodes.length + 1 >= 2 * maxLeaves) return [];
    const best = maxIndex(waiting, ({ split }) => split?.gain);
    return waiting.splice(best, 1);
  }

  private addNode(parent: GrowingNode | undefined, sums: Sums): GrowingNode {
    const id = this.nodes.length;
    const depth = parent ? parent.depth + 1 : 0;
    const node = { id, depth, parent, sums, split: undefined, leafReason: undefined, children: undefined };
    this.nodes.push(node);
    return node;
  }

  private examine(nodes: GrowingNode[]): void {
    this.search.search(nodes);
    for (const node of nodes) if (node.split) this.waiting.push(node);
  }
}

/** The nodes that pruning left, in the order they were made. */
function reachableNodes(nodes: GrowingNode[]): GrowingNode[] {
  const reached = new Uint8Array(nodes.length);
  return nodes.filter(({ id, parent }) => {
    reached[id] = !parent || (parent.children && reached[parent.id]) ? 1 : 0;
    return reached[id];
  });
}

export function flatten(nodes: GrowingNode[], scale: number): Tree {
  const indexOfId = new Int32Array(nodes[nodes.length - 1].id + 1);
  for (let index = 0; index < nodes.length; index++) indexOfId[nodes[index].id] = index;
  const splits = nodes.map((node) => node.children && node.split);
  return {
    scale,
    feature: splits.map((split) => split?.feature ?? -1),
    threshold: splits.map((split) => split?.threshold ?? 0),
    leftCodes: splits.map((split) => split?.leftCodes ?? null),
    missingGoesLeft: splits.map((split) => split?.missingGoesLeft ?? false),
    left: nodes.map(({ children }) => (children ? indexOfId[children[0].id] : -1)),
    right: nodes.map(({ children }) => (children ? indexOfId[children[1].id] : -1)),
    value: nodes.map(({ sums }) => sums.value),
    gain: splits.map((split) => split?.gain ?? 0),
    rows: nodes.map(({ sums }) => sums.rows),
    sumResiduals: nodes.map(({ sums }) => sums.sumResiduals),
    sumHessians: nodes.map(({ sums }) => sums.sumHessians),
    leafReason: nodes.map(({ children, split, leafReason }) =>
      children ? null : (leafReason ?? (split ? 'maxLeaves' : 'unknown')),
    ),
  };
}
