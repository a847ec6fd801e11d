import type { Tree } from '../../../../engine/model/types';
import { lossOf, recipes } from '../../../../engine/recipes';
import { l2Of, leafIsMeanResidual, leafStatistic } from '../../../../engine/recipes/working';
import { counted } from '../../../../engine/wording';
import { formatCount, formatNumber, formatPercent, formatSigned } from '../../../shared/charts/format';
import { short } from '../../../shared/charts/text';
import { shapeOf } from '../../../shared/charts/treeShape';
import {
  afterRounds,
  capitalised,
  fitsTarget,
  formatChange,
  residualMeaning,
  scoreUnit,
  shownClass,
} from '../../../shared/wording/boosting';
import { lossReading } from '../../../shared/wording/loss';
import { conditionText, ruleText } from '../../../shared/wording/rules';
import { meanResidual, sumsOf } from '../nodes';
import type { Scene } from '../scene';

/** A sentence in pieces; a piece in brackets is stressed. */
export type Sentence = (string | [string])[];

type Grown = Scene & { tree: Tree };

/** Joins text and stressed pieces as a template literal would. */
function say(texts: TemplateStringsArray, ...values: (string | number | Sentence)[]): Sentence {
  return texts.flatMap((text, index) => {
    const value = values[index] ?? '';
    return [text, ...(Array.isArray(value) ? value : [String(value)])];
  });
}

function stress(text: string): Sentence {
  return [[text]];
}

function start({ run, output, picked }: Scene): Sentence {
  const value = stress(formatNumber(run.start[output]));
  if (fitsTarget(run, 1)) {
    return say`${recipes[run.recipe].label} makes no starting guess: every score begins at ${value}, and the first tree fits ${residualMeaning(run, 1)}.`;
  }
  const target = short(run.problem.target);
  const { bestConstant } = lossOf(run);
  const next = 'Each round then adds a tree that corrects what is still wrong.';
  if (run.unit === 'target') {
    return say`Before any tree, the model predicts ${value} for every row: the ${bestConstant} ${target} of the training rows. ${next}`;
  }
  if (run.problem.exposure !== undefined) {
    const rate = stress(formatNumber(lossOf(run).respond(run.start)[0]));
    return say`Before any tree, the model predicts ${rate} ${target} for each unit of ${short(run.problem.exposure)}. Trees add to the logarithm of that rate, ${value}.`;
  }
  if (!picked) return say`Before any tree, every row starts at ${value} (${scoreUnit(run)}). ${next}`;
  const { predicted } = picked.after;
  if (run.task === 'regression') {
    return say`Before any tree, the model predicts the ${bestConstant} ${target}, ${stress(formatNumber(predicted))}, for every row. Trees add to its logarithm, ${value}, so a prediction is never negative.`;
  }
  const perClass = run.task === 'multiclass' ? ', and each round adds one tree for each class' : '';
  return say`Before any tree, every row gets a probability of ${stress(formatPercent(predicted))} for ${shownClass(run, output)}, its share of the training rows. As ${scoreUnit(run)} that is ${value}. Trees add to this number, not to the probability${perClass}.`;
}

/**
 * The group with the most to correct, among those that take at most two or three questions to name. Newton steps below a
 * node can move most of its rows against its mean residual; such a node would tell a muddled story, so it is passed over.
 */
function nodeToNarrate(tree: Tree): number {
  const { depth, deepest, meanLeaf } = shapeOf(tree);
  const reach = deepest <= 3 ? deepest : 2;
  const worth = (node: number): number => tree.value[node] ** 2 * (tree.sumHessians[node] || 1);
  const ends = [...depth.keys()].filter(
    (node) => depth[node] === reach || (depth[node] < reach && tree.feature[node] < 0),
  );
  const plain = ends.filter((node) => meanLeaf[node] * tree.value[node] >= 0);
  const candidates = plain.length > 0 ? plain : [...depth.keys()].filter((node) => tree.feature[node] < 0);
  return candidates.reduce((best, node) => (worth(node) > worth(best) ? node : best));
}

function group(scene: Grown, node: number): string {
  const rows = scene.tree.rows[node] > 0 ? `the ${counted(scene.tree.rows[node], 'row')}` : 'the rows';
  return node === 0 ? rows : `${rows} where ${ruleText(scene, scene.tree, node)}`;
}

/** How the predictions of a node's rows miss, read off their mean residual. */
function miss(scene: Grown, node: number): Sentence {
  const { run, tree, output } = scene;
  const mean = meanResidual(run, sumsOf(tree, node));
  const way = (Number.isNaN(mean) ? tree.value[node] : mean) > 0 ? 'too low' : 'too high';
  const rows = group(scene, node);
  const subject = run.task === 'regression' ? 'predictions are' : `the probability of ${shownClass(run, output)} is`;
  const { residualReading } = lossOf(run);
  if (Number.isNaN(mean)) return say`${subject} ${stress(way)} on average for ${rows}`;
  if (typeof residualReading !== 'number') return say`${subject} ${stress(residualReading(way))} for ${rows}`;
  const size = Math.abs(mean) / residualReading;
  const amount =
    run.task === 'regression' ? formatNumber(size) : `${formatNumber(Number((100 * size).toPrecision(2)))} points`;
  return say`${subject} ${stress(`${amount} ${way}`)} on average for ${rows}`;
}

function lossChange({ run, round }: Scene): Sentence {
  const part = run.history.validation.length > round ? 'validation' : 'train';
  if (run.history[part].length <= round) return [];
  const [from, to] = [round - 1, round].map((at) => lossReading(run).read(run.history[part][at]));
  const [fromText, toText] = formatChange(from, to);
  const name = `${part === 'train' ? 'training' : part} ${run.unit === 'target' ? 'error' : 'loss'}`;
  if (fromText === toText) return say` The ${name} stays at ${stress(toText)}.`;
  const past = part === 'validation' && to > from && run.bestRound !== undefined && round > run.bestRound;
  return say` The ${name} ${to < from ? 'falls' : 'rises'} from ${fromText} to ${stress(toText)}${past ? `; it was lowest at round ${run.bestRound}` : ''}.`;
}

function firstTreeOnTarget(scene: Grown): Sentence {
  const { run } = scene;
  const fitted =
    run.task === 'regression'
      ? `the target itself, ${short(run.problem.target)},`
      : `the labels, written +1 for ${shownClass(run, 0)} and −1 otherwise,`;
  const doubled = run.task === 'regression' ? '' : ' Its loss is twice the usual log loss.';
  return say`Spark's first tree (“Tree 0” in its printout) fits ${fitted} and is added with ${stress('weight 1')}, without the learning rate.${doubled}${lossChange(scene)}`;
}

function leafEffect({ run, tree }: Grown, leaf: number): Sentence {
  const step = stress(formatSigned(tree.value[leaf] * tree.scale));
  const rate = formatPercent(tree.scale);
  if (run.unit !== 'target') return say`adds ${step} to their ${scoreUnit(run)}`;
  const { residualReading } = lossOf(run);
  if (typeof residualReading !== 'number' || !leafIsMeanResidual(run)) return say`moves them by ${step}`;
  if (residualReading !== 1) {
    const multiple = residualReading === 2 ? 'twice' : `${residualReading} times`;
    return say`fits ${multiple} that, as ${recipes[run.recipe].label} does, and keeps ${rate}: ${step}`;
  }
  const keptByL2 = tree.sumHessians[leaf] / (tree.sumHessians[leaf] + l2Of(run));
  if (keptByL2 < 0.95) return say`corrects ${rate} of what the L2 penalty leaves of that, ${step}`;
  return say`corrects ${keptByL2 < 1 ? 'about ' : ''}${tree.scale === 1 ? 'all' : rate} of that, ${step}`;
}

function wholeRound(scene: Grown): Sentence {
  const { run, tree, round } = scene;
  if (fitsTarget(run, round)) return firstTreeOnTarget(scene);
  const name = `Tree ${formatCount(round)}`;
  if (tree.feature[0] < 0) {
    return say`${name} makes no split, so it adds ${stress(formatSigned(tree.value[0] * tree.scale))} to every row.${lossChange(scene)}`;
  }
  const node = nodeToNarrate(tree);
  const correction =
    tree.feature[node] < 0
      ? leafEffect(scene, node)
      : say`adds ${stress(formatSigned(shapeOf(tree).meanLeaf[node] * tree.scale))} to their ${run.unit === 'target' ? 'predictions' : scoreUnit(run)} on average`;
  return say`${capitalised(afterRounds(run, round - 1))}, ${miss(scene, node)}. ${name} ${correction}.${lossChange(scene)}`;
}

function findResiduals({ run, round, output }: Grown): Sentence {
  const meaning = residualMeaning(run, round);
  const heading = stress('Find the residuals.');
  if (fitsTarget(run, round)) return say`${heading} Spark has no prediction yet, so its first tree fits ${meaning}.`;
  const actual = run.task === 'regression' ? '' : `, where 1 means ${shownClass(run, output)}`;
  return say`${heading} Each row's residual is ${meaning}${actual}. Tree ${formatCount(round)} will learn to predict these, not ${short(run.problem.target)}. It starts with all its rows in one box.`;
}

function grow(scene: Grown): Sentence {
  const { tree, progress } = scene;
  const node = progress.splits[progress.made - 1];
  const [left, right] = [tree.left[node], tree.right[node]];
  const rows = shapeOf(tree).depth[node] > 2 ? `this box's ${counted(tree.rows[node], 'row')}` : group(scene, node);
  return say`${stress(`Split ${progress.made} of ${progress.splits.length}.`)} For ${rows}, the best question found to part high residuals from low is whether ${stress(conditionText(scene, tree, left))}: ${formatCount(tree.rows[left])} go left and ${formatCount(tree.rows[right])} go right.`;
}

function leafValues({ run }: Grown): Sentence {
  const heading = stress('Give each leaf a value.');
  const { leafRule, label } = lossOf(run);
  if (leafRule === 'mean')
    return say`${heading} ${recipes[run.recipe].label} takes the mean residual of the leaf's rows, whatever the loss.`;
  const statistic = leafStatistic(run);
  if (statistic) {
    return say`${heading} The splits saw only the ${residualMeaning(run, 2)}, but the value is the ${statistic} of actual − predicted in the leaf, which is what lowers ${label.replace(/^mean /, '')} most.`;
  }
  if (leafIsMeanResidual(run)) {
    return say`${heading} It is the mean residual of the leaf's rows${l2Of(run) > 0 ? ', pulled a little toward 0 by the L2 penalty' : ''}: the one number that would fix them best.`;
  }
  return say`${heading} It is the sum of the residuals over the sum of the Hessians (a Newton step). Its unit is ${scoreUnit(run)}, not ${run.task === 'regression' ? short(run.problem.target) : 'probability'}, so it may be negative or above 1.`;
}

function shrink({ run, tree, round }: Grown): Sentence {
  const heading = stress('Shrink.');
  if (fitsTarget(run, round))
    return say`${heading} Not this time: Spark gives its first tree weight 1. Only later trees are multiplied by the learning rate.`;
  if (tree.scale === 1) return say`${heading} The learning rate is 1, so each leaf is kept whole.`;
  return say`${heading} Each leaf is multiplied by the learning rate, ${stress(formatNumber(tree.scale))}. One tree is partly wrong, so the model takes a small step and lets later trees do the rest.`;
}

function add(scene: Grown): Sentence {
  const { run } = scene;
  const others = run.task === 'multiclass' ? ", as the other classes' trees do to theirs" : '';
  return say`${stress('Add the tree.')} Each row's leaf is added to its ${run.unit === 'target' ? 'prediction' : scoreUnit(run)}${others}, and the dots move to their new residuals.${lossChange(scene)}`;
}

const narrators = { whole: wholeRound, residuals: findResiduals, grow, leaves: leafValues, shrink, add };

export function narrate(scene: Scene): Sentence {
  return scene.tree ? narrators[scene.progress.phase]({ ...scene, tree: scene.tree }) : start(scene);
}
