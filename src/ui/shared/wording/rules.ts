import type { Tree } from '../../../engine/model/types';
import { recipes } from '../../../engine/recipes';
import type { RunSummary } from '../../../workers/summaries';
import { formatValue } from '../charts/format';
import { fitText, short, textWidth } from '../charts/text';
import { pathTo, shapeOf } from '../charts/treeShape';

/** What it takes to put features and their values into words. */
export interface Naming {
  run: RunSummary;
  /** The features whose values are times. */
  timeFeatures: number[];
}

/** Whether a split with this threshold separates blanks from all other values. */
export function separatesBlanks(threshold: number | undefined): boolean {
  return threshold === Number.MAX_VALUE;
}

export function valueText({ run, timeFeatures }: Naming, feature: number, value: number): string {
  if (Number.isNaN(value)) return 'blank';
  const { levels } = run.features[feature];
  if (levels) return levels[value] ?? 'unseen';
  const date = new Date(value);
  if (!timeFeatures.includes(feature) || Number.isNaN(date.getTime())) return formatValue(value);
  return date.toISOString().slice(0, 16).replace('T00:00', '').replace('T', ' ');
}

/**
 * The two sides of a threshold, as in "≤ 2.5" and "> 2.5". XGBoost asks "< 3" of a float32, which is stored as the last
 * double that rounds below 3. That would be shown as "≤ 3", and so gets its own signs back.
 */
export function sideTexts(naming: Naming, feature: number, threshold: number): [string, string] {
  const above = Math.fround(threshold + Math.abs(threshold) * 1e-15);
  const isStrict = above !== Math.fround(threshold) && (above === 0 || Number(threshold.toPrecision(6)) > threshold);
  const limit = valueText(naming, feature, isStrict ? above + 0 : threshold);
  return isStrict ? [`< ${limit}`, `≥ ${limit}`] : [`≤ ${limit}`, `> ${limit}`];
}

/** As many names as fit, then a count of the rest. */
export function listText(names: string[], width: number, size = 11): string {
  const listed = (count: number): string =>
    names.slice(0, count).join(', ') + (count < names.length ? ` +${names.length - count}` : '');
  for (let count = Math.min(names.length, 12); count > 0; count--) {
    if (textWidth(listed(count), size) <= width) return listed(count);
  }
  if (names.length <= 1) return fitText(names[0] ?? 'blank', width, size);
  const rest = ` +${names.length - 1}`;
  const room = width - textWidth(rest, size);
  return room < 34 ? `${names.length} values` : fitText(names[0], room, size) + rest;
}

/** The level that Spark's indexer keeps for blanks and unseen values. */
const spareLevel = '(unseen or blank)';

/** The levels of its parent's feature that can reach `node`. */
function allLevelsAt({ run }: Naming, tree: Tree, node: number): string[] {
  const path = pathTo(tree, node);
  const feature = tree.feature[path[path.length - 2]];
  const tests = path.slice(0, -1).flatMap((above, index) => {
    if (tree.feature[above] !== feature) return [];
    return [{ codes: new Set(tree.leftCodes[above]), wentLeft: tree.left[above] === path[index + 1] }];
  });
  const levels = run.features[feature].levels ?? [];
  return levels.filter((_, code) => tests.every(({ codes, wentLeft }) => codes.has(code) === wentLeft));
}

/** The spare level is named only where it is alone; otherwise the mark for blanks stands for it. */
export function levelsAt(naming: Naming, tree: Tree, node: number): string[] {
  const levels = allLevelsAt(naming, tree, node);
  return levels.length > 1 ? levels.filter((level) => level !== spareLevel) : levels;
}

/** The answer that leads from its parent to `node`, such as "≤ 29.85" or "north, east". */
export function answerText(naming: Naming, tree: Tree, node: number, width: number): string {
  const parent = shapeOf(tree).parent[node];
  const isLeft = tree.left[parent] === node;
  if (tree.leftCodes[parent]) return listText(levelsAt(naming, tree, node), width);
  if (separatesBlanks(tree.threshold[parent])) return isLeft ? 'not blank' : 'blank';
  return sideTexts(naming, tree.feature[parent], tree.threshold[parent])[isLeft ? 0 : 1];
}

/** The same with its feature: "bmi ≤ 29.85" or "smoker is yes". */
export function conditionText(naming: Naming, tree: Tree, node: number, width = 190): string {
  const parent = shapeOf(tree).parent[node];
  const name = short(naming.run.features[tree.feature[parent]].name, width);
  if (!tree.leftCodes[parent]) {
    return `${name} ${separatesBlanks(tree.threshold[parent]) ? 'is ' : ''}${answerText(naming, tree, node, width)}`;
  }
  const levels = levelsAt(naming, tree, node);
  const listed = listText(levels, width);
  if (levels.length <= 1) return `${name} is ${listed}`;
  if (levels.length === 2) return `${name} is ${levels.map((level) => short(level, width * 0.6)).join(' or ')}`;
  return listed === levels.join(', ')
    ? `${name} is ${levels.slice(0, -1).join(', ')} or ${levels.at(-1)}`
    : `${name} is any of ${levels.length} values`;
}

/** The conditions on the path to a node, without those that a deeper split on the same feature implies. */
export function ruleText(naming: Naming, tree: Tree, node: number): string {
  const { parent } = shapeOf(tree);
  const last = new Map<string, number>();
  for (const step of pathTo(tree, node).slice(1)) {
    const above = parent[step];
    const side = tree.leftCodes[above] ? 'levels' : tree.left[above] === step;
    last.set(`${tree.feature[above]} ${side} ${separatesBlanks(tree.threshold[above])}`, step);
  }
  return [...last.values()].map((step) => conditionText(naming, tree, step)).join(' and ');
}

/** Whether a blank takes the edge into `node`. Spark fills in blank numbers before its trees see them. */
export function takesBlanks(naming: Naming, tree: Tree, node: number): boolean {
  const parent = shapeOf(tree).parent[node];
  if (!recipes[naming.run.recipe].routesBlanks)
    return tree.leftCodes[parent] !== null && allLevelsAt(naming, tree, node).includes(spareLevel);
  return tree.missingGoesLeft[parent] === (tree.left[parent] === node);
}
