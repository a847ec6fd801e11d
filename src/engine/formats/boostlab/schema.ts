import * as v from 'valibot';
import { lossNames } from '../../losses';
import { links } from '../../losses/links';
import { type LeafReason, leafReasons } from '../../model/types';
import { recipeNames } from '../../recipes';

// Objects are loose: an optional field added within a format version passes through older readers.
const finite = v.pipe(v.number(), v.finite());
const integer = v.pipe(v.number(), v.safeInteger());
const count = v.pipe(integer, v.minValue(0));
const anyNumber = v.union([v.number(), v.nan()]);
const texts = v.array(v.string());
const direction = v.picklist(['up', 'down']);
const onInvalid = ['keep', 'error', 'skip'] as const;

/** One check for a whole array, because a model can hold millions of nodes. */
function listOf<Item>(noun: string, isItem: (item: unknown) => boolean): v.GenericSchema<unknown, Item[]> {
  return v.custom<Item[]>((list) => Array.isArray(list) && list.every(isItem), `should be a list of ${noun}`);
}

const integers = listOf<number>('whole numbers', Number.isSafeInteger);
const finites = listOf<number>('finite numbers', Number.isFinite);
const numbers = listOf<number>('numbers', (item) => typeof item === 'number');

const knownReasons = new Set<unknown>(leafReasons);

const tree = v.looseObject({
  scale: finite,
  feature: integers,
  threshold: finites,
  leftCodes: listOf<number[] | null>(
    'code lists',
    (codes) => codes === null || (Array.isArray(codes) && codes.every(Number.isSafeInteger)),
  ),
  missingGoesLeft: listOf<boolean>('true or false', (item) => typeof item === 'boolean'),
  left: integers,
  right: integers,
  value: finites,
  gain: numbers,
  rows: finites,
  sumResiduals: numbers,
  sumHessians: numbers,
  leafReason: listOf<LeafReason | null>('known reasons', (reason) => reason === null || knownReasons.has(reason)),
  cover: v.optional(finites),
});

export const datePartSchema = v.picklist(['time', 'year', 'month', 'day', 'weekday', 'hour']);

const input = v.variant('kind', [
  v.looseObject({
    kind: v.literal('number'),
    column: v.string(),
    zeroAsMissing: v.optional(v.boolean()),
    exposure: v.optional(v.looseObject({ meanLog: finite })),
    monotone: v.optional(direction),
  }),
  v.looseObject({
    kind: v.literal('date'),
    column: v.string(),
    part: datePartSchema,
  }),
  v.looseObject({
    kind: v.literal('category'),
    column: v.string(),
    numeric: v.boolean(),
    levels: texts,
    pooled: texts,
    blankCode: v.optional(count),
    unnamed: v.optional(v.picklist(['sorted', 'codes', 'hashed'])),
    invalid: v.picklist(['missing', ...onInvalid]),
  }),
]);

const stage = v.variant('kind', [
  v.looseObject({
    kind: v.literal('imputer'),
    strategy: v.picklist(['mean', 'median', 'mode']),
    fills: v.array(v.nullable(finite)),
    missingValue: v.optional(v.number()),
  }),
  v.looseObject({ kind: v.literal('dropMissing') }),
  v.looseObject({
    kind: v.literal('vectorIndexer'),
    variant: v.optional(v.literal('bucketizer')),
    values: v.array(v.nullable(numbers)),
    invalid: v.picklist(onInvalid),
  }),
  v.looseObject({
    kind: v.literal('standardScaler'),
    variant: v.optional(v.literal('minMaxScaler')),
    scales: v.array(v.nullable(v.looseObject({ shift: finite, factor: finite }))),
  }),
  v.looseObject({ kind: v.literal('normalizer'), p: v.pipe(v.number(), v.minValue(1)) }),
  v.looseObject({ kind: v.literal('oneHot'), sizes: v.array(v.nullable(count)) }),
]);

const columnType = v.picklist(['number', 'category', 'date', 'duration', 'text']);
const decimalMark = v.picklist(['.', ',']);
const dateOrder = v.picklist(['dayFirst', 'monthFirst']);

export const readingSchema = v.looseObject({
  fileName: v.string(),
  rules: v.optional(count),
  headerLines: v.optional(count),
  format: v.picklist(['csv', 'json', 'libsvm', 'arff', 'xlsx', 'parquet', 'generated']),
  options: v.looseObject({
    encoding: v.optional(v.string()),
    delimiter: v.optional(v.string()),
    decimalMark: v.optional(decimalMark),
    headerRow: v.optional(count),
    missingMarkers: v.optional(texts),
    dateOrder: v.optional(dateOrder),
    centuryStart: v.optional(count),
    sheet: v.optional(v.string()),
    columnTypes: v.optional(v.array(v.tuple([v.string(), columnType]))),
    sampleRows: v.optional(count),
  }),
  sheets: v.optional(texts),
  fields: v.optional(
    v.array(
      v.looseObject({
        name: v.string(),
        type: v.optional(columnType),
        missing: v.optional(texts),
        decimalMark: v.optional(decimalMark),
        unit: v.optional(v.string()),
        example: v.optional(v.string()),
        booleans: v.optional(v.tuple([v.string(), v.string()])),
        trailingMinus: v.optional(v.picklist(['bound', 'negative'])),
        verbatim: v.optional(texts),
        digits: v.optional(count),
        dateOrder: v.optional(dateOrder),
      }),
    ),
  ),
  asides: v.optional(v.array(texts)),
});

const settingValue = v.union([finite, v.string(), v.boolean()]);
export const settingsSchema = v.record(v.string(), settingValue);

export const decisionSchema = v.looseObject({
  positiveClass: count,
  threshold: v.pipe(finite, v.minValue(0), v.maxValue(1)),
});

const tuning = v.looseObject({
  plan: v.looseObject({
    axes: v.array(v.looseObject({ name: v.string(), values: v.array(settingValue) })),
    search: v.picklist(['grid', 'random']),
    draws: count,
    folds: count,
    metric: v.string(),
  }),
  trials: v.array(
    v.looseObject({
      settings: settingsSchema,
      scores: v.array(v.nullable(anyNumber)),
      mean: v.nullable(anyNumber),
      spread: v.nullable(anyNumber),
      failure: v.optional(v.string()),
    }),
  ),
  best: integer,
});

const notices = v.array(
  v.looseObject({
    code: v.optional(v.string()),
    level: v.picklist(['info', 'warning']),
    text: v.string(),
    column: v.optional(v.string()),
  }),
);

const profile = v.looseObject({
  rows: count,
  profiled: count,
  features: v.array(
    v.looseObject({
      blank: anyNumber,
      range: v.optional(v.tuple([anyNumber, anyNumber])),
      marks: numbers,
      shares: numbers,
    }),
  ),
  hashes: integers,
});

const reads = v.array(v.looseObject({ column: v.string(), type: columnType }));

/** The fields that every version has. */
const common = {
  recipe: v.picklist(recipeNames),
  task: v.picklist(['regression', 'binary', 'multiclass']),
  loss: v.picklist(lossNames),
  problem: v.looseObject({
    target: v.string(),
    task: v.picklist(['regression', 'classification']),
    features: texts,
    categorical: texts,
    weight: v.optional(v.string()),
    exposure: v.optional(v.string()),
    logTarget: v.optional(v.boolean()),
    monotone: v.optional(v.array(v.looseObject({ column: v.string(), direction }))),
    timeColumn: v.optional(v.string()),
    group: v.optional(v.string()),
    formulas: v.optional(v.array(v.looseObject({ name: v.string(), formula: v.string() }))),
    filter: v.optional(v.string()),
  }),
  classes: texts,
  pipeline: v.looseObject({
    inputs: v.array(input),
    stages: v.array(stage),
    features: v.array(v.looseObject({ name: v.string(), input: count, levels: v.optional(texts) })),
    formulas: v.optional(v.array(v.looseObject({ name: v.string(), formula: v.string(), reads }))),
    filter: v.optional(v.looseObject({ formula: v.string(), reads })),
    unsupported: v.optional(texts),
    fittedOn: v.optional(v.string()),
    copiesTogether: v.optional(v.boolean()),
    countsDivided: v.optional(v.boolean()),
    profile: v.optional(profile),
  }),
  start: finites,
  rounds: v.array(v.array(tree)),
  roundsInUse: count,
  decision: decisionSchema,
  reading: v.nullable(readingSchema),
  notices,
  tuning: v.optional(tuning),
};

const history = v.looseObject({ train: v.array(anyNumber), validation: v.array(anyNumber) });

export const version1Schema = v.looseObject({ ...common, settings: settingsSchema, history });

const positive = v.pipe(finite, v.gtValue(0));

const member = v.looseObject({
  fold: count,
  variant: v.string(),
  weight: positive,
  start: finites,
  learningRate: positive,
  rounds: count,
});

const ranges = v.looseObject({
  rounds: count,
  rows: count,
  features: integers,
  start: finite,
  trees: v.array(tree),
  bands: v.pipe(v.array(v.looseObject({ from: finite, errors: finites })), v.minLength(1)),
  onLogScale: v.boolean(),
  floor: v.optional(finite),
  coverage: v.pipe(v.array(finite), v.length(50)),
});

/** The type of every field. model/structure.ts checks how the fields fit together. */
export const modelSchema = v.looseObject({
  ...common,
  link: v.picklist(Object.keys(links)),
  logTarget: v.optional(v.looseObject({ factor: positive })),
  members: v.optional(v.pipe(v.array(member), v.minLength(1))),
  ranges: v.optional(ranges),
  lossParameters: v.optional(v.record(v.string(), finite)),
  origin: v.looseObject({
    producer: v.string(),
    version: v.optional(v.string()),
    unnamed: v.optional(texts),
    settings: v.optional(settingsSchema),
    history: v.optional(history),
  }),
  settings: v.optional(settingsSchema),
  history: v.optional(history),
});

export const inputKinds = input.options.map(({ entries }) => entries.kind.literal);
export const stageKinds = [...stage.options.map(({ entries }) => entries.kind.literal), 'bucketizer', 'minMaxScaler'];
