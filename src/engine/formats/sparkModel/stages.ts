import * as v from 'valibot';
import { bucketNames } from '../../data/features/slots';
import type { CategoryInput } from '../../data/features/types';
import { tidyLabel } from '../../data/table/columns';
import { missingLabelRule } from '../../data/table/values/missing';
import { damagedModel, type SavedStage, sparkDouble } from './saved';
import { derive, type Slot, type Trace } from './slots';

export type StageReader = (stage: SavedStage, trace: Trace) => void | Promise<void>;

export const indicatorLevels = ['no', 'yes'];
const unseenLevel = '(unseen)';

const vector = v.pipe(
  v.object({
    size: v.nullish(v.number()),
    indices: v.nullish(v.array(v.number())),
    values: v.nullish(v.array(v.number()), []),
  }),
  v.transform(({ size, indices, values }) =>
    size == null ? values : Array.from({ length: size }, (_, at) => values[indices?.indexOf(at) ?? -1] ?? 0),
  ),
);

function handleInvalid(stage: SavedStage): 'keep' | 'error' | 'skip' {
  return stage.param('handleInvalid', v.optional(v.picklist(['keep', 'error', 'skip']), 'error'));
}

/** Replays a stage that turns each input column into one output column. */
export function mapColumns(
  stage: SavedStage,
  trace: Trace,
  change: (slots: Slot[], index: number) => Slot[],
  width?: number,
): void {
  const outputs = stage.columns('outputCol');
  for (const [index, column] of stage.columns('inputCol').entries())
    trace.write(outputs[index], change(trace.read(column, width), index));
}

function entryAt<Entry>(stage: SavedStage, entries: Entry[], index: number): Entry {
  if (index >= entries.length) throw damagedModel(`${stage.kind} was fitted on fewer columns than it names`);
  return entries[index];
}

/** Spark indexes a number column by its text, such as "4" or "1.0". */
function categoryInput(column: string, labels: string[], invalid: 'keep' | 'error' | 'skip'): CategoryInput {
  const asNumbers = labels.map((label) => String(Number(label)));
  const numeric =
    labels.every((label) => /^-?(0|[1-9]\d{0,14})(\.\d+(E-?\d+)?)?$/.test(label)) &&
    new Set(asNumbers).size === labels.length;
  const blankCode = labels.map(tidyLabel).findIndex(missingLabelRule(labels));
  const levels = numeric ? asNumbers : labels;
  return { kind: 'category', column, numeric, levels, pooled: [], invalid, ...(blankCode >= 0 && { blankCode }) };
}

function indexSlot(slot: Slot, labels: string[], invalid: 'keep' | 'error' | 'skip'): Slot {
  const input =
    slot.input?.kind === 'number' && !slot.made ? categoryInput(slot.input.column, labels, invalid) : undefined;
  if (input && slot.fill !== undefined && labels.includes(slot.fill)) input.blankCode = labels.indexOf(slot.fill);
  const levels = input?.kind === 'category' ? input.levels : labels;
  return { name: slot.name, input, levels: invalid === 'keep' ? [...levels, unseenLevel] : levels };
}

async function readStringIndexer(stage: SavedStage, trace: Trace): Promise<void> {
  const texts = v.array(v.string());
  const beforeSpark3 = v.pipe(
    texts,
    v.transform((labels) => [labels]),
  );
  const [labelLists] = await stage.fitted(v.tuple([v.union([v.array(texts), beforeSpark3])]));
  mapColumns(stage, trace, ([slot], index) => {
    const indexed = indexSlot(slot, entryAt(stage, labelLists, index), handleInvalid(stage));
    if (slot.input && !indexed.input) trace.unsupported.add('StringIndexer after another stage');
    return [indexed];
  });
}

async function readImputer(stage: SavedStage, trace: Trace): Promise<void> {
  const surrogates = await stage.fitted(v.array(v.number()));
  const strategy = stage.param('strategy', v.optional(v.picklist(['mean', 'median', 'mode']), 'mean'));
  const missingValue = stage.param('missingValue', v.optional(sparkDouble, 'NaN'));
  const step = trace.addStep<number>(
    (fills) => ({
      kind: 'imputer',
      strategy,
      fills,
      ...(Number.isNaN(missingValue) ? {} : { missingValue }),
    }),
    { fillsBlanks: true },
  );
  mapColumns(stage, trace, ([slot], index) => [derive(slot, step, entryAt(stage, surrogates, index))]);
}

async function readOneHotEncoder(stage: SavedStage, trace: Trace): Promise<void> {
  // Before Spark 3 the encoder was not fitted: it took its sizes from the column's metadata.
  const [sizes] = stage.kind === 'OneHotEncoder' ? [] : await stage.fitted(v.tuple([v.array(v.number())]));
  const invalid = handleInvalid(stage);
  const dropsLast = stage.param('dropLast', v.optional(v.boolean(), true));
  const step = trace.addStep<number>((entries) => ({ kind: 'oneHot', sizes: entries }));
  mapColumns(stage, trace, ([slot], index) => {
    const known = sizes ? entryAt(stage, sizes, index) : slot.levels?.length;
    if (known === undefined) {
      trace.unsupported.add('OneHotEncoder of Spark 2 without an indexer');
      return [{ name: slot.name, widthUnknown: true }];
    }
    const codes = Array.from({ length: known }, (_, code) => String(code));
    const isRawCode = slot.input?.kind === 'number' && !slot.made;
    const from = isRawCode ? indexSlot(slot, codes, invalid) : slot;
    const size = known + Number(invalid === 'keep') - Number(dropsLast);
    return Array.from({ length: size }, (_, code) => {
      const name = `${from.name} = ${from.levels?.[code] ?? codes[code] ?? '(invalid)'}`;
      return derive(from, step, size, { name, levels: indicatorLevels, indicator: code });
    });
  });
}

function readVectorAssembler(stage: SavedStage, trace: Trace): void {
  if (handleInvalid(stage) !== 'keep') trace.dropsBlanks = true;
  const slots = stage.columns('inputCol').flatMap((column) => trace.read(column));
  trace.write(stage.columns('outputCol')[0], slots);
}

function isEncoded({ indicator, made }: Slot): boolean {
  return indicator !== undefined || (made !== undefined && isEncoded(made.from));
}

function readVectorSlicer(stage: SavedStage, trace: Trace): void {
  const indices = stage.param('indices', v.optional(v.array(v.number()), []));
  const byName = stage.param('names', v.optional(v.array(v.string()), [])).length > 0;
  mapColumns(stage, trace, (slots) => {
    const certain = !byName && indices.every((at) => slots[at]) && !slots.some((slot) => slot.widthUnknown);
    // Our one-hot stage makes all of a column's slots or none.
    if (!certain || indices.some((at) => isEncoded(slots[at]))) trace.unsupported.add('VectorSlicer');
    return certain ? indices.map((at) => slots[at]) : [{ name: stage.columns('outputCol')[0], widthUnknown: true }];
  });
}

async function readVectorIndexer(stage: SavedStage, trace: Trace): Promise<void> {
  const indexByValue = v.record(v.string(), v.number());
  const [width, maps] = await stage.fitted(v.tuple([v.number(), v.nullish(v.record(v.string(), indexByValue), {})]));
  const invalid = handleInvalid(stage);
  const step = trace.addStep<number[]>((values) => ({ kind: 'vectorIndexer', values, invalid }));
  const index = (slot: Slot, at: number): Slot => {
    if (!maps[at]) return slot;
    const values = Object.entries(maps[at])
      .sort(([, a], [, b]) => a - b)
      .map(([value]) => Number(value));
    const levels = values.map((value) => slot.levels?.[value] ?? String(value));
    return derive(slot, step, values, { levels: invalid === 'keep' ? [...levels, unseenLevel] : levels });
  };
  mapColumns(stage, trace, (slots) => slots.map(index), width);
}

async function readStandardScaler(stage: SavedStage, trace: Trace): Promise<void> {
  const [deviations, means] = await stage.fitted(v.tuple([vector, vector]));
  const withMean = stage.param('withMean', v.optional(v.boolean(), false));
  const withStd = stage.param('withStd', v.optional(v.boolean(), true));
  const step = trace.addStep<{ shift: number; factor: number }>((scales) => ({ kind: 'standardScaler', scales }));
  const scale = (slot: Slot, at: number): Slot => {
    const factor = deviations[at] === 0 ? 0 : 1 / deviations[at];
    return derive(slot, step, { shift: withMean ? means[at] : 0, factor: withStd ? factor : 1 });
  };
  mapColumns(stage, trace, (slots) => slots.map(scale), deviations.length);
}

/** (x - smallest) * factor + min, in two steps, so that it has Spark's bits. A constant feature gets the middle. */
async function readMinMaxScaler(stage: SavedStage, trace: Trace): Promise<void> {
  const [smallest, largest] = await stage.fitted(v.tuple([vector, vector]));
  const [min, max] = [stage.param('min', v.optional(v.number(), 0)), stage.param('max', v.optional(v.number(), 1))];
  const [stretch, lift] = [0, 1].map(() =>
    trace.addStep<{ shift: number; factor: number }>((scales) => ({
      kind: 'standardScaler',
      variant: 'minMaxScaler',
      scales,
    })),
  );
  const scale = (slot: Slot, at: number): Slot => {
    const range = largest[at] - smallest[at];
    const stretched = derive(slot, stretch, { shift: smallest[at], factor: range === 0 ? 0 : (max - min) / range });
    const offset = range === 0 ? 0.5 * (max - min) + min : min;
    return offset === 0 ? stretched : derive(stretched, lift, { shift: -offset, factor: 1 });
  };
  mapColumns(stage, trace, (slots) => slots.map(scale), smallest.length);
}

/** A fitted QuantileDiscretizer is saved as a Bucketizer too. */
function readBucketizer(stage: SavedStage, trace: Trace): void {
  const edges = v.array(sparkDouble);
  const lists = stage.param('splitsArray', v.optional(v.array(edges))) ?? [stage.param('splits', edges)];
  const invalid = handleInvalid(stage);
  const step = trace.addStep<number[]>((values) => ({ kind: 'vectorIndexer', variant: 'bucketizer', values, invalid }));
  mapColumns(stage, trace, ([slot], index) => {
    const splits = entryAt(stage, lists, index);
    return [derive(slot, step, splits, { levels: [...bucketNames(splits), ...(invalid === 'keep' ? ['(NaN)'] : [])] })];
  });
}

function readNormalizer(stage: SavedStage, trace: Trace): void {
  const p = stage.param('p', v.optional(sparkDouble, 2));
  mapColumns(stage, trace, (slots) => {
    const step = trace.addStep(() => ({ kind: 'normalizer', p }), { width: slots.length });
    return slots.map((slot) => derive(slot, step, p));
  });
}

/** The stages that we can run, by Spark's class name. */
export const supportedStages = new Map<string, StageReader>([
  ['StringIndexerModel', readStringIndexer],
  ['ImputerModel', readImputer],
  ['OneHotEncoderModel', readOneHotEncoder],
  ['OneHotEncoder', readOneHotEncoder],
  ['VectorAssembler', readVectorAssembler],
  ['VectorSlicer', readVectorSlicer],
  ['VectorIndexerModel', readVectorIndexer],
  ['StandardScalerModel', readStandardScaler],
  ['MinMaxScalerModel', readMinMaxScaler],
  ['Bucketizer', readBucketizer],
  ['Normalizer', readNormalizer],
  // These two change no feature.
  ['VectorSizeHint', () => undefined],
  ['IndexToString', () => undefined],
]);
