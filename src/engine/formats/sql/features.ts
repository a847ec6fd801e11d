import { group } from 'd3-array';
import type { CategoryInput, Input, PipelineStage } from '../../data/features/types';
import type { Reading } from '../../data/table/types';
import type { Model } from '../../model/types';
import { hasCaseTwins, levelCodes, numberMarkers } from '../cells';
import { type Dialect, literal, lowerCases, numberIn, type Step } from './dialects';
import { formulaSteps } from './formulas';

/** Feature `i` is `f<i>` after the last step, and NULL where it is missing. */
export interface FeatureSteps {
  steps: Step[];
  /** Whether the steps also give `usable`, which is 0 for a row that the model drops or refuses. */
  rejects: boolean;
}

/** Joins terms in nested groups, because engines limit the depth of an expression. */
export function joined(terms: string[], operator: string, size = 16): string {
  if (terms.length <= size) return terms.join(operator);
  const groups = Array.from(
    { length: Math.ceil(terms.length / size) },
    (_, at) => `(${terms.slice(at * size, (at + 1) * size).join(operator)})`,
  );
  return joined(groups, operator, size);
}

function cellOf(input: Input, sql: Dialect): string {
  const cell = sql.cell(input.column);
  if (input.kind === 'date') return sql.datePart(cell, input.part);
  const text = `trim(${sql.asText(cell)})`;
  if (input.kind === 'category' && !input.numeric) return hasCaseTwins(input) ? text : `lower(${text})`;
  return numberIn(cell, sql);
}

function codeOf(input: CategoryInput, value: string, reading: Reading | null, sql: Dialect): string {
  const { codes, blank, unseen } = levelCodes(input, reading);
  const keepsCase = hasCaseTwins(input);
  const keysOf = (spelling: string): string[] => {
    if (input.numeric) return spelling !== '' && Number.isFinite(Number(spelling)) ? [literal(Number(spelling))] : [];
    return (keepsCase ? [spelling] : lowerCases(spelling)).map(sql.text);
  };
  const byKey = new Map<string, number>();
  for (const [spelling, code] of codes) for (const key of keysOf(spelling)) if (!byKey.has(key)) byKey.set(key, code);
  const whole = (code: number): string => (Number.isNaN(code) ? 'NULL' : String(code));
  const cases = [...group(byKey, ([, code]) => code)]
    .filter(([code]) => !Object.is(code, unseen))
    .map(([code, keys]) => `\n    WHEN ${value} IN (${keys.map(([key]) => key).join(', ')}) THEN ${whole(code)}`);
  return `CAST(CASE WHEN ${value} IS NULL THEN ${whole(blank)}${cases.join('')}\n    ELSE ${whole(unseen)} END AS INTEGER)`;
}

function slotOf(input: Input, value: string, reading: Reading | null, sql: Dialect): string {
  if (input.kind === 'category') return codeOf(input, value, reading, sql);
  if (input.kind === 'date') return value;
  const markers = [...numberMarkers(reading), ...(input.zeroAsMissing ? [0] : [])].map(literal);
  const positive = input.exposure ? ` AND ${value} > 0` : '';
  // NaN, where an engine has it, is larger than every number.
  return `CASE WHEN abs(${value}) < 1e308${positive}${markers.length > 0 ? ` AND ${value} NOT IN (${markers.join(', ')})` : ''} THEN ${value} END`;
}

function normOf(p: number, values: string[], sql: Dialect): string {
  const sizes = values.map((value) => `abs(coalesce(${value}, ${sql.double('0e0')}))`);
  if (p === Number.POSITIVE_INFINITY) return sizes.reduce((most, size) => `${sql.greatest}(${most}, ${size})`);
  // Added slot by slot, as the engine does, so that the norm has the same bits.
  if (p === 1) return sizes.join(' + ');
  if (p === 2) return `sqrt(${sizes.map((size) => `${size} * ${size}`).join(' + ')})`;
  return `power(${sizes.map((size) => `power(${size}, ${literal(p)})`).join(' + ')}, ${literal(1 / p)})`;
}

class StepList implements FeatureSteps {
  readonly steps: Step[] = [];
  rejects = false;
  /** The names of the slots after the last step. */
  values: string[] = [];

  add(expressions: string[], { required = [], more = [] }: { required?: string[]; more?: Step } = {}): void {
    this.values = expressions.map((_, slot) => `f${slot}`);
    const step: Step = expressions.map((expression, slot) => [`f${slot}`, expression]);
    const before = this.rejects ? 'usable' : '1';
    const isLost = joined(
      required.map((value) => `${value} IS NULL`),
      ' OR ',
    );
    if (required.length > 0) step.push(['usable', `CASE WHEN ${isLost} THEN 0 ELSE ${before} END`]);
    else if (this.rejects) step.push(['usable', 'usable']);
    this.rejects ||= required.length > 0;
    this.steps.push([...step, ...more]);
  }

  require(slots: string[]): void {
    if (slots.length > 0) this.add(this.values, { required: slots });
  }
}

function addStage(list: StepList, stage: PipelineStage, sql: Dialect): void {
  const { values } = list;
  const double = (value: number): string => sql.double(literal(value));
  const each = <Entry>(entries: (Entry | null)[], change: (value: string, entry: Entry) => string | string[]): void =>
    list.add(values.flatMap((value, slot) => (entries[slot] === null ? value : change(value, entries[slot]))));
  switch (stage.kind) {
    case 'imputer': {
      const { missingValue = Number.NaN } = stage;
      const known = (value: string): string =>
        Number.isNaN(missingValue) ? value : `nullif(${value}, ${double(missingValue)})`;
      each(stage.fills, (value, fill) => `coalesce(${known(value)}, ${double(fill)})`);
      break;
    }
    case 'dropMissing':
      list.require(values);
      break;
    case 'vectorIndexer':
      each(stage.values, (value, known) => {
        const cases = known.map((one, code) => `WHEN ${literal(one)} THEN ${code}`).join(' ');
        return `CASE ${value} ${cases}${stage.invalid === 'keep' ? ` ELSE ${known.length}` : ''} END`;
      });
      if (stage.invalid !== 'keep') list.require(values.filter((_, slot) => stage.values[slot]));
      break;
    case 'standardScaler':
      each(stage.scales, (value, { shift, factor }) => `(${value} - ${double(shift)}) * ${double(factor)}`);
      break;
    case 'normalizer':
      list.add(values, { more: [['norm', normOf(stage.p, values, sql)]] });
      list.add(values.map((value) => `${value} / coalesce(nullif(norm, 0), 1)`));
      break;
    case 'oneHot':
      each(stage.sizes, (value, length) =>
        Array.from({ length }, (_, code) => `CASE ${value} WHEN ${code} THEN 1 ELSE 0 END`),
      );
      break;
    default:
      stage satisfies never;
  }
}

/** The steps from a row's cells to its features. */
export function featureSteps(model: Model, sql: Dialect): FeatureSteps {
  const { inputs, stages } = model.pipeline;
  const list = new StepList();
  const { steps, values: worked } = formulaSteps(model, sql);
  list.add(
    inputs.map((input, slot) => (worked[slot] ? 'NULL' : cellOf(input, sql))),
    { more: steps[0] },
  );
  for (const more of steps.slice(1)) list.add(list.values, { more });
  if (steps.length > 0) list.add(list.values.map((value, slot) => worked[slot] ?? value));
  // A missing marker is a way to write a cell, and says nothing of a formula's result.
  list.add(
    inputs.map((input, slot) => slotOf(input, list.values[slot], worked[slot] ? null : model.origin.reading, sql)),
  );
  const isStrict = (input: Input): boolean =>
    input.kind === 'category' ? ['error', 'skip'].includes(input.invalid) : 'exposure' in input;
  list.require(list.values.filter((_, slot) => isStrict(inputs[slot])));
  for (const stage of stages) addStage(list, stage, sql);
  return list;
}
