import type { Tree } from '../../model/types';
import { damaged } from './faults';

/** A node of another program's tree, under our routing rule. `Id` is how that program names a node. */
export type ForeignNode<Id> = {
  /** What the program's own SHAP values weigh the node by. A split without one takes the sum of its children. */
  cover?: number;
  sumHessians?: number;
} & (
  | { /** What the leaf adds to the score, after the learning rate. */ adds: number }
  | {
      feature: number;
      /** A threshold, or the codes that go left. */
      question: number | number[];
      missingGoesLeft: boolean;
      children: [Id, Id];
      gain?: number;
    }
);

export interface TreeSource<Id> {
  producer: string;
  root: Id;
  nodeAt(id: Id): ForeignNode<Id>;
  /** No walk of a sound tree meets more nodes. */
  maxNodes: number;
  /** The learning rate, or 1 where it is unknown. */
  scale: number;
  l2: number;
  coverCountsRows: boolean;
}

/** Lays a tree out breadth first. A split's value is the mean of its leaves, and the sums are those that the values imply. */
export function buildTree<Id>({ producer, root, nodeAt, maxNodes, scale, l2, coverCountsRows }: TreeSource<Id>): Tree {
  const nodes = [nodeAt(root)];
  const left: number[] = [];
  for (const node of nodes) {
    left.push('children' in node ? nodes.length : -1);
    if ('children' in node) nodes.push(...node.children.map(nodeAt));
    if (nodes.length > maxNodes) throw damaged(producer, 'the nodes of a tree go round in a circle');
  }
  const [value, cover, sumHessians, sumResiduals] = Array.from({ length: 4 }, () => nodes.map(() => 0));
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at];
    const [first, second] = [left[at], left[at] + 1];
    cover[at] = node.cover ?? cover[first] + cover[second];
    sumHessians[at] = node.sumHessians ?? cover[at];
    if ('adds' in node) {
      value[at] = node.adds / scale;
      sumResiduals[at] = value[at] * (sumHessians[at] + l2);
    } else {
      const share = cover[first] / (cover[first] + cover[second]);
      value[at] = share >= 0 ? share * value[first] + (1 - share) * value[second] : value[first];
      sumResiduals[at] = sumResiduals[first] + sumResiduals[second];
    }
    if (!Number.isFinite(value[at]) || !(cover[at] >= 0 && Number.isFinite(cover[at] + sumHessians[at])))
      throw damaged(producer, 'a node has no usable value or weight');
  }
  const splits = nodes.map((node) => ('children' in node ? node : undefined));
  if (splits.some((split) => split && (Number.isNaN(split.question) || !(split.feature >= 0))))
    throw damaged(producer, 'a split has no usable feature or threshold');
  const score = (at: number): number => sumResiduals[at] ** 2 / (sumHessians[at] + l2) || 0;
  const impliedGain = (at: number): number => Math.max(0, score(left[at]) + score(left[at] + 1) - score(at));
  const finite = (threshold: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, threshold));
  return {
    scale,
    feature: splits.map((split) => split?.feature ?? -1),
    threshold: splits.map((split) => (typeof split?.question === 'number' ? finite(split.question) : 0)),
    leftCodes: splits.map((split) =>
      Array.isArray(split?.question) ? split.question.toSorted((a, b) => a - b) : null,
    ),
    missingGoesLeft: splits.map((split) => split?.missingGoesLeft ?? false),
    left,
    right: left.map((child) => (child < 0 ? -1 : child + 1)),
    value,
    gain: splits.map((split, at) => (split ? (split.gain ?? impliedGain(at)) : 0)),
    rows: cover.map((weight) => (coverCountsRows ? Math.round(weight) : 0)),
    sumResiduals,
    sumHessians,
    leafReason: splits.map((split) => (split ? null : 'unknown')),
    cover,
  };
}
