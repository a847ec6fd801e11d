import { inputSlots } from '../../data/features/slots';
import type { Reading } from '../../data/table/types';
import type { TrainedModel } from '../../model/types';
import type { Settings } from '../../settings/types';
import { extraSources, groupColumn, splitsByTime, splitsFileAsRead } from '../pyspark/columns';
import { Code, statement, tailored } from '../pyspark/python';
import columns from './template/columns.py?raw';

/** What a booster adds to the notebook. Its lines stand in `fit`, after `train` and `validation` are made. */
export interface Booster {
  /** A sentence for the top of the notebook. */
  about: string;
  settings: Settings;
  constants: Record<string, unknown>;
  /** Further parameters of `fit`. */
  parameters?: string;
  /** They leave a PipelineModel in `pipeline`. */
  lines: string[];
  /** The index of the predicted class, or the predicted number, from the pipeline's columns. */
  answer: string;
  /** Whether a blank category is a level of its own. */
  blankLevel: boolean;
  /** Whether the lines leave in `modes` what blank categories are filled with. */
  fills?: boolean;
  differences: string[];
}

export const PREDICTION = 'F.col("prediction")';

export function columnCode(name: string): string {
  return `column(${statement('', name)})`;
}

/** The spellings of a blank that the training file had, as Spark would print them, in lower case. */
function blanksOf({ pipeline, problem }: TrainedModel, reading: Reading): Record<string, unknown> {
  const printed = (marker: string): string[] => {
    const text = marker.trim().toLowerCase();
    return /^-?\d+$/.test(text) ? [text, `${text}.0`] : [text];
  };
  const MARKERS = (reading.options.missingMarkers ?? []).flatMap(printed);
  const used = new Set([problem.target, ...pipeline.inputs.map(({ column }) => column)]);
  const own = (reading.fields ?? []).flatMap(({ name, missing = [] }): [string, string[]][] => {
    const spellings = missing.flatMap(printed).filter((spelling) => !MARKERS.includes(spelling));
    return used.has(name) && spellings.length > 0 ? [[name, spellings]] : [];
  });
  return MARKERS.length + own.length > 0 ? { MARKERS, BLANKS: new Map(own) } : {};
}

function hasNumberClasses(model: TrainedModel): boolean {
  return extraSources(model).get('label')?.kind === 'number';
}

/** The notebook's constants, and its functions from a typed DataFrame to features and a label. */
export function columnsCode(
  model: TrainedModel,
  reading: Reading,
  { settings, blankLevel }: Booster,
): { constants: Record<string, unknown>; functions: string } {
  const { classes, problem, pipeline } = model;
  const names = inputSlots(pipeline.inputs).map(({ name }) => name);
  const learned = names.filter((name) => name !== problem.exposure);
  const dates = pipeline.inputs.flatMap((input, slot): [string, string[]][] =>
    input.kind === 'date' ? [[names[slot], [input.column, input.part === 'weekday' ? 'dow_iso' : input.part]]] : [],
  );
  const vectors = reading.format === 'libsvm';
  const blanks = vectors ? {} : blanksOf(model, reading);
  const numbered = learned.length > 3 && learned.every((name, at) => name === `feature_${at}`);
  const numberClasses = hasNumberClasses(model);
  const constants = {
    TARGET: problem.target,
    CLASSES: classes.length === 0 ? undefined : numberClasses ? classes.map(Number) : classes,
    FEATURES: numbered ? new Code(`[f"feature_{at}" for at in range(${learned.length})]`) : learned,
    CATEGORIES: pipeline.inputs.flatMap((input) => (input.kind === 'category' && !input.numeric ? input.column : [])),
    CODES: codeColumns(model).length > 0 ? codeColumns(model) : undefined,
    DATES: dates.length > 0 ? new Map(dates) : undefined,
    ...blanks,
    SLOTS: new Code('{f"x{at}": name for at, name in enumerate(FEATURES)}  # names that every stage can take'),
  };
  const needs = {
    ...{ vectors, blankLevel, dates: dates.length > 0, classes: classes.length > 0 },
    blanks: 'BLANKS' in blanks,
    plain: !vectors && !('BLANKS' in blanks),
    fileSplit: splitsFileAsRead(settings),
  };
  const functions = tailored(columns, needs)
    .replace(
      'TARGET_VALUE',
      numberClasses ? 'column(TARGET).cast("double")' : 'F.lower(F.trim(column(TARGET).cast("string")))',
    )
    .replace('CLASS_VALUE', numberClasses ? 'name' : 'name.lower()');
  return { constants, functions: functions.trim() };
}

/** The number columns that are used as categories. */
export function codeColumns({ pipeline }: TrainedModel): string[] {
  return pipeline.inputs.flatMap((input) => (input.kind === 'category' && input.numeric ? input.column : []));
}

/** XGBoost starts from this margin in place of its own constant, so it holds the model's. Null without an exposure above 0. */
export function offsetCode({ problem: { exposure }, start }: TrainedModel): string | undefined {
  return exposure === undefined ? undefined : `F.log(${columnCode(exposure)}.cast("double")) + ${start[0]}`;
}

/** What puts the rows in line, where they are not drawn at random: their time, or the hash of their group. */
function orderOf(model: TrainedModel): string | undefined {
  const { settings } = model.training;
  const group = groupColumn(model);
  const place = 'F.monotonically_increasing_id()';
  if (group !== undefined)
    return `(F.xxhash64(F.coalesce(${columnCode(group)}.cast("string"), ${place}.cast("string")), F.lit(${settings.seed})) % 2**40)`;
  if (!splitsByTime(settings)) return undefined;
  const time = extraSources(model).get('time_order');
  if (!time) return place;
  return `F.coalesce(${columnCode(time.column)}${time.kind === 'date' ? '.cast("timestamp")' : ''}.cast("double"), F.lit(-1e300))`;
}

/** The lines of `fit` that make `rows`, and part them into `train`, `validation` and `test`. */
export function splitLines(model: TrainedModel, { settings }: Booster): string[] {
  const { classes, problem } = model;
  const { validation, test, seed } = settings;
  const number = 'column(TARGET).cast("double")';
  const offset = offsetCode(model);
  const more = [
    `${classes.length > 0 ? 'label()' : problem.logTarget ? `F.log(${number})` : number}.alias("label")`,
    ...(offset ? ['offset'] : []),
    ...(problem.weight === undefined ? [] : [`${columnCode(problem.weight)}.cast("double").alias("weight")`]),
  ];
  const rowsWith = (...last: string[]): string =>
    `rows = slots_of(df, ${[...more, ...last].join(', ')}).dropna(subset=${offset ? '["label", "offset"]' : '"label"'})`;
  if (validation + test === 0) return [`train = ${rowsWith()}`, 'validation = test = rows.limit(0)'];
  const order = orderOf(model);
  if (!order) {
    const shares = [1 - validation - test, validation, test].map((share) => (share === 0 ? '0.0' : share));
    return [rowsWith(), `train, validation, test = rows.randomSplit([${shares.join(', ')}], ${seed})`];
  }
  return [
    `order = ${order}.alias("order")`,
    rowsWith('order'),
    `first, second = (rows.order <= cut for cut in rows.approxQuantile("order", [${1 - validation - test}, ${test === 0 ? '1.0' : 1 - test}], 1e-4))`,
    'train, validation, test = rows.where(first), rows.where(~first & second), rows.where(~second)',
  ];
}
