import { emptySheet } from '../../data/features/replay';
import type { Input } from '../../data/features/types';
import { orRefuse } from '../../data/formulas/derive';
import { MAX_EXPONENT, type Operation, type Term } from '../../data/formulas/operations';
import type { SourceColumn } from '../../data/formulas/types';
import { Refusal } from '../../messages';
import type { Model } from '../../model/types';
import { quoted } from '../../wording';
import { numberMarkers, otherSpellings, textReading } from '../cells';
import { type Dialect, literal, lowerCases, numberIn, type Step } from './dialects';

/** SQL cannot name a part of an expression, so one that is used twice is written twice. */
const LONGEST_EXPRESSION = 200_000;

/** Conditions are the integers 1 and 0, text is in lower case, and a blank is NULL. No step can raise an error on a blank or a zero. */
function operationsIn(sql: Dialect): Record<Operation, (...operands: string[]) => string> {
  const double = (value: number): string => sql.double(literal(value));
  const zero = double(0);
  const whole = (condition: string): string => `CAST((${condition}) AS INTEGER)`;
  const positive = (value: string): string => `nullif(${sql.greatest}(${value}, ${zero}), ${zero})`;
  const part = (name: 'year' | 'month' | 'day') => (time: string) => `(${double(1)} * ${sql.partOfTime(time, name)})`;
  return {
    add: (a, b) => `(${a} + ${b})`,
    subtract: (a, b) => `(${a} - ${b})`,
    multiply: (a, b) => `(${a} * ${b})`,
    divide: (a, b) => `(${double(1)} * ${a} / nullif(${b}, 0))`,
    power: (a, b) =>
      `CASE WHEN ${a} > 0 OR (${a} = 0 AND ${b} >= 0) OR (${a} < 0 AND ${b} = floor(${b})) THEN power(${a}, ${b}) END`,
    min: (a, b) => `CASE WHEN ${a} <= ${b} THEN ${a} WHEN ${a} > ${b} THEN ${b} END`,
    max: (a, b) => `CASE WHEN ${a} >= ${b} THEN ${a} WHEN ${a} < ${b} THEN ${b} END`,
    floor: (a) => `(${double(1)} * floor(${a}))`,
    abs: (a) => `abs(${a})`,
    sqrt: (a) => `sqrt(CASE WHEN ${a} >= 0 THEN ${a} END)`,
    exp: (a) => `CASE WHEN ${a} < -745 THEN ${zero} WHEN ${a} < ${MAX_EXPONENT} THEN exp(${a}) END`,
    ln: (a) => `ln(${positive(a)})`,
    log10: (a) => `log10(${positive(a)})`,
    equal: (a, b) => whole(`${a} = ${b}`),
    less: (a, b) => whole(`${a} < ${b}`),
    not: (a) => `(1 - ${a})`,
    provided: (value, condition) => `CASE ${condition} WHEN 1 THEN ${value} END`,
    year: part('year'),
    month: part('month'),
    day: part('day'),
    sameText: (a, b) => whole(`trim(${a}) IN (${b})`),
    contains: (text, inner) => whole(`${sql.position}(${text}, ${inner}) > 0`),
    join: (a, b) => `(${a} || ${b})`,
    left: (text, count) => `substr(${text}, 1, CAST(${count} AS INTEGER))`,
    right: (text, count) => `substr(${text}, ${sql.greatest}(1, CAST(length(${text}) + 1 - ${count} AS INTEGER)))`,
    length: (text) => `(${double(1)} * length(${text}))`,
    and: (a, b) => whole(`${a} = 1 AND ${b} = 1`),
    or: (a, b) => whole(`${a} = 1 OR ${b} = 1`),
    if: (condition, yes, no) => `CASE ${condition} WHEN 1 THEN ${yes} WHEN 0 THEN ${no} END`,
    isBlank: (a) => whole(`${a} IS NULL`),
    coalesce: (a, b) => `coalesce(${a}, ${b})`,
  };
}

/** A cell as the file reader would have understood it. */
function sourceValue({ column, type }: SourceColumn, { origin: { reading } }: Model, sql: Dialect): string {
  const cell = sql.cell(column);
  if (type === 'date') return `(${sql.double('1e0')} * ${sql.datePart(cell, 'time')})`;
  if (type === 'number') {
    const value = numberIn(cell, sql);
    const markers = numberMarkers(reading).map(literal);
    return `CASE WHEN abs(${value}) < 1e308${markers.length > 0 ? ` AND ${value} NOT IN (${markers.join(', ')})` : ''} THEN ${value} END`;
  }
  const text = `lower(trim(${sql.asText(cell)}))`;
  const among = (spellings: string[]): string =>
    `${text} IN (${[...new Set(spellings.flatMap(lowerCases))].map(sql.text).join(', ')})`;
  const { blanks, answers, digits } = textReading(reading, column);
  const cases = [
    `WHEN ${among(blanks)} THEN NULL`,
    ...answers.map(({ level, spellings }) => `WHEN ${among(spellings)} THEN ${sql.text(level.toLowerCase())}`),
    ...(digits
      ? [
          `WHEN length(${text}) < ${digits} AND ${sql.asNumber(cell)} >= 0 THEN substr('${'0'.repeat(digits)}', length(${text}) + 1) || ${text}`,
        ]
      : []),
  ];
  return `CASE ${cases.join(' ')} ELSE ${text} END`;
}

export interface FormulaSteps {
  /** The file's cells that the formulas read. */
  cells: Step;
  /** For a formula's input: its value, over those cells. */
  valueOf(input: Input): string | undefined;
}

export function formulaSteps(model: Model, sql: Dialect): FormulaSteps {
  const { inputs, formulas = [] } = model.pipeline;
  const used = formulas.filter(({ name }) => inputs.some(({ column }) => column === name));
  const sources = [...new Map(used.flatMap(({ reads }) => reads.map((source) => [source.column, source]))).values()];
  const sheet = emptySheet(model.pipeline);
  const operations = operationsIn(sql);
  const termOf = (name: string): Term =>
    orRefuse(
      sheet.named(name),
      formulas.find((one) => one.name === name)?.formula ?? '',
      `The formula for ${quoted(name)}`,
    ).term;

  const constantOf = (value: number | string, { type }: Term): string => {
    if (typeof value === 'string') return `lower(${sql.text(value)})`;
    if (Number.isNaN(value))
      return type === 'text'
        ? sql.asText('NULL')
        : type === 'condition'
          ? 'CAST(NULL AS INTEGER)'
          : `(${sql.double('1e0')} * NULL)`;
    return type === 'condition' ? String(value) : `(${sql.double(literal(value))})`;
  };
  const spelledLike = (term: Term): string =>
    'constant' in term && typeof term.constant === 'string'
      ? [...new Set(otherSpellings(term.constant.trim()).flatMap(lowerCases))].map(sql.text).join(', ')
      : `trim(${expression(term)})`;
  const expression = (term: Term): string => {
    if ('constant' in term) return constantOf(term.constant, term);
    if ('column' in term) {
      const at = sources.findIndex(({ column }) => column === term.column);
      return at < 0 ? expression(termOf(term.column)) : `c${at}`;
    }
    const { operation, operands } = term;
    const text = operations[operation](
      ...operands.map((one, at) => (operation === 'sameText' && at === 1 ? spelledLike(one) : expression(one))),
    );
    if (text.length <= LONGEST_EXPRESSION) return text;
    throw new Refusal(
      'cannotExport',
      "This model's formulas are nested too deeply for SQL. Simplify them, or predict with the model file.",
    );
  };

  return {
    cells: sources.map((source, at) => [`c${at}`, sourceValue(source, model, sql)]),
    valueOf(input) {
      if (!used.some(({ name }) => name === input.column)) return undefined;
      const term = termOf(input.column);
      const value = expression(term);
      if (term.type === 'text') return `trim(${value})`;
      return input.kind === 'date' && input.part !== 'time'
        ? sql.partOfTime(value, input.part)
        : `(${sql.double('1e0')} * ${value})`;
    },
  };
}
