import type { Model, Tree } from '../../model/types';
import type { GraphBuilder } from './builder';
import type { Attribute } from './protobuf';

interface OnnxNode {
  mode: 'LEAF' | 'BRANCH_LEQ' | 'BRANCH_EQ';
  feature: number;
  value: number;
  whenTrue: number;
  whenFalse: number;
  missingIsTrue: boolean;
}

const leaf: OnnxNode = { mode: 'LEAF', feature: 0, value: 0, whenTrue: 0, whenFalse: 0, missingIsTrue: false };

/** No code is below 0, so only NaN passes. */
const isMissing: Partial<OnnxNode> = { mode: 'BRANCH_LEQ', value: -1, missingIsTrue: true };

/**
 * ONNX's trees cannot ask "is it in this set?", so a category split becomes a chain of equality tests that share one
 * child. The chain lists the side with fewer levels. A leaf keeps its scaled value in `value`.
 */
function toNodes(tree: Tree, model: Model): OnnxNode[] {
  const nodes: OnnxNode[] = [];
  const add = (node: number): number => {
    const first = nodes.length;
    const feature = tree.feature[node];
    const leftCodes = tree.leftCodes[node];
    const missingGoesLeft = tree.missingGoesLeft[node];
    if (feature < 0) return nodes.push({ ...leaf, value: tree.value[node] * tree.scale }) - 1;
    if (!leftCodes) {
      const test: OnnxNode = { ...leaf, mode: 'BRANCH_LEQ', feature, value: tree.threshold[node] };
      nodes.push(test);
      test.missingIsTrue = missingGoesLeft;
      test.whenFalse = add(tree.right[node]);
      test.whenTrue = add(tree.left[node]);
      return first;
    }
    const goingLeft = new Set(leftCodes);
    const rightCodes = [...(model.pipeline.features[feature].levels ?? []).keys()].filter(
      (code) => !goingLeft.has(code),
    );
    const listsLeft = leftCodes.length <= rightCodes.length;
    const [codes, listed, rest] = listsLeft ? [leftCodes, tree.left, tree.right] : [rightCodes, tree.right, tree.left];
    const tests = codes.map((value): Partial<OnnxNode> => ({ mode: 'BRANCH_EQ', value }));
    if (missingGoesLeft === listsLeft) tests.unshift(isMissing);
    const chain = tests.map((test, at): OnnxNode => ({ ...leaf, ...test, feature, whenFalse: first + at + 1 }));
    for (const test of chain) nodes.push(test);
    add(rest[node]);
    const shared = chain.length > 0 ? add(listed[node]) : 0;
    for (const test of chain) test.whenTrue = shared;
    return first;
  };
  add(0);
  return nodes;
}

function doubles(values: number[]): Attribute {
  return { tensor: { type: 'double', dims: [values.length], values } };
}

/** The scores, rows x outputs. Thresholds and sums are doubles; only the finished sum is rounded to float32. */
export function addScores(builder: GraphBuilder, model: Model, features: string[]): string {
  const outputs = model.start.length;
  const grown = model.rounds.slice(0, model.roundsInUse).flatMap((round) => round.map((tree) => toNodes(tree, model)));
  const trees = grown.length > 0 ? grown : [[leaf]];
  const nodes = trees.flatMap((treeNodes, tree) => treeNodes.map((node, id) => ({ node, tree, id })));
  const leaves = nodes.filter(({ node }) => node.mode === 'LEAF');
  const scores = builder.apply('TreeEnsembleRegressor', [builder.apply('Concat', features, { axis: { int: 1 } })], {
    n_targets: { int: outputs },
    base_values_as_tensor: doubles(model.start),
    nodes_treeids: { ints: nodes.map(({ tree }) => tree) },
    nodes_nodeids: { ints: nodes.map(({ id }) => id) },
    nodes_modes: { strings: nodes.map(({ node }) => node.mode) },
    nodes_featureids: { ints: nodes.map(({ node }) => node.feature) },
    nodes_values_as_tensor: doubles(nodes.map(({ node }) => (node.mode === 'LEAF' ? 0 : node.value))),
    nodes_truenodeids: { ints: nodes.map(({ node }) => node.whenTrue) },
    nodes_falsenodeids: { ints: nodes.map(({ node }) => node.whenFalse) },
    nodes_missing_value_tracks_true: { ints: nodes.map(({ node }) => Number(node.missingIsTrue)) },
    target_treeids: { ints: leaves.map(({ tree }) => tree) },
    target_nodeids: { ints: leaves.map(({ id }) => id) },
    target_ids: { ints: leaves.map(({ tree }) => tree % outputs) },
    target_weights_as_tensor: doubles(leaves.map(({ node }) => node.value)),
  });
  return builder.cast(scores, 'double');
}
