import type { DatePart } from '../../data/features/types';
import type { GraphBuilder, Operand } from './builder';

const hour = 3_600_000;

/**
 * A part of a date given in milliseconds since 1970. ONNX has no calendar, so this is the usual arithmetic on 400-year
 * eras whose years start in March. Every step is a whole number that a double holds exactly, and NaN stays NaN.
 */
export function addDatePart(builder: GraphBuilder, time: string, part: DatePart): string {
  const plus = (a: Operand, b: Operand): string => builder.apply('Add', [a, b]);
  const minus = (a: Operand, b: Operand): string => builder.apply('Sub', [a, b]);
  const times = (a: Operand, b: Operand): string => builder.apply('Mul', [a, b]);
  const quotient = (a: string, b: number): string => builder.apply('Floor', [builder.apply('Div', [a, b])]);
  const remainder = (a: string, b: number): string => minus(a, times(quotient(a, b), b));

  if (part === 'time') return time;
  if (part === 'hour') return remainder(quotient(time, hour), 24);
  const days = quotient(time, 24 * hour);
  if (part === 'weekday') return plus(remainder(plus(days, 3), 7), 1);

  const quarterDays = plus(times(plus(days, 719_468), 4), 3);
  const quarterDaysInCentury = plus(times(quotient(remainder(quarterDays, 146_097), 4), 4), 3);
  const fifthsInYear = plus(times(quotient(remainder(quarterDaysInCentury, 1461), 4), 5), 2);
  if (part === 'day') return plus(quotient(remainder(fifthsInYear, 153), 5), 1);
  const monthsFromJanuary = plus(quotient(fifthsInYear, 153), 2);
  if (part === 'month') return plus(remainder(monthsFromJanuary, 12), 1);
  const marchYear = plus(times(quotient(quarterDays, 146_097), 100), quotient(quarterDaysInCentury, 1461));
  return plus(marchYear, quotient(monthsFromJanuary, 12));
}
