import { GroveNode, GroveTree } from '../kernels/generated/explain';
import { exposureOf } from '../model/exposure';
import type { Model, Tree } from '../model/types';
import { gaussLegendre } from './quadrature';

/** Some trees, laid out for the explanation kernels. They are few enough to stay in the cache. */
export interface Grove {
  /** By slot, the features that they ask about. */
  features: number[];
  treeCount: number;
  nodeCount: number;
  nodes: Uint8Array;
  trees: Uint8Array;
  bits: number[];
  rules: number[];
  /** The most splits on a path, and the most quadrature points that a tree needs. */
  depth: number;
  points: number;
  /** The sum of the trees' mean outputs over their training rows. */
  expected: number;
}

const groveNodes = 32_768;

/** The features that any of the trees ask about, ascending. */
export function usedFeatures(trees: Tree[], also: number[] = []): Int32Array {
  const used = new Set(also);
  for (const { feature } of trees) {
    for (let node = 0; node < feature.length; node++) if (feature[node] >= 0) used.add(feature[node]);
  }
  return Int32Array.from(used).sort();
}

/** The features that some score depends on after `rounds` rounds: those in the trees, and the exposure. */
export function scoredFeatures(model: Pick<Model, 'pipeline' | 'rounds'>, rounds: number): Int32Array {
  const exposure = exposureOf(model.pipeline);
  return usedFeatures(model.rounds.slice(0, rounds).flat(), exposure < 0 ? [] : [exposure]);
}

class Planter {
  readonly grove: Grove;
  private readonly nodes: DataView;
  private readonly trees: DataView;
  private readonly slots = new Map<number, number>();
  /** By node of the tree in hand: its parent, its share of all rows, and the splits and the distinct features above it. */
  private readonly parent: Int32Array;
  private readonly reach: Float64Array;
  private readonly depth: Int32Array;
  private readonly distinct: Int32Array;

  constructor(treeCount: number, nodeCount: number) {
    const [nodes, trees] = [new Uint8Array(nodeCount * GroveNode.bytes), new Uint8Array(treeCount * GroveTree.bytes)];
    this.nodes = new DataView(nodes.buffer);
    this.trees = new DataView(trees.buffer);
    this.parent = new Int32Array(nodeCount);
    this.reach = new Float64Array(nodeCount).fill(1, 0, 1);
    this.depth = new Int32Array(nodeCount);
    this.distinct = new Int32Array(nodeCount);
    this.grove = {
      ...{ nodes, trees, features: [], bits: [], rules: [] },
      ...{ treeCount: 0, nodeCount: 0, depth: 0, points: 0, expected: 0 },
    };
  }

  add(tree: Tree): void {
    const { grove, reach } = this;
    let distinct = 1;
    for (let node = 0; node < tree.feature.length; node++) {
      const flat = new GroveNode(this.nodes, (grove.nodeCount + node) * GroveNode.bytes);
      if (tree.feature[node] >= 0) {
        this.addSplit(tree, node, flat);
        continue;
      }
      flat.slot = -1;
      flat.value = tree.value[node] * tree.scale;
      grove.expected += reach[node] * flat.value;
      grove.depth = Math.max(grove.depth, this.depth[node]);
      distinct = Math.max(distinct, this.distinct[node]);
    }
    const { points, weights } = gaussLegendre(Math.ceil(distinct / 2));
    const record = new GroveTree(this.trees, grove.treeCount++ * GroveTree.bytes);
    record.root = grove.nodeCount;
    record.rule = grove.rules.length;
    record.points = points.length;
    for (let point = 0; point < points.length; point++) grove.rules.push(points[point], weights[point]);
    grove.points = Math.max(grove.points, points.length);
    grove.nodeCount += tree.feature.length;
  }

  private addSplit(tree: Tree, node: number, flat: GroveNode): void {
    const { parent, reach, depth, distinct } = this;
    const feature = tree.feature[node];
    const left = tree.left[node];
    const right = tree.right[node];
    const cover = tree.cover ?? tree.rows;
    const rows = cover[left] + cover[right];
    const leftShare = rows > 0 ? cover[left] / rows : 0.5;
    let earlier = node;
    while (earlier > 0 && tree.feature[parent[earlier]] !== feature) earlier = parent[earlier];
    parent[left] = parent[right] = node;
    depth[left] = depth[right] = depth[node] + 1;
    distinct[left] = distinct[right] = distinct[node] + Number(earlier === 0);
    reach[left] = reach[node] * leftShare;
    reach[right] = reach[node] * (1 - leftShare);
    flat.value = tree.threshold[node];
    flat.leftShare = leftShare;
    flat.slot = this.slotOf(feature);
    flat.left = left - node;
    flat.right = right - node;
    flat.missingGoesLeft = tree.missingGoesLeft[node] ? 1 : 0;
    flat.codes = -1;
    const codes = tree.leftCodes[node];
    if (!codes) return;
    const { bits } = this.grove;
    const first = bits.length;
    flat.codes = first;
    flat.codeCount = (codes.at(-1) ?? -1) + 1;
    for (let code = 0; code < flat.codeCount; code += 8) bits.push(0);
    for (const code of codes) bits[first + (code >> 3)] |= 1 << (code & 7);
  }

  private slotOf(feature: number): number {
    let slot = this.slots.get(feature);
    if (slot === undefined) {
      slot = this.grove.features.push(feature) - 1;
      this.slots.set(feature, slot);
    }
    return slot;
  }
}

/** The trees in order, a grove at a time. Where they are parted depends on the trees alone. */
export function* grovesOf(trees: Tree[]): Generator<Grove> {
  for (let first = 0, end = 0; first < trees.length; first = end) {
    let nodes = 0;
    while (end < trees.length && nodes < groveNodes) nodes += trees[end++].feature.length;
    const planter = new Planter(end - first, nodes);
    for (const tree of trees.slice(first, end)) planter.add(tree);
    yield planter.grove;
  }
}
