import jsep from 'jsep';
import { quoted } from '../../wording';
import { nameKey } from '../table/columns';
import { Fault } from './fault';
import type { Place } from './types';

export type Syntax = Place &
  (
    | { kind: 'number'; value: number }
    | { kind: 'text'; value: string }
    | { kind: 'column'; name: string }
    | { kind: 'group'; inner: Syntax }
    /** An operator is a call of its sign. A minus with one operand negates. */
    | { kind: 'call'; name: string; operands: Syntax[] }
  );

type Parsed = Syntax | { kind?: undefined; operator: string; left: Parsed; right: Parsed };

/** The part of jsep's parser class that is used here. Its own typings leave the class out. */
interface JsepParser {
  expr: string;
  index: number;
  gobbleSpaces(): void;
  gobbleBinaryExpression(): Parsed;
  gobbleArguments(closingCode: number): Parsed[];
  gobbleNumericLiteral(): { value: number };
}

const { Jsep } = jsep as unknown as { Jsep: new (text: string) => JsepParser };

const MAX_LETTERS = 2000;
const MAX_NESTING = 40;

/** Each operator, and jsep's of the right precedence. jsep's table is left alone, since it is global and lessons use it. */
const operators = [
  ['OR', '||'],
  ['AND', '&&'],
  ['=', '=='],
  ['<>', '!='],
  ['&', '<<'],
  ['^', '**'],
];
const toJsep = new Map(operators.map(([ours, theirs]) => [ours, theirs]));
const fromJsep = new Map(operators.map(([ours, theirs]) => [theirs, ours]));

const OPERATOR = /<[>=]|[>=!]=|&&|\|\||\*\*|[-+*/^&=<>]|(?:AND|OR)(?![\p{L}\p{N}_.])/iuy;
const NAME = /[\p{L}_][\p{L}\p{N}\p{M}_.]*/uy;
const BRACKETED = /\[(?:[^\]]|\]\])*\](?!\])/y;
const QUOTED = /"(?:[^"]|"")*"(?!")|'(?:[^']|'')*'(?!')|“[^”]*”/y;
const BARE_DATE = /\d{4}-\d\d?-\d\d?(?![\d.])|\d\d?\/\d\d?\/\d{4}(?![\d.])/y;
const NUMERAL = /[\d.][\p{L}\p{N}_.]*/uy;

const strayAdvice: Record<string, string> = {
  '%': 'There is no % sign. Write a percentage as its column does, such as 5 or 0.05, and a remainder as MOD(a, b).',
  ';': 'Separate values with commas, and write decimals with a point.',
  '!': 'Write NOT(…), or <> for "differs from".',
  '|': 'Write OR.',
  ')': 'This bracket closes nothing.',
  ',': 'A comma belongs between the values of a function. Write numbers like 1500.5.',
};

/** How a formula names this column. */
export function referenceTo(name: string): string {
  const isBare = new RegExp(`^${NAME.source}$`, 'u').test(name) && !/^(?:AND|OR|NOT|TRUE|FALSE)$/i.test(name);
  return isBare ? name : `[${name.replaceAll(']', ']]')}]`;
}

function syntaxOf(node: Parsed): Syntax {
  if (node.kind) return node;
  const operands = [syntaxOf(node.left), syntaxOf(node.right)];
  const name = fromJsep.get(node.operator) ?? node.operator;
  return { kind: 'call', name, operands, from: operands[0].from, to: operands[1].to };
}

/** jsep reads numbers, argument lists and precedence. The methods that it calls here give it a spreadsheet's words. */
class Parser extends Jsep {
  /** How many brackets and signs enclose the place being read. */
  private depth = 0;

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.expr)?.[0];
    this.index += found?.length ?? 0;
    return found;
  }

  private fail(from: number, message: string): never {
    throw new Fault({ from, to: Math.min(this.expr.length, Math.max(this.index, from + 1)) }, message);
  }

  private failAtStray(otherwise: string): never {
    const from = this.index;
    const advice = strayAdvice[this.expr[from]];
    this.take(NAME);
    return this.fail(from, advice ?? otherwise);
  }

  gobbleBinaryOp(): string | false {
    this.gobbleSpaces();
    const sign = this.take(OPERATOR)?.toUpperCase();
    return sign === undefined ? false : (toJsep.get(sign) ?? sign);
  }

  gobbleExpression(): Syntax {
    const node = syntaxOf(this.gobbleBinaryExpression());
    const next = this.expr[this.index];
    if (next === undefined || (this.depth > 0 && ',)'.includes(next))) return node;
    return this.failAtStray(
      'An operator or a comma is missing before this. A name with spaces or signs goes in square brackets: [sale price].',
    );
  }

  gobbleToken(): Syntax {
    this.gobbleSpaces();
    const from = this.index;
    const next = this.expr[from];
    if (next === undefined) this.fail(from, 'The formula ends where a value should follow.');
    if (next === '-' || next === '+') return this.signed(from, next);
    if (/[\d.]/.test(next)) return this.number(from);
    if (next === '(') {
      const [inner, ...more] = this.operands(from);
      if (!inner || more.length > 0) this.fail(from, 'Brackets hold one value. Write numbers like 1500.5.');
      return { kind: 'group', inner, from, to: this.index };
    }
    if (next === '[') {
      const name = this.take(BRACKETED) ?? this.fail(from, 'This name has no closing ].');
      return { kind: 'column', name: name.slice(1, -1).replaceAll(']]', ']'), from, to: this.index };
    }
    if (`"'“`.includes(next)) {
      const text = this.take(QUOTED) ?? this.fail(from, 'This text has no closing quote.');
      return { kind: 'text', value: text.slice(1, -1).replaceAll(next + next, next), from, to: this.index };
    }
    const word = this.take(NAME);
    if (word !== undefined) return this.named(from, word);
    if (',)'.includes(next)) this.fail(from, 'A value is missing before this.');
    return this.failAtStray('A number, a column or a function should stand here.');
  }

  private nested<Result>(from: number, read: () => Result): Result {
    this.index++;
    if (++this.depth > MAX_NESTING) this.fail(from, 'The formula is nested too deeply. Split it into several.');
    const result = read();
    this.depth--;
    return result;
  }

  private signed(from: number, sign: string): Syntax {
    const operand = this.nested(from, () => this.gobbleToken());
    if (sign === '+') return { kind: 'group', inner: operand, from, to: operand.to };
    return { kind: 'call', name: '-', operands: [operand], from, to: operand.to };
  }

  private number(from: number): Syntax {
    const date = this.take(BARE_DATE);
    if (date)
      this.fail(from, 'Write a date in quotes, like "2024-01-31". For arithmetic, put spaces around the signs.');
    try {
      const { value } = this.gobbleNumericLiteral();
      if (Number.isFinite(value) && !/^0\d/.test(this.expr.slice(from, from + 2)))
        return { kind: 'number', value, from, to: this.index };
    } catch {
      // It is refused below, in plainer words than jsep's.
    }
    this.index = from;
    const numeral = this.take(NUMERAL) ?? '';
    return this.fail(
      from,
      `${quoted(numeral)} is not a number like 1500.5. A code goes in quotes, and a name that starts with a digit in square brackets.`,
    );
  }

  private named(from: number, word: string): Syntax {
    const to = this.index;
    const name = word.toUpperCase();
    this.gobbleSpaces();
    if (this.expr[this.index] === '(')
      return { kind: 'call', name, operands: this.operands(this.index), from, to: this.index };
    if (name === 'TRUE' || name === 'FALSE') return { kind: 'call', name, operands: [], from, to };
    if (name === 'NOT') throw new Fault({ from, to }, 'NOT takes its condition in brackets: NOT(age > 30).');
    return { kind: 'column', name: word, from, to };
  }

  private operands(bracket: number): Syntax[] {
    try {
      return this.nested(bracket, () => this.gobbleArguments(')'.charCodeAt(0))).map(syntaxOf);
    } catch (error) {
      if (error instanceof Fault) throw error;
      if (!(error as Error).message.startsWith('Expected )'))
        this.fail(this.index - 1, 'A value is missing before this.');
      throw new Fault({ from: bracket, to: bracket + 1 }, 'This bracket is never closed.');
    }
  }
}

/** Reads a formula into plain data, or throws a `Fault`. Nothing is ever run as code. It may start with `=`. */
export function parseFormula(formula: string): Syntax {
  if (formula.length > MAX_LETTERS) {
    const place = { from: MAX_LETTERS, to: formula.length };
    throw new Fault(place, `A formula has at most ${MAX_LETTERS} characters. Split it into several.`);
  }
  const parser = new Parser(formula.replaceAll('\u00a0', ' '));
  parser.index = /^\s*=?/.exec(formula)?.[0].length ?? 0;
  return parser.gobbleExpression();
}

/** A formula that cannot be parsed stays as it is. */
export function withColumnRenamed(formula: string, from: string, to: string): string {
  const mentions = (node: Syntax): Place[] => {
    if (node.kind === 'call') return node.operands.flatMap(mentions);
    if (node.kind === 'group') return mentions(node.inner);
    return node.kind === 'column' && nameKey(node.name) === nameKey(from) ? [node] : [];
  };
  try {
    return mentions(parseFormula(formula)).reduceRight(
      (text, place) => text.slice(0, place.from) + referenceTo(to) + text.slice(place.to),
      formula,
    );
  } catch (error) {
    if (error instanceof Fault) return formula;
    throw error;
  }
}
