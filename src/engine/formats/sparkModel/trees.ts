import { range } from 'd3-array';
import * as v from 'valibot';
import type { Feature } from '../../data/features/types';
import type { Model, Tree } from '../../model/types';
import { damagedModel, type SavedStage } from './saved';

const nodeEntries = {
  id: v.number(),
  prediction: v.pipe(v.number(), v.finite()),
  impurity: v.number(),
  impurityStats: v.tuple([v.number(), v.number()]),
  rawCount: v.nullish(v.bigint()),
  gain: v.number(),
  leftChild: v.number(),
  rightChild: v.number(),
  split: v.object({
    featureIndex: v.number(),
    leftCategoriesOrThreshold: v.nullish(v.array(v.pipe(v.number(), v.finite())), []),
    numCategories: v.pipe(v.number(), v.maxValue(1e6)),
  }),
};
const nodeSchema = v.object(nodeEntries);
type SavedNode = v.InferOutput<typeof nodeSchema>;

/** A single decision tree keeps a node's fields as columns. Before Spark 3 it has no `rawCount`. */
const flatNodeSchema = v.pipe(
  v.array(v.unknown()),
  v.transform((cells) => {
    const names = Object.keys(nodeEntries);
    const present = cells.length < names.length ? names.filter((name) => name !== 'rawCount') : names;
    return Object.fromEntries(present.map((name, at) => [name, cells[at]]));
  }),
  nodeSchema,
);

/** The part of a model that comes from its trees. */
export type BoostedTrees = Omit<Model, 'problem' | 'classes' | 'pipeline' | 'decision' | 'origin'>;

export interface SavedTrees {
  trees: Tree[];
  /** The number of categories of each feature that some tree treats as a category. */
  arities: Map<number, number>;
}

/** Spark numbers nodes in pre-order, so a parent already comes before its children. */
function toTree(unordered: SavedNode[], scale: number): Tree {
  const nodes = unordered.toSorted((a, b) => a.id - b.id);
  if (nodes.length === 0 || nodes.some((node, at) => node.id !== at)) throw damagedModel('a tree lacks some nodes');
  const isLeaf = (node: SavedNode): boolean => node.leftChild === -1;
  const leftCodes = nodes.map(({ split }) =>
    split.numCategories < 0 ? null : split.leftCategoriesOrThreshold.toSorted((a, b) => a - b),
  );
  return {
    scale,
    feature: nodes.map((node) => (isLeaf(node) ? -1 : node.split.featureIndex)),
    threshold: nodes.map((node, at) => (isLeaf(node) || leftCodes[at] ? 0 : node.split.leftCategoriesOrThreshold[0])),
    leftCodes,
    // Spark stores the smaller set of categories and sends everything else, NaN too, to the other side.
    missingGoesLeft: leftCodes.map((codes, at) => codes !== null && codes.length > nodes[at].split.numCategories / 2),
    left: nodes.map((node) => node.leftChild),
    right: nodes.map((node) => node.rightChild),
    value: nodes.map((node) => node.prediction),
    gain: nodes.map((node) => (isLeaf(node) ? 0 : node.gain)),
    rows: nodes.map((node) => Number(node.rawCount ?? node.impurityStats[0])),
    sumResiduals: nodes.map((node) => node.impurityStats[1]),
    sumHessians: nodes.map((node) => node.impurityStats[0]),
    leafReason: nodes.map((node) => (isLeaf(node) ? 'unknown' : null)),
  };
}

async function readEnsemble(stage: SavedStage): Promise<{ nodes: SavedNode[]; weight: number }[]> {
  const listed = await stage.rows('treesMetadata', v.tuple([v.number(), v.string(), v.pipe(v.number(), v.finite())]));
  const trees = listed.sort(([a], [b]) => a - b).map(([, , weight]) => ({ nodes: [] as SavedNode[], weight }));
  const incomplete = damagedModel('some of its trees are missing');
  if (trees.length !== (stage.metadata.numTrees ?? trees.length) || listed.some(([id], at) => id !== at))
    throw incomplete;
  for (const [id, node] of await stage.rows('data', v.tuple([v.number(), nodeSchema]))) {
    if (!trees[id]) throw incomplete;
    trees[id].nodes.push(node);
  }
  return trees;
}

/** Spark sends a code that its split does not count, as VectorIndexer's for unseen values can be, the way that NaN goes. */
export function withExtraCodes(tree: Tree, arities: Map<number, number>, features: Feature[]): Tree {
  const leftCodes = tree.leftCodes.map((codes, node) => {
    if (!codes || !tree.missingGoesLeft[node]) return codes;
    const feature = tree.feature[node];
    return [...codes, ...range(arities.get(feature) ?? 0, features[feature]?.levels?.length ?? 0)];
  });
  return { ...tree, leftCodes };
}

export async function readTrees(stage: SavedStage): Promise<SavedTrees> {
  const saved = stage.kind.startsWith('GBT')
    ? await readEnsemble(stage)
    : [{ nodes: await stage.rows('data', flatNodeSchema), weight: 1 }];
  const categorySplits = saved.flatMap(({ nodes }) => nodes).filter(({ split }) => split.numCategories > 0);
  return {
    trees: saved.map(({ nodes, weight }) => toTree(nodes, weight)),
    arities: new Map(categorySplits.map(({ split }) => [split.featureIndex, split.numCategories])),
  };
}
