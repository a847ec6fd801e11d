import type { Feature } from '../../data/features/types';
import { anyNumber } from '../../model/tree';
import type { Model, Tree } from '../../model/types';
import { recipes } from '../../recipes';
import type { ExportOptions } from '../types';

/** Java's `Double.toString`: the shortest digits that read back, in plain form from 0.001 up to ten million. */
export function javaDouble(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return String(value);
  const isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
  return `${digits}${digits.includes('.') ? '' : '.0'}${isPlain ? '' : `E${Number(exponent)}`}`;
}

/** Quotes a name that could be taken for part of the listing. */
function plainName(name: string): string {
  return /^$|[\p{Cc},{}"]/u.test(name) ? JSON.stringify(name) : name;
}

function header({ task, classes, pipeline, roundsInUse, start }: Model): string {
  const trees = `numTrees=${roundsInUse * start.length}`;
  const features = `numFeatures=${pipeline.features.length}`;
  return task === 'regression'
    ? `GBTRegressionModel: uid=GBTRegressor_boostlab, ${trees}, ${features}`
    : `GBTClassificationModel: uid = GBTClassifier_boostlab, ${trees}, numClasses=${classes.length}, ${features}`;
}

interface Style {
  /** Undefined prints indices. */
  features: Feature[] | undefined;
  showsMissing: boolean;
}

/** What sends a row left, and what sends it right. */
function conditions(tree: Tree, node: number, { features, showsMissing }: Style): string[] {
  const feature = features?.[tree.feature[node]];
  const name = feature ? plainName(feature.name) : `feature ${tree.feature[node]}`;
  const threshold = tree.threshold[node];
  if (threshold === anyNumber) return [`${name} is not missing`, `${name} is missing`];
  const levels = tree.leftCodes[node]?.map((code) => plainName(feature?.levels?.[code] ?? javaDouble(code))).join(',');
  const sides =
    levels === undefined
      ? [`${name} <= ${javaDouble(threshold)}`, `${name} > ${javaDouble(threshold)}`]
      : [`${name} in {${levels}}`, `${name} not in {${levels}}`];
  if (showsMissing) sides[tree.missingGoesLeft[node] ? 0 : 1] += ' or missing';
  return sides;
}

function addNode(lines: string[], tree: Tree, node: number, indent: string, style: Style): void {
  if (tree.feature[node] < 0) {
    lines.push(`${indent}Predict: ${javaDouble(tree.value[node])}`);
    return;
  }
  const [left, right] = conditions(tree, node, style);
  lines.push(`${indent}If (${left})`);
  addNode(lines, tree, tree.left[node], `${indent} `, style);
  lines.push(`${indent}Else (${right})`);
  addNode(lines, tree, tree.right[node], `${indent} `, style);
}

/**
 * Spark's `toDebugString` of the rounds in use. A Standard model adds what Spark has no place for: its starting score,
 * the side that missing values take, and each tree's class where there are several.
 */
export function toDebugString(model: Model, { byName = false }: ExportOptions = {}): string {
  const { routesBlanks, matchesMllib } = recipes[model.recipe];
  const style = { features: byName ? model.pipeline.features : undefined, showsMissing: routesBlanks };
  const outputs = model.start.length;
  const classOf = (output: number): string => `class ${byName ? plainName(model.classes[output]) : output}`;
  const lines = [header(model)];
  if (!matchesMllib) {
    for (const [output, score] of model.start.entries()) {
      lines.push(`  Start${outputs > 1 ? ` (${classOf(output)})` : ''}: ${javaDouble(score)}`);
    }
  }
  for (const [index, tree] of model.rounds.slice(0, model.roundsInUse).flat().entries()) {
    const owner = outputs > 1 ? `, ${classOf(index % outputs)}` : '';
    lines.push(`  Tree ${index} (weight ${javaDouble(tree.scale)}${owner}):`);
    addNode(lines, tree, 0, '    ', style);
  }
  return `${lines.join('\n')}\n`;
}
