import type { Notice } from '../../messages';
import { counted, listed, quoted } from '../../wording';
import { labelKey } from '../table/columns';
import type { Column } from '../table/types';
import { DAY, daysLater, less, minus, not, over, plus, times } from './arithmetic';
import { Fault } from './fault';
import { functions, usageOf } from './functions';
import { alike, as, constantOf, type Operand } from './operands';
import { type Term, term } from './operations';
import { parseFormula, referenceTo, type Syntax } from './syntax';
import type { Place } from './types';

/** The columns that a formula can name. */
export interface Scope {
  /** Throws a `Fault` for a name that it lacks. */
  resolve(name: string, place: Place): Term;
  /** The file's column of exactly this name. */
  fileColumn(name: string): Column | undefined;
}

export interface Checked {
  term: Term;
  /** What may not mean what its writer thinks. */
  remarks: Notice[];
}

type Call = Extract<Syntax, { kind: 'call' }>;

const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

const rowWise = 'A formula sees one row at a time. Add columns with +.';
const timeless = 'A prediction must not change with the day that it is made. Write the date, like "2024-01-31".';
const absentFunctions = new Map(
  Object.entries({ SUM: rowWise, AVERAGE: rowWise, TODAY: timeless, NOW: timeless, DATEDIFF: 'Use DAYS(end, start).' }),
);

const defaultMeanings = new Map([
  ['LOG', 'LOG has base 10, as in a spreadsheet. LN is the natural logarithm.'],
  ['WEEKDAY', 'WEEKDAY counts from Sunday = 1, as in a spreadsheet. WEEKDAY(date, 2) counts from Monday.'],
]);

/** Refuses what spreadsheets and programming languages read in different ways. */
function checkPlain({ name, operands, from, to }: Call): void {
  const inner = operands.filter((operand) => operand.kind === 'call');
  const fail = (message: string): never => {
    throw new Fault({ from, to }, message);
  };
  if (COMPARISONS.includes(name) && inner.some((one) => COMPARISONS.includes(one.name)))
    fail('Comparisons cannot be chained. Write a < b AND b < c.');
  if (name !== '^') return;
  if (inner.some((one) => one.name === '^')) fail('This can be read in two ways. Write (a^b)^c or a^(b^c).');
  if (inner[0] === operands[0] && inner[0].name === '-') fail('This can be read in two ways. Write (-a)^b or -(a^b).');
}

class Checker {
  readonly remarks: Notice[] = [];

  constructor(
    private readonly formula: string,
    private readonly scope: Scope,
  ) {}

  operand(node: Syntax): Operand {
    return { from: node.from, to: node.to, term: this.term(node) };
  }

  private remark(notice: Notice): void {
    if (!this.remarks.some(({ text }) => text === notice.text)) this.remarks.push(notice);
  }

  private columnOf({ term }: Operand): Column | undefined {
    return 'column' in term ? this.scope.fileColumn(term.column) : undefined;
  }

  private term(node: Syntax): Term {
    if (node.kind === 'group') return this.term(node.inner);
    if (node.kind === 'column') return this.scope.resolve(node.name, node);
    if (node.kind === 'text')
      return node.value === '' ? { type: 'blank', constant: Number.NaN } : { type: 'text', constant: node.value };
    const written = this.formula.slice(node.from, node.to);
    const namesake = this.scope.fileColumn(written) && referenceTo(written);
    if (node.kind === 'number') {
      const text = `${written} is taken as a number. The column of that name is ${namesake}.`;
      if (namesake) this.remark({ code: 'formulaMeaning', level: 'info', text });
      return { type: 'number', constant: node.value };
    }
    if (namesake)
      throw new Fault(
        node,
        `This is also a column's name. Write ${namesake} for the column, or else space it differently.`,
      );
    checkPlain(node);
    return /^\p{L}|^_/u.test(node.name) ? this.call(node) : this.operator(node);
  }

  private call(node: Call): Term {
    const { name, operands } = node;
    if (!Object.hasOwn(functions, name)) {
      const advice =
        absentFunctions.get(name) ?? `The functions are ${listed(Object.keys(functions).sort(), Infinity)}.`;
      throw new Fault(
        { from: node.from, to: node.from + name.length },
        `There is no function ${quoted(name)}. ${advice}`,
      );
    }
    const { parameters, build } = functions[name];
    const least = parameters.filter((one) => !/[?…]$/.test(one)).length;
    if (operands.length < least || (operands.length > parameters.length && !parameters.includes('…')))
      throw new Fault(node, `${name} has ${counted(operands.length, 'value')} here. Write ${usageOf(name)}.`);
    const text = operands.length === 1 && defaultMeanings.get(name);
    if (text) this.remark({ code: 'formulaMeaning', level: 'info', text });
    return build(...operands.map((operand) => this.operand(operand)));
  }

  private operator({ name, operands }: Call): Term {
    const [a, b] = operands.map((operand) => this.operand(operand));
    if (!b) {
      const constant = a.term.type === 'number' && constantOf(a);
      return typeof constant === 'number' ? { type: 'number', constant: 0 - constant } : minus(0, as('number', a));
    }
    if (COMPARISONS.includes(name)) return this.comparison(name, a, b);
    if (name === '&') return term('text', 'join', as('text', a), as('text', b));
    if (name === '+' || name === '-') return this.sum(name, a, b);
    const numbers = [as('number', a), as('number', b)];
    return name === '^' ? term('number', 'power', ...numbers) : (name === '*' ? times : over)(...numbers);
  }

  private sum(sign: '+' | '-', a: Operand, b: Operand): Term {
    const isDate = ({ term }: Operand): boolean => term.type === 'date';
    if (!isDate(a) && !isDate(b)) return (sign === '+' ? plus : minus)(as('number', a), as('number', b));
    if (sign === '-' && (isDate(b) || b.term.type === 'text')) return over(minus(as('date', a), as('date', b)), DAY);
    const [date, amount] = isDate(a) ? [a, b] : [b, a];
    const column = this.columnOf(amount);
    if (column?.type === 'number' && column.isDuration)
      throw new Fault(amount, 'A duration is in seconds, and a date moves by days. Divide it by 86400.');
    const days = as('number', amount);
    return daysLater(date.term, sign === '+' ? days : minus(0, days));
  }

  private comparison(sign: string, a: Operand, b: Operand): Term {
    if (sign === '=' || sign === '<>') return sign === '=' ? this.equality(a, b) : not(this.equality(a, b));
    const { type, terms } = alike([a, b]);
    if (type === 'text')
      throw new Fault(
        { from: a.from, to: b.to },
        'Text has no order. Use = or <>, or read the column as numbers or dates.',
      );
    const [first, second] = sign === '<' || sign === '>=' ? terms : terms.toReversed();
    return sign.length === 1 ? less(first, second) : not(less(first, second));
  }

  private equality(a: Operand, b: Operand): Term {
    const [own, written] = constantOf(a) === undefined ? [a, b] : [b, a];
    const constant = constantOf(written);
    if (typeof constantOf(own) === 'string')
      throw new Fault(a, "This compares no column. Quotes hold text; a column's name goes in square brackets.");
    if (written.term.type === 'blank') return term('condition', 'isBlank', own.term);
    if (own.term.type === 'text' && written.term.type === 'condition' && constant !== undefined)
      return this.equality(own, { ...written, term: { type: 'text', constant: constant ? 'true' : 'false' } });
    const { type, terms } = alike([own, written]);
    if (type === 'text' && typeof constant === 'string') this.checkOccurs(constant, this.columnOf(own));
    return term('condition', type === 'text' ? 'sameText' : 'equal', ...terms);
  }

  private checkOccurs(label: string, column: Column | undefined): void {
    const key = labelKey(label);
    if (!column || !('levels' in column) || column.levels.some((level) => labelKey(level) === key)) return;
    const held = listed(column.levels.slice(0, 6).map(quoted), 6, column.levels.length) || 'only blanks';
    const text = `No row has ${quoted(label)} in ${quoted(column.name)}, which holds ${held}. For a blank, use ISBLANK.`;
    this.remark({ code: 'formulaTextUnseen', level: 'warning', text });
  }
}

/** Parses a formula, finds its columns and checks its types. Throws a `Fault`. */
export function checkFormula(formula: string, scope: Scope, wanted?: 'condition'): Checked {
  const checker = new Checker(formula, scope);
  const whole = checker.operand(parseFormula(formula));
  return { term: wanted ? as(wanted, whole) : whole.term, remarks: checker.remarks };
}
