import { anyNumber } from '../../model/tree';
import type { Tree } from '../../model/types';
import { type Dialect, literal } from './dialects';

/** True for the rows that take this side. For the others it is false or NULL, which CASE treats alike. */
function condition(tree: Tree, node: number, toLeft: boolean): string {
  const value = `f${tree.feature[node]}`;
  const [codes, threshold] = [tree.leftCodes[node], tree.threshold[node]];
  const takesBlanks = tree.missingGoesLeft[node] === toLeft;
  if (codes ? codes.length === 0 : threshold === anyNumber) {
    const takesValues = codes ? !toLeft : toLeft;
    if (takesValues === takesBlanks) return takesValues ? '1 = 1' : '1 = 0';
    return `${value} IS ${takesValues ? 'NOT ' : ''}NULL`;
  }
  const test = codes
    ? `${value} ${toLeft ? '' : 'NOT '}IN (${codes.join(', ')})`
    : `${value} ${toLeft ? '<=' : '>'} ${literal(threshold)}`;
  return takesBlanks ? `${test} OR ${value} IS NULL` : test;
}

/**
 * What the tree adds, as one CASE. The smaller child of a split is nested, and the larger one goes on in the same CASE,
 * so that nesting grows with the logarithm of the leaves and not with the depth.
 */
export function treeExpression(tree: Tree, sql: Dialect): string {
  const sizes = tree.feature.map(() => 1);
  for (let node = sizes.length - 1; node >= 0; node--)
    if (tree.feature[node] >= 0) sizes[node] = sizes[tree.left[node]] + sizes[tree.right[node]];
  const leaf = (node: number): string => literal(tree.value[node] * tree.scale);
  const branch = (top: number): string => {
    const cases: string[] = [];
    let node = top;
    while (tree.feature[node] >= 0) {
      const [left, right] = [tree.left[node], tree.right[node]];
      const toLeft = sizes[left] <= sizes[right];
      const nested = toLeft ? left : right;
      cases.push(`WHEN ${condition(tree, node, toLeft)} THEN ${sizes[nested] === 1 ? leaf(nested) : branch(nested)}`);
      node = toLeft ? right : left;
    }
    return cases.length > 0 ? `CASE ${cases.join(' ')} ELSE ${sql.double(leaf(node))} END` : sql.double(leaf(node));
  };
  return branch(0);
}
