import type { Tree } from '../../../engine/model/types';
import { fitText, textWidth } from '../charts/text';
import { shapeOf } from '../charts/treeShape';
import { answerText, levelsAt, type Naming, takesBlanks } from '../wording/rules';

export interface BandNaming extends Naming {
  /** The features that no training row left blank. Without it, blanks are not mentioned. */
  neverBlank?: number[];
}

function either(names: string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : (names[0] ?? 'blank');
}

/** The ways to write the answer that leads to `node`, the fullest first. */
export function answersFor(naming: BandNaming, tree: Tree, node: number): string[] {
  const parent = shapeOf(tree).parent[node];
  const feature = tree.feature[parent];
  const plain = (): string[] => {
    if (!tree.leftCodes[parent]) return [answerText(naming, tree, node, Number.POSITIVE_INFINITY)];
    const levels = levelsAt(naming, tree, node);
    const all = naming.run.features[feature].levels?.length ?? 0;
    if (levels.length <= 1) return [either(levels)];
    const share = `${levels.length} of ${all}`;
    return [...(levels.length <= 6 ? [either(levels)] : []), `${share} values`, share];
  };
  const answers = plain();
  const hasBlanks =
    naming.neverBlank?.includes(feature) === false && takesBlanks(naming, tree, node) && !answers[0].includes('blank');
  return hasBlanks ? [`${answers[0]} or blank`, ...answers] : answers;
}

export function featureAbove({ run }: Naming, tree: Tree, node: number): string {
  return run.features[tree.feature[shapeOf(tree).parent[node]]].name;
}

export function joined(name: string, answer: string): string {
  return /^[≤<≥>] /.test(answer) ? `${name} ${answer}` : `${name}: ${answer}`;
}

/** One or two lines that fit the band, or none. */
export function bandLines(naming: BandNaming, tree: Tree, node: number, width: number, size: number): string[] {
  if (width < 2.5 * size) return [];
  const fits = (text: string): boolean => textWidth(text, size, 500) <= width;
  const name = featureAbove(naming, tree, node);
  const answers = answersFor(naming, tree, node);
  for (const answer of answers) {
    if (fits(joined(name, answer))) return [joined(name, answer)];
    if (fits(answer)) return [fitText(name, width, size, 500), answer];
  }
  // A cut threshold would read as another number, but a cut name is still recognised.
  const isName = tree.leftCodes[shapeOf(tree).parent[node]] !== null && width > 4 * size;
  return isName ? [name, answers[answers.length - 1]].map((line) => fitText(line, width, size, 500)) : [];
}
