import type { Feature, Pipeline, PipelineStage } from '../data/features/types';
import { taskFor } from '../losses';
import { lossOf } from '../recipes';
import { keepValid } from '../settings/resolve';
import type { Model, Tree } from './types';

/** Each function here describes the first thing that does not fit, or returns undefined. */
type Fault = string | undefined;

const nodeFields = [
  'threshold',
  'leftCodes',
  'missingGoesLeft',
  'left',
  'right',
  'value',
  'gain',
  'rows',
  'sumResiduals',
  'sumHessians',
  'leafReason',
] as const;

function hasRepeats(items: unknown[]): boolean {
  return new Set(items).size < items.length;
}

function splitFault(tree: Tree, node: number, features: Feature[]): Fault {
  const feature = features[tree.feature[node]];
  if (!feature) return 'asks about a feature that the model does not have';
  const codes = tree.leftCodes[node];
  if (!codes) return undefined;
  const levelCount = feature.levels?.length ?? 0;
  if (codes.some((code) => code < 0 || code >= levelCount)) return `names a level that "${feature.name}" does not have`;
  return codes.some((code, at) => at > 0 && code <= codes[at - 1]) ? 'lists its levels out of order' : undefined;
}

/** Children come after their parent and have no other, so every walk ends at a leaf. */
function treeFault(tree: Tree, features: Feature[]): Fault {
  const size = tree.feature.length;
  if (size === 0) return 'it has no nodes';
  const uneven = nodeFields.find((field) => tree[field].length !== size);
  if (uneven) return `"${uneven}" has ${tree[uneven].length} entries for ${size} nodes`;
  if (tree.cover && tree.cover.length !== size) return `"cover" has ${tree.cover.length} entries for ${size} nodes`;
  const reached = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    if (node > 0 && !reached[node]) return `node ${node} has no parent`;
    const children = [tree.left[node], tree.right[node]];
    if (tree.feature[node] === -1) {
      if (children.some((child) => child !== -1)) return `leaf ${node} has a child`;
      continue;
    }
    for (const child of children) {
      if (child <= node || child >= size || reached[child]) return `node ${node} cannot have node ${child} as a child`;
      reached[child] = 1;
    }
    const fault = splitFault(tree, node, features);
    if (fault) return `node ${node} ${fault}`;
  }
  return undefined;
}

function slotEntries(stage: PipelineStage): unknown[] | undefined {
  if (stage.kind === 'imputer') return stage.fills;
  if (stage.kind === 'vectorIndexer') return stage.values;
  if (stage.kind === 'standardScaler') return stage.scales;
  return stage.kind === 'oneHot' ? stage.sizes : undefined;
}

function pipelineFault({ inputs, stages, features }: Pipeline): Fault {
  const repeating = inputs.find((input) => input.kind === 'category' && hasRepeats([...input.levels, ...input.pooled]));
  if (repeating) return `a level of "${repeating.column}" is listed twice`;
  let slots = inputs.length;
  for (const stage of stages) {
    const entries = slotEntries(stage)?.length ?? slots;
    if (entries !== slots) return `the ${stage.kind} stage has ${entries} entries for ${slots} slots`;
    if (stage.kind === 'oneHot') slots = stage.sizes.reduce<number>((sum, size) => sum + (size ?? 1), 0);
  }
  if (slots !== features.length) return `the stages make ${slots} features, but ${features.length} are named`;
  const orphan = features.find((feature) => feature.input >= inputs.length);
  return orphan && `the feature "${orphan.name}" comes from an input that the model does not have`;
}

function targetFault(model: Model): Fault {
  const { recipe, task, loss, link, classes, problem, decision } = model;
  if (
    classes.length === 1 ||
    taskFor(classes.length) !== task ||
    (task === 'regression') !== (problem.task === 'regression')
  )
    return `its task does not suit its ${classes.length} classes`;
  if (hasRepeats(classes)) return 'a class is listed twice';
  if (!keepValid(recipe, { loss }, classes.length).loss) return `the ${loss} loss does not suit its task and recipe`;
  if (lossOf(model).link !== link) return `the ${link} link does not suit the ${loss} loss`;
  const exposures = model.pipeline.inputs.filter((input) => input.kind === 'number' && input.exposure).length;
  if (exposures > 0 && (exposures > 1 || task !== 'regression' || model.pipeline.stages.length > 0))
    return 'its exposure does not suit its task and stages';
  if (model.logTarget && task !== 'regression') return 'its log target does not suit its task';
  return task === 'binary' && decision.positiveClass > 1 ? 'the positive class is neither of the two' : undefined;
}

function roundsFault({ task, classes, start, rounds, roundsInUse, pipeline }: Model): Fault {
  const outputs = task === 'multiclass' ? classes.length : 1;
  if (start.length !== outputs) return `it has ${start.length} starting scores instead of ${outputs}`;
  if (roundsInUse > rounds.length) return `it uses ${roundsInUse} rounds but holds only ${rounds.length}`;
  for (const [index, trees] of rounds.entries()) {
    if (trees.length !== outputs) return `round ${index + 1} has ${trees.length} trees instead of ${outputs}`;
    for (const tree of trees) {
      const fault = treeFault(tree, pipeline.features);
      if (fault) return `in a tree of round ${index + 1}, ${fault}`;
    }
  }
  return undefined;
}

function membersFault({ members, start, rounds, roundsInUse, training }: Model): Fault {
  if (!members) return undefined;
  const own = members.reduce((total, member) => total + member.rounds, 0);
  if (own !== rounds.length || own !== roundsInUse) return `its members have ${own} rounds, which are not those in use`;
  if (members.some((member) => member.start.length !== start.length))
    return "a member's starting scores do not suit it";
  const folds = new Set(members.map(({ fold }) => fold));
  if (members.some(({ fold }) => fold >= folds.size)) return 'one of its folds has no member';
  return training ? undefined : 'it has members but no settings';
}

function rangesFault({ ranges, task, pipeline }: Model): Fault {
  if (!ranges) return undefined;
  if (task !== 'regression') return 'its ranges do not suit its task';
  const features = [{ name: 'prediction', input: 0 }, ...ranges.features.map((feature) => pipeline.features[feature])];
  if (!features.every(Boolean)) return 'its ranges read a feature that it does not have';
  if (ranges.bands.some(({ errors }) => errors.length === 0)) return 'a band of its ranges has no errors';
  const fault = ranges.trees.map((tree) => treeFault(tree, features)).find(Boolean);
  return fault && `in a tree of its ranges, ${fault}`;
}

/** Checks a model from outside: if nothing is found, predicting with it neither loops nor reads out of range. */
export function structureFault(model: Model): Fault {
  return (
    targetFault(model) ??
    pipelineFault(model.pipeline) ??
    roundsFault(model) ??
    membersFault(model) ??
    rangesFault(model)
  );
}
