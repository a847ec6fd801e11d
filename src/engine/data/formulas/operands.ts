import { quoted } from '../../wording';
import { Fault } from './fault';
import type { Term } from './operations';
import type { Place, ValueType } from './types';

/** A checked part of a formula, and where it is written. */
export interface Operand extends Place {
  term: Term;
}

const nouns: Record<ValueType, string> = {
  number: 'a number',
  condition: 'a condition',
  date: 'a date',
  text: 'text',
  blank: 'a blank',
};

const cures: Partial<Record<`${ValueType} as ${ValueType}`, string>> = {
  'number as condition': 'Compare it, as in flag = 1.',
  'text as condition': 'Compare it, as in member = "yes".',
  'text as number': 'Write a number without quotes. A column that holds numbers must be read as numbers.',
  'number as text': 'Put text in quotes. A column of codes must be read as text.',
  'number as date': 'Write a date like "2024-01-31" or DATE(2024, 1, 31), or take a part with YEAR(…).',
  'date as number': 'Take a part of it with YEAR(…), or subtract another date to get days.',
  'text as date': 'A column that holds dates must be read as dates.',
};

export function constantOf({ term }: Operand): number | string | undefined {
  return 'constant' in term ? term.constant : undefined;
}

/** Only this spelling means the same day everywhere. */
function timeOf(text: string, place: Place): number {
  const [, day, clock = '00:00', seconds = ':00'] = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?)?$/.exec(text) ?? [];
  const iso = `${day}T${clock}${seconds}.000Z`;
  const time = Date.parse(iso);
  if (!Number.isNaN(time) && new Date(time).toISOString() === iso) return time;
  throw new Fault(place, `${quoted(text)} is not a date like "2024-01-31" or "2024-01-31 15:00".`);
}

/** A condition serves as a number, and written text as a date. Nothing else is converted. */
export function as(type: ValueType, operand: Operand): Term {
  const { term } = operand;
  if (term.type === type || (term.type === 'condition' && type === 'number')) return term;
  if (term.type === 'blank') return { ...term, type };
  const constant = constantOf(operand);
  if (type === 'date' && typeof constant === 'string') return { type, constant: timeOf(constant, operand) };
  const cure = cures[`${term.type} as ${type}`] ?? '';
  throw new Fault(operand, `This is ${nouns[term.type]}, where ${nouns[type]} is needed. ${cure}`.trim());
}

/** The operands as one type. What is written out gives way to what is worked out, so that a fault is laid at the former. */
export function alike(operands: Operand[]): { type: ValueType; terms: Term[] } {
  const typed = operands.filter(({ term }) => term.type !== 'blank');
  const leading = (typed.find((one) => constantOf(one) === undefined) ?? typed[0])?.term.type ?? 'blank';
  const type = leading === 'condition' && typed.some(({ term }) => term.type === 'number') ? 'number' : leading;
  return { type, terms: operands.map((operand) => as(type, operand)) };
}

/** An operand that must be written out as one of a few values. */
export function choiceOf<Choice extends number | string>(operand: Operand, choices: Choice[], advice: string): Choice {
  const written = constantOf(operand);
  const choice = choices.find((one) => one === (typeof written === 'string' ? written.toUpperCase() : written));
  if (choice === undefined) throw new Fault(operand, advice);
  return choice;
}
