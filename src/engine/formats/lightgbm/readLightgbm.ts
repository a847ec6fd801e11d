import * as v from 'valibot';
import { nearZero } from '../../data/features/inputs';
import type { Input } from '../../data/features/types';
import type { Model, Tree } from '../../model/types';
import { assemble, categoryOf, type Objective } from '../foreign/assemble';
import { checked, damaged, parseJson, unsupported } from '../foreign/faults';
import { previousDouble } from '../foreign/floats';
import { buildTree, type ForeignNode } from '../foreign/tree';

const producer = 'LightGBM';

/** The bits of `decision_type`. The two above them say what counts as missing. */
const [IS_CATEGORY, DEFAULT_LEFT] = [1, 2];
const [NOTHING_IS_MISSING, ZERO_IS_MISSING] = [0, 1];

type Fields = Map<string, string>;

function fieldsOf(block: string, pattern = /^(\w+)=?(.*)$/gm): Fields {
  return new Map(Array.from(block.matchAll(pattern), ([, name, value]) => [name, value]));
}

function numbersOf(fields: Fields, name: string, length?: number): number[] {
  const words = fields.get(name)?.split(' ').filter(Boolean) ?? [];
  const numbers = words.map((word) => Number(word.replace('inf', 'Infinity')));
  if (numbers.some(Number.isNaN) || numbers.length !== (length ?? numbers.length))
    throw damaged(producer, `"${name}" is missing or incomplete`);
  return numbers;
}

function objectiveOf(header: Fields, parameters: Fields): Objective & { name: string; steepness: number } {
  const [name, ...options] = (header.get('objective') ?? 'custom').split(' ');
  const known: Record<string, Objective> = {
    regression: { loss: 'squared' },
    regression_l1: { loss: 'absolute' },
    huber: { loss: 'huber', parameters: { huberDelta: Number(parameters.get('alpha')) } },
    fair: { loss: 'squared', approximate: true },
    mape: { loss: 'absolute', approximate: true },
    quantile: { loss: 'quantile', parameters: { quantile: Number(parameters.get('alpha')) } },
    poisson: { loss: 'poisson' },
    gamma: { loss: 'gamma' },
    tweedie: { loss: 'tweedie', parameters: { tweediePower: Number(parameters.get('tweedie_variance_power')) } },
    binary: { loss: 'logistic' },
    cross_entropy: { loss: 'logistic' },
    multiclass: { loss: 'softmax' },
  };
  if (!Object.hasOwn(known, name))
    throw unsupported(producer, `the ${/rank/.test(name) ? 'ranking ' : ''}objective ${name}`);
  if (options.includes('sqrt')) throw unsupported(producer, 'a square-root target (reg_sqrt)');
  return {
    ...known[name],
    name,
    steepness: Number(options.find((option) => option.startsWith('sigmoid:'))?.slice(8) ?? 1),
  };
}

/** The positions of the set bits, in words of 32. */
function codesIn(words: number[]): number[] {
  return words.flatMap((word, at) =>
    Array.from({ length: 32 }, (_, bit) => ((word >>> bit) & 1 ? 32 * at + bit : [])).flat(),
  );
}

interface Scaling {
  /** Taken from every leaf: the start, which LightGBM adds into its first tree. */
  shift: number;
  factor: number;
  scale: number;
  l2: number;
}

/** Splits are numbered from 0, and leaves from -1 down. Adds the features in which 0 is missing to `zeroAsMissing`. */
function treeOf(fields: Fields, { shift, factor, scale, l2 }: Scaling, zeroAsMissing: Set<number>): Tree {
  if (fields.get('is_linear') === '1')
    throw unsupported(producer, 'linear leaves (linear_tree)', 'Train with linear_tree=False.');
  const [leaves] = numbersOf(fields, 'num_leaves', 1);
  const values = numbersOf(fields, 'leaf_value', leaves);
  const [counts, weights] = ['leaf_count', 'leaf_weight'].map((name) => numbersOf(fields, name));
  const [features, gains, thresholds, types, lefts, rights] = [
    'split_feature',
    'split_gain',
    'threshold',
    'decision_type',
    'left_child',
    'right_child',
  ].map((name) => numbersOf(fields, name, leaves - 1));
  const [hessians, bounds, bitsets] = ['internal_weight', 'cat_boundaries', 'cat_threshold'].map((name) =>
    numbersOf(fields, name),
  );
  const nodeAt = (node: number): ForeignNode<number> => {
    if (node < 0)
      return {
        adds: (values[~node] - shift) * factor,
        cover: counts[~node] ?? (leaves === 1 ? 0 : Number.NaN),
        sumHessians: weights[~node],
      };
    const [type, threshold] = [types[node], thresholds[node]];
    if (type === undefined) throw damaged(producer, `a tree has no node ${node}`);
    const children: [number, number] = [lefts[node], rights[node]];
    const split = { feature: features[node], gain: gains[node], sumHessians: hessians[node], children };
    if (type & IS_CATEGORY) {
      if (!(bounds[threshold + 1] <= bitsets.length)) throw damaged(producer, 'a split lacks its categories');
      return {
        ...split,
        question: codesIn(bitsets.slice(bounds[threshold], bounds[threshold + 1])),
        missingGoesLeft: false,
      };
    }
    if (type >> 2 === ZERO_IS_MISSING) zeroAsMissing.add(split.feature);
    return {
      ...split,
      question: threshold === -nearZero ? previousDouble(threshold) : threshold >= 1e300 ? Infinity : threshold,
      missingGoesLeft: type >> 2 === NOTHING_IS_MISSING ? threshold >= 0 : (type & DEFAULT_LEFT) > 0,
    };
  };
  return buildTree({
    producer,
    root: leaves > 1 ? 0 : -1,
    nodeAt,
    maxNodes: 2 * leaves - 1,
    scale,
    l2,
    coverCountsRows: true,
  });
}

const pandasSchema = v.nullable(v.array(v.array(v.union([v.string(), v.number(), v.boolean()]))));

/** Each list of `pandas_categorical` belongs to one column of dtype category, in order, but the file does not say which. */
function levelLists(infos: string[], footer: string, parameters: Fields): Map<number, (string | number | boolean)[]> {
  const line = /^pandas_categorical:(.*)$/m.exec(footer)?.[1] ?? 'null';
  const lists = checked(producer, pandasSchema, parseJson(producer, new TextEncoder().encode(line))) ?? [];
  if (lists.length === 0) return new Map();
  const declared = new Set(parameters.get('categorical_feature')?.split(',').filter(Boolean).map(Number));
  const positions = (test: (info: string, at: number) => boolean): number[] =>
    infos.flatMap((info, at) => (test(info, at) ? at : []));
  const isUsed = (info: string): boolean => /^-?\d/.test(info);
  const owners = [
    positions((info, at) => isUsed(info) || declared.has(at)),
    positions((info) => !info.startsWith('[')),
    positions(isUsed),
  ].find(({ length }) => length === lists.length);
  if (owners) return new Map(owners.map((position, at) => [position, lists[at]]));
  throw unsupported(
    producer,
    `${lists.length} lists of pandas categories that cannot be matched to its category features`,
    'Give exactly the category features the dtype category, with ordered=False, and train again.',
  );
}

function inputsOf(
  header: Fields,
  footer: string,
  parameters: Fields,
  zeroAsMissing: Set<number>,
): { inputs: Input[]; named: Set<number> } {
  const [names, infos] = ['feature_names', 'feature_infos'].map((name) => header.get(name)?.split(' ') ?? []);
  const count = numbersOf(header, 'max_feature_idx', 1)[0] + 1;
  if (names.length !== count || infos.length !== count) throw damaged(producer, `it should describe ${count} features`);
  const lists = levelLists(infos, footer, parameters);
  const inputs = names.map((name, at): Input => {
    const column = name === `Column_${at}` ? '' : name;
    const levels = lists.get(at);
    if (levels) return categoryOf(column, levels);
    if (!/^-?\d/.test(infos[at]))
      return { kind: 'number', column, ...(zeroAsMissing.has(at) && { zeroAsMissing: true }) };
    const codes = infos[at]
      .split(':')
      .map(Number)
      .filter((code) => code >= 0);
    return categoryOf(
      column,
      codes.sort((a, b) => a - b),
    );
  });
  return { inputs, named: new Set(lists.keys()) };
}

/** A category of plain numbers lists only the codes that training met, so its splits must name positions in that list. */
function renumber(trees: Tree[], inputs: Input[], named: Set<number>): void {
  const positions = inputs.map((input, at) =>
    input.kind === 'category' && !named.has(at)
      ? new Map(input.levels.map((level, code) => [Number(level), code]))
      : undefined,
  );
  for (const tree of trees) {
    tree.leftCodes = tree.leftCodes.map((codes, node) => {
      const own = positions[tree.feature[node]];
      return codes && own ? codes.map((code) => own.get(code) ?? -1) : codes;
    });
  }
}

/** Opens the text that `save_model` writes. */
export function readLightgbm(bytes: Uint8Array): Model {
  const text = new TextDecoder().decode(bytes).replaceAll('\r\n', '\n');
  const [body, footer] = text.split(/^end of trees$/m);
  // The level names come last, so a file that stops before them would be misread.
  if (footer === undefined || !/^end of parameters\n*(?:pandas_categorical:.+\n*)?$(?![\s\S])/m.test(footer))
    throw damaged(producer, 'it is cut short');
  const [header, ...blocks] = body.split(/^Tree=\d+$/m).map((block) => fieldsOf(block));
  const parameters = fieldsOf(footer, /^\[(\w+): (.*)\]$/gm);
  const objective = objectiveOf(header, parameters);
  const [outputs] = numbersOf(header, 'num_tree_per_iteration', 1);
  const expected = header.has('tree_sizes') ? numbersOf(header, 'tree_sizes').length : blocks.length;
  if (blocks.length === 0 || blocks.length !== expected || !(outputs >= 1) || blocks.length % outputs !== 0)
    throw damaged(producer, 'some of its trees are missing');

  const roundCount = blocks.length / outputs;
  const setting = (name: string): number => Number(parameters.get(name));
  const settings = {
    learningRate: setting('learning_rate') || 1,
    l2: setting('lambda_l2') || 0,
    maxLeaves: setting('num_leaves') || 31,
    minLeafRows: setting('min_data_in_leaf') || 1,
  };
  const averages = header.has('average_output');
  const factor = objective.steepness / (averages ? roundCount : 1);
  const shifts = blocks.slice(0, outputs).map((fields) => {
    const holdsStart = !averages && fields.get('shrinkage') === '1';
    return holdsStart ? (numbersOf(fields, 'internal_value')[0] ?? numbersOf(fields, 'leaf_value')[0]) : 0;
  });
  const zeroAsMissing = new Set<number>();
  const scale = averages ? 1 / roundCount : settings.learningRate;
  const trees = blocks.map((fields, at) =>
    treeOf(fields, { shift: shifts[at] ?? 0, factor, scale, l2: settings.l2 }, zeroAsMissing),
  );
  const { inputs, named } = inputsOf(header, footer, parameters, zeroAsMissing);
  renumber(trees, inputs, named);
  return assemble({
    producer,
    settings,
    objective,
    inputs,
    placeholder: (position) => `Column_${position}`,
    start: shifts.map((shift) => shift * factor),
    rounds: Array.from({ length: roundCount }, (_, round) => trees.slice(round * outputs, (round + 1) * outputs)),
  });
}
