import { transformRow } from '../../data/features/apply';
import { inputSlots } from '../../data/features/slots';
import type { Input, Pipeline } from '../../data/features/types';
import { Refusal } from '../../messages';
import { goesLeft } from '../../model/predict';
import type { Tree } from '../../model/types';
import { nextFloat32 } from '../foreign/floats';

// XGBoost has no feature stages, so each split is restated as a question about the column itself.

const largestFloat32 = 3.4028234663852886e38;

export interface XgboostColumn {
  name: string;
  /** For a category: a level's code is its position. */
  levels?: (string | number)[];
}

/** Left is `value < condition`, or a code that is not among `rightCodes`. */
export interface XgboostSplit {
  column: number;
  condition: number;
  rightCodes?: number[];
  defaultLeft: boolean;
}

export function columnsOf({ inputs }: Pipeline): XgboostColumn[] {
  const taken = new Set<string>();
  return inputSlots(inputs).map((slot, at) => {
    const input = inputs[at];
    // XGBoost refuses these three characters in a name.
    let name = slot.name.replace(/[[\]<]/g, '_');
    while (taken.has(name)) name += '_';
    taken.add(name);
    if (input.kind !== 'category') return { name };
    const levels = [...input.levels, ...input.pooled];
    return { name, levels: input.numeric ? levels.map(Number) : levels };
  });
}

function checkStages({ inputs, stages }: Pipeline): void {
  const refuse = (what: string): never => {
    throw new Refusal(
      'cannotExport',
      `An XGBoost model cannot carry ${what}. Export SQL or ONNX, or train without it.`,
    );
  };
  for (const stage of stages) {
    if (stage.kind === 'normalizer') refuse('the Normalizer, which mixes the columns');
    if (stage.kind === 'imputer' && Number.isFinite(stage.missingValue)) refuse("the Imputer's missingValue");
    const indexesNumbers =
      stage.kind === 'vectorIndexer' &&
      stage.values.some((values, slot) => values && inputs[slot]?.kind !== 'category');
    if (indexesNumbers) refuse('the VectorIndexer (maxCategories), which turns numbers into categories');
  }
}

/** Our code for each of XGBoost's, then for a blank. */
function codesOf(input: Input): number[] {
  if (input.kind !== 'category') return [Number.NaN];
  const extra = input.levels.length;
  const blank = input.blankCode ?? (input.invalid === 'keep' ? extra : Number.NaN);
  return [...[...input.levels, ...input.pooled].map((_, code) => Math.min(code, extra)), blank];
}

export function splitRestater(pipeline: Pipeline): (tree: Tree, node: number) => XgboostSplit {
  checkStages(pipeline);
  const { inputs, features, stages } = pipeline;
  const transformed = new Map<number, number[]>();
  /** Each feature when its column holds `value`. No stage that is left mixes columns. */
  const featuresAt = (value: number): number[] => {
    const found =
      transformed.get(value) ??
      transformRow(
        pipeline,
        inputs.map(() => value),
      );
    transformed.set(value, found);
    return found;
  };
  const scalers = stages.flatMap((stage) => (stage.kind === 'standardScaler' ? [stage.scales] : [])).reverse();
  if (scalers.length > 0 && scalers.some(({ length }) => length !== features.length))
    throw new Refusal(
      'cannotExport',
      'An XGBoost model cannot carry a scaler before a OneHotEncoder. Export SQL or ONNX.',
    );

  return (tree, node) => {
    const feature = tree.feature[node];
    const column = features[feature].input;
    const sides = codesOf(inputs[column]).map((code) =>
      goesLeft(tree, node, stages.length > 0 ? featuresAt(code)[feature] : code),
    );
    const defaultLeft = sides.pop() as boolean;
    if (inputs[column].kind === 'category') {
      const rightCodes = sides.flatMap((left, code) => (left ? [] : code));
      // XGBoost needs at least one code in a split. One past the levels stands for none.
      return { column, condition: 0, rightCodes: rightCodes.length > 0 ? rightCodes : [sides.length], defaultLeft };
    }
    if (tree.leftCodes[node])
      throw new Refusal(
        'cannotExport',
        'An XGBoost model cannot carry a OneHotEncoder of numbers. Export SQL or ONNX.',
      );
    const threshold = scalers.reduce((value, scales) => {
      const scale = scales[feature];
      return scale ? value / scale.factor + scale.shift : value;
    }, tree.threshold[node]);
    const single = Math.max(-largestFloat32, Math.fround(threshold));
    return { column, condition: single < largestFloat32 ? nextFloat32(single, 1) : largestFloat32, defaultLeft };
  };
}
