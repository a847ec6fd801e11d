import { type Operation, type Term, term } from './operations';

// Rounding and the calendar, spelled out in the basic operations, so that an export needs only those to give the same bits.

type Amount = Term | number;

const numeric =
  (operation: Operation) =>
  (...operands: Amount[]): Term =>
    term('number', operation, ...operands);

export const [plus, minus, times, over, floor] = (['add', 'subtract', 'multiply', 'divide', 'floor'] as const).map(
  numeric,
);

export const less = (a: Amount, b: Amount): Term => term('condition', 'less', a, b);
export const not = (a: Term): Term => term('condition', 'not', a);

const quotient = (a: Amount, b: Amount): Term => floor(over(a, b));

/** It has the divisor's sign. */
export function remainder(a: Amount, b: Amount): Term {
  return minus(a, times(b, quotient(a, b)));
}

/** Halves go away from zero. The margin takes 1.005, which is stored a little below that, for a half. */
export function rounded(value: Term, digits: number): Term {
  const scale = Number(`1e${Math.abs(digits)}`);
  const [up, down] = digits < 0 ? [over, times] : [times, over];
  const size = down(floor(plus(up(term('number', 'abs', value), scale), 0.500000001)), scale);
  return times(size, minus(1, times(2, less(value, 0))));
}

export const DAY = 86_400_000;
const [FIRST_TIME, END_TIME] = [Date.UTC(100, 0), Date.UTC(10_000, 0)];

/** Blank outside the years 100 to 9999. */
function asDate(time: Term): Term {
  return term(
    'date',
    'provided',
    time,
    less(term('number', 'abs', minus(time, (FIRST_TIME + END_TIME - 1) / 2)), (END_TIME - FIRST_TIME) / 2),
  );
}

/** To the nearest millisecond. */
export function daysLater(date: Term, days: Term): Term {
  return asDate(plus(date, floor(plus(times(days, DAY), 0.5))));
}

/** Whole days since 1970. */
export const dayNumber = (date: Term): Term => quotient(date, DAY);

export const hourOf = (date: Term): Term => remainder(quotient(date, DAY / 24), 24);

/** From 1. The first of January 1970 was a Thursday. */
export function weekdayOf(date: Term, first: 'Sunday' | 'Monday'): Term {
  return plus(remainder(plus(dayNumber(date), first === 'Sunday' ? 4 : 3), 7), 1);
}

/** Months and days past their end run on into the next. Years are counted from March, which puts the leap day last. */
export function dateFrom(year: Term, month: Term, day: Term): Term {
  const months = plus(times(floor(year), 12), minus(floor(month), 3));
  const years = quotient(months, 12);
  const leapDays = plus(minus(quotient(years, 4), quotient(years, 100)), quotient(years, 400));
  const daysBeforeMonth = quotient(plus(times(remainder(months, 12), 153), 2), 5);
  const days = plus(plus(times(years, 365), leapDays), plus(daysBeforeMonth, floor(day)));
  return asDate(times(minus(days, 719_469), DAY));
}

/** Whole days, months or years. Blank where the end comes first. */
export function completed(start: Term, end: Term, unit: 'D' | 'M' | 'Y'): Term {
  const part = (name: 'year' | 'month' | 'day'): Term[] => [end, start].map((date) => term('number', name, date));
  const [endDay, startDay] = part('day');
  const months = minus(plus(times(minus(...part('year')), 12), minus(...part('month'))), less(endDay, startDay));
  const count = { D: minus(dayNumber(end), dayNumber(start)), M: months, Y: quotient(months, 12) }[unit];
  return term('number', 'provided', count, not(less(count, 0)));
}
