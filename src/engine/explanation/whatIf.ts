import { transformMatrix } from '../data/features/apply';
import { datePartValues } from '../data/features/dates';
import { inputSlots } from '../data/features/slots';
import type { FeatureMatrix, Pipeline } from '../data/features/types';
import { decide, pathOf, predictScores } from '../model/predict';
import { anyNumber } from '../model/tree';
import type { Model, Tree } from '../model/types';
import { lossOf } from '../recipes';

export interface Prediction {
  /** As `Loss.respond` gives it. */
  response: number[];
  /** The predicted number, or an index into the classes. */
  decision: number;
}

/** The split at which a changed row leaves the original's path in one tree. */
export interface Detour {
  /** From 1. */
  round: number;
  tree: Tree;
  /** The nodes that each row passes, from the root. */
  before: number[];
  after: number[];
  /** What the tree adds to the changed row's score, less what it adds to the original's. */
  change: number;
}

/** A column's new value: a number, a time, a level by its name, or null for a blank. */
export interface Edit {
  column: string;
  value: number | string | null;
}

/** A row's input values with the edits made. A new date moves all its parts. An unknown column or level changes nothing. */
export function editedRow({ inputs }: Pipeline, inputValues: number[], edits: Edit[]): number[] {
  return inputs.map((input, slot) => {
    const value = edits.find(({ column }) => column === input.column)?.value;
    if (value === null) return Number.NaN;
    if (input.kind === 'category') {
      const code = typeof value === 'string' ? (inputSlots([input])[0].levels as string[]).indexOf(value) : -1;
      return code < 0 ? inputValues[slot] : code;
    }
    if (typeof value !== 'number') return inputValues[slot];
    return input.kind === 'date' ? datePartValues(Float64Array.of(value), input.part)[0] : value;
  });
}

/** One row's features, from its values before any stage. */
export function rowMatrix({ pipeline }: Model, inputValues: number[]): FeatureMatrix {
  return transformMatrix(pipeline, { rowCount: 1, columns: inputValues.map((value) => Float64Array.of(value)) });
}

export function predictRow(model: Model, row: FeatureMatrix, rounds: number): Prediction {
  const response = lossOf(model).respond(predictScores(model, row, { rounds }));
  return { response, decision: decide(model, response) };
}

/** The trees of one output in which two rows reach different leaves, the largest change first. */
export function detours(
  model: Model,
  original: FeatureMatrix,
  changed: FeatureMatrix,
  { rounds, output }: { rounds: number; output: number },
): Detour[] {
  return model.rounds
    .slice(0, rounds)
    .flatMap((trees, index) => {
      const tree = trees[output];
      const [before, after] = [pathOf(tree, original, 0), pathOf(tree, changed, 0)];
      const [from, to] = [before[before.length - 1], after[after.length - 1]];
      if (from === to) return [];
      return { round: index + 1, tree, before, after, change: (tree.value[to] - tree.value[from]) * tree.scale };
    })
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
}

/** By input: the values that the model itself knows of, ascending and in the column's unit. They stand in for rows. */
export function landmarks({ pipeline: { inputs, stages, features }, rounds }: Model): number[][] {
  const found = inputs.map((input): number[] => {
    if (input.kind === 'category') return [...input.levels.keys()];
    const typical = input.kind === 'number' && input.exposure && Math.exp(input.exposure.meanLog);
    return typical ? [0.5, 1, 2].map((times) => Number((times * typical).toPrecision(2))) : [];
  });
  const thresholds = features.map((): number[] => []);
  for (const tree of rounds.flat()) {
    for (const [node, feature] of tree.feature.entries()) {
      const cutsNumber = feature >= 0 && !tree.leftCodes[node] && tree.threshold[node] < anyNumber;
      if (cutsNumber) thresholds[feature].push(tree.threshold[node]);
    }
  }
  // Walks each slot back through the stages, to the values that give its thresholds.
  let slots = thresholds;
  for (const stage of stages.toReversed()) {
    const later = slots;
    if (stage.kind === 'normalizer') slots = later.map(() => []);
    else if (stage.kind === 'vectorIndexer') slots = later.map((values, slot) => stage.values[slot] ?? values);
    else if (stage.kind === 'standardScaler') {
      slots = stage.scales.map((by, slot) => later[slot].map((value) => (by ? value / by.factor + by.shift : value)));
    } else if (stage.kind === 'oneHot') {
      let next = 0;
      slots = stage.sizes.map((size) => {
        next += size ?? 1;
        return size === null ? later[next - 1] : Array.from({ length: size }, (_, code) => code);
      });
    }
  }
  return found.map((codes, input) =>
    codes.length > 0 ? codes : slots[input].filter(Number.isFinite).sort((a, b) => a - b),
  );
}

/** A row for a model that has none: each category's first level, and the middle of each number's landmarks. */
export function madeUpRow({ pipeline }: Model, marks: number[][]): number[] {
  const middles = marks.map((values, slot) =>
    pipeline.inputs[slot].kind === 'category' ? 0 : (values[values.length >> 1] ?? 0),
  );
  const dates = pipeline.inputs.flatMap((input, slot) =>
    input.kind === 'date' && input.part === 'time' ? { column: input.column, value: middles[slot] } : [],
  );
  return editedRow(pipeline, middles, dates);
}
