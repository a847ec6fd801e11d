import type { CategoryInput, Input, Pipeline, PipelineStage, PipelineStageOf } from '../../data/features/types';
import type { Reading } from '../../data/table/types';
import { levelCodes, numberMarkers } from '../cells';
import type { GraphBuilder } from './builder';
import { addDatePart } from './dates';
import type { Port } from './protobuf';

/** The feature vector as graph values, each rows x 1 and double. */
export interface Slots {
  values: string[];
  /** Each is true for rows that the pipeline would drop or refuse. A graph can do neither, so it answers NaN. */
  rejections: string[];
}

function portOf(input: Input): Port {
  const { column: name } = input;
  if (input.kind === 'category') return { name, type: 'string', width: 1, help: 'A level; "" if missing.' };
  const help = input.kind === 'date' ? 'Milliseconds since 1970 (UTC); NaN if missing.' : 'NaN if missing.';
  return { name, type: 'double', width: 1, help };
}

/** ONNX compares strings exactly, so each spelling of a level is listed, and the level's own also with padding. */
function addCodes(builder: GraphBuilder, input: CategoryInput, reading: Reading | null): string {
  const { codes, unseen } = levelCodes(input, reading);
  const known = input.numeric ? [] : [...input.levels, ...input.pooled];
  const width = known.reduce((longest, level) => Math.max(longest, level.length), 0);
  for (const level of known) {
    for (const padded of [` ${level}`, `${level} `, `\t${level}`, `${level}\t`, level.padEnd(width)])
      if (!codes.has(padded)) codes.set(padded, codes.get(level) as number);
  }
  const encoded = builder.apply('LabelEncoder', [input.column], {
    keys_strings: { strings: [...codes.keys()] },
    values_floats: { floats: [...codes.values()] },
    default_float: { float: unseen },
  });
  return builder.cast(encoded, 'double');
}

function addInput(builder: GraphBuilder, input: Input, reading: Reading | null): string {
  if (input.kind === 'category') return addCodes(builder, input, reading);
  const finite = builder.apply('Where', [builder.apply('IsInf', [input.column]), Number.NaN, input.column]);
  if (input.kind === 'date') return addDatePart(builder, finite, input.part);
  const markers = [...numberMarkers(reading), ...(input.zeroAsMissing ? [0] : [])];
  return markers.reduce(
    (value, marker) => builder.apply('Where', [builder.apply('Equal', [value, marker]), Number.NaN, value]),
    finite,
  );
}

function impute(
  builder: GraphBuilder,
  { fills, missingValue }: PipelineStageOf<'imputer'>,
  values: string[],
): string[] {
  return values.map((value, slot) => {
    const fill = fills[slot];
    if (fill === null) return value;
    const filled = builder.apply('Where', [builder.apply('IsNaN', [value]), fill, value]);
    if (missingValue === undefined) return filled;
    return builder.apply('Where', [builder.apply('Equal', [filled, missingValue]), fill, filled]);
  });
}

/** The position of a value among `known`, or `unseen`. */
function addIndex(builder: GraphBuilder, value: string, known: number[], unseen: number): string {
  const candidates = builder.constant({ type: 'double', dims: [known.length], values: known });
  const ranks = builder.constant({ type: 'double', dims: [known.length, 1], values: known.map((_, at) => at + 1) });
  const rank = builder.apply('MatMul', [builder.cast(builder.apply('Equal', [value, candidates]), 'double'), ranks]);
  return builder.apply('Where', [builder.apply('Equal', [rank, 0]), unseen, builder.apply('Sub', [rank, 1])]);
}

/** Adds slot by slot, as the engine does, so that the norm has the same bits. */
function normalize(builder: GraphBuilder, p: number, values: string[]): string[] {
  const sizes = values.map((value) =>
    builder.apply('Where', [builder.apply('IsNaN', [value]), 0, builder.apply('Abs', [value])]),
  );
  const sumOf = (terms: string[]): string => terms.reduce((sum, term) => builder.apply('Add', [sum, term]));
  let norm: string;
  if (p === Number.POSITIVE_INFINITY) norm = builder.apply('Max', sizes);
  else if (p === 2) norm = builder.apply('Sqrt', [sumOf(sizes.map((size) => builder.apply('Mul', [size, size])))]);
  else norm = builder.apply('Pow', [sumOf(sizes.map((size) => builder.apply('Pow', [size, p]))), 1 / p]);
  const divisor = builder.apply('Where', [builder.apply('Equal', [norm, 0]), 1, norm]);
  return values.map((value) => builder.apply('Div', [value, divisor]));
}

function addStage(builder: GraphBuilder, stage: PipelineStage, { values, rejections }: Slots): string[] {
  switch (stage.kind) {
    case 'imputer':
      return impute(builder, stage, values);
    case 'dropMissing':
      rejections.push(...values.map((value) => builder.apply('IsNaN', [value])));
      return values;
    case 'vectorIndexer':
      return values.map((value, slot) => {
        const known = stage.values[slot];
        if (!known) return value;
        const code = addIndex(builder, value, known, stage.invalid === 'keep' ? known.length : Number.NaN);
        if (stage.invalid !== 'keep') rejections.push(builder.apply('IsNaN', [code]));
        return code;
      });
    case 'standardScaler':
      return values.map((value, slot) => {
        const scale = stage.scales[slot];
        return scale ? builder.apply('Mul', [builder.apply('Sub', [value, scale.shift]), scale.factor]) : value;
      });
    case 'normalizer':
      return normalize(builder, stage.p, values);
    case 'oneHot':
      return values.flatMap((value, slot) => {
        const length = stage.sizes[slot];
        if (length === null) return value;
        return Array.from({ length }, (_, code) => builder.cast(builder.apply('Equal', [value, code]), 'double'));
      });
  }
}

/** Declares one graph input for each column and runs the pipeline on them. */
export function addFeatures(builder: GraphBuilder, { inputs, stages }: Pipeline, reading: Reading | null): Slots {
  builder.graph.inputs.push(...new Map(inputs.map((input) => [input.column, portOf(input)])).values());
  const slots: Slots = { values: inputs.map((input) => addInput(builder, input, reading)), rejections: [] };
  for (const [slot, input] of inputs.entries()) {
    if (input.kind === 'category' && (input.invalid === 'error' || input.invalid === 'skip'))
      slots.rejections.push(builder.apply('IsNaN', [slots.values[slot]]));
  }
  for (const stage of stages) slots.values = addStage(builder, stage, slots);
  return slots;
}
