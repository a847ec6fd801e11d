import { emptySheet } from '../../data/features/replay';
import { orRefuse } from '../../data/formulas/derive';
import { MAX_EXPONENT, type Operation, type Term, type Value } from '../../data/formulas/operations';
import type { SourceColumn, ValueType } from '../../data/formulas/types';
import { Refusal } from '../../messages';
import type { Model } from '../../model/types';
import { quoted } from '../../wording';
import { numberMarkers, otherSpellings, textReading } from '../cells';
import { type Dialect, literal, lowerCases, numberIn, type Step } from './dialects';

/** Before version 3.46, SQLite parses only about a hundred open constructs, and an operation takes up to fifteen. */
const MAX_HEIGHT = 4;
const MAX_STEPS = 50;

/** These write an operand more than once. */
const repeating: Operation[] = ['power', 'min', 'max', 'sqrt', 'exp', 'right'];

function spellingList(spellings: string[], sql: Dialect): string {
  return [...new Set(spellings.flatMap(lowerCases))].map(sql.text).join(', ');
}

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
  const among = (spellings: string[]): string => `${text} IN (${spellingList(spellings, sql)})`;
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

function constantIn(sql: Dialect, value: Value, type: ValueType): string {
  if (typeof value === 'string') return `lower(${sql.text(value)})`;
  if (!Number.isNaN(value)) return type === 'condition' ? String(value) : `(${sql.double(literal(value))})`;
  if (type === 'text') return sql.asText('NULL');
  return type === 'condition' ? 'CAST(NULL AS INTEGER)' : `(${sql.double('1e0')} * NULL)`;
}

interface Written {
  text: string;
  /** How deeply its operations are nested; 0 for a name or a constant. */
  height: number;
  /** How many steps must come before one that holds it. */
  after: number;
}

/** Writes terms as expressions. A part that is used twice, or lies deep, becomes a named value of an earlier step. */
class Writer {
  readonly steps: Step[];
  private readonly written = new Map<Term, Written>();
  private readonly uses = new Map<Term, number>();
  private readonly operations: ReturnType<typeof operationsIn>;

  constructor(
    private readonly sql: Dialect,
    cells: Step,
    /** The name of a file's cell in the first step, or the term of another formula. */
    private readonly resolve: (column: string) => string | Term,
  ) {
    this.steps = [cells];
    this.operations = operationsIn(sql);
  }

  /** Comes before any writing. */
  count(term: Term, times = 1): void {
    const before = this.uses.get(term) ?? 0;
    this.uses.set(term, before + times);
    if (before > 0) return;
    const other = 'column' in term ? this.resolve(term.column) : '';
    if (typeof other !== 'string') this.count(other, 2);
    if ('operands' in term)
      for (const one of term.operands) this.count(one, repeating.includes(term.operation) ? 2 : 1);
  }

  write(term: Term): Written {
    let found = this.written.get(term);
    if (found) return found;
    found = this.build(term);
    if (found.height >= MAX_HEIGHT || (found.height > 0 && Number(this.uses.get(term)) > 1)) {
      const name = `v${this.steps.flat().length}`;
      this.steps[found.after] ??= [];
      this.steps[found.after].push([name, found.text]);
      found = { text: name, height: 0, after: found.after + 1 };
    }
    this.written.set(term, found);
    return found;
  }

  private build(term: Term): Written {
    const { sql } = this;
    if ('constant' in term) return { text: constantIn(sql, term.constant, term.type), height: 0, after: 1 };
    if ('column' in term) {
      const other = this.resolve(term.column);
      return typeof other === 'string' ? { text: other, height: 0, after: 1 } : this.write(other);
    }
    const operands = term.operands.map((one) => this.write(one));
    const texts = operands.map(({ text }) => text);
    if (term.operation === 'sameText') {
      const label = 'constant' in term.operands[1] && term.operands[1].constant;
      texts[1] = typeof label === 'string' ? spellingList(otherSpellings(label.trim()), sql) : `trim(${texts[1]})`;
    }
    return {
      text: this.operations[term.operation](...texts),
      height: 1 + Math.max(...operands.map(({ height }) => height)),
      after: Math.max(...operands.map(({ after }) => after)),
    };
  }
}

export interface FormulaSteps {
  /** The file's cells that the formulas read, and then their parts. Each step also passes on the earlier values. */
  steps: Step[];
  /** By input: a formula's value, over those of the last step. */
  values: (string | undefined)[];
}

export function formulaSteps(model: Model, sql: Dialect): FormulaSteps {
  const { inputs, formulas = [] } = model.pipeline;
  const used = formulas.filter(({ name }) => inputs.some(({ column }) => column === name));
  if (used.length === 0) return { steps: [], values: [] };
  const sources = [...new Map(used.flatMap(({ reads }) => reads.map((source) => [source.column, source]))).values()];
  const sheet = emptySheet(model.pipeline);
  const termOf = (name: string): Term => {
    const text = formulas.find((one) => one.name === name)?.formula ?? '';
    return orRefuse(sheet.named(name), text, `The formula for ${quoted(name)}`).term;
  };
  const cells: Step = sources.map((source, at) => [`c${at}`, sourceValue(source, model, sql)]);
  const writer = new Writer(
    sql,
    cells,
    (name) => cells[sources.findIndex(({ column }) => column === name)]?.[0] ?? termOf(name),
  );
  const terms = inputs.map(({ column }) => (used.some(({ name }) => name === column) ? termOf(column) : undefined));
  for (const term of terms) if (term) writer.count(term);
  const values = inputs.map((input, slot) => {
    const term = terms[slot];
    if (!term) return undefined;
    const { text } = writer.write(term);
    if (term.type === 'text') return `trim(${text})`;
    return input.kind === 'date' && input.part !== 'time'
      ? sql.partOfTime(text, input.part)
      : `(${sql.double('1e0')} * ${text})`;
  });
  if (writer.steps.length > MAX_STEPS) {
    throw new Refusal(
      'cannotExport',
      "This model's formulas are nested too deeply for SQL. Simplify them, or predict with the model file.",
    );
  }
  const steps = writer.steps.map(
    (step, at): Step => [
      ...writer.steps
        .slice(0, at)
        .flat()
        .map(([name]): Step[0] => [name, name]),
      ...step,
    ],
  );
  return { steps, values };
}
