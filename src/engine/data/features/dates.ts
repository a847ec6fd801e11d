import type { DateColumn } from '../table/types';
import type { DatePart, FeatureValues } from './types';

const readers: Record<Exclude<DatePart, 'time'>, (date: Date) => number> = {
  year: (date) => date.getUTCFullYear(),
  month: (date) => date.getUTCMonth() + 1,
  day: (date) => date.getUTCDate(),
  weekday: (date) => ((date.getUTCDay() + 6) % 7) + 1,
  hour: (date) => date.getUTCHours(),
};

function partReader(part: Exclude<DatePart, 'time'>): (time: number) => number {
  const date = new Date(0);
  const read = readers[part];
  return (time) => {
    date.setTime(time);
    return read(date);
  };
}

export function datePartValues(times: Float64Array, part: DatePart): FeatureValues {
  if (part === 'time') return times;
  const read = partReader(part);
  const values = new Float32Array(times.length);
  for (let row = 0; row < times.length; row++) values[row] = read(times[row]);
  return values;
}

/** The moment itself, which carries any trend, and each calendar part that is not the same in every row. */
export function usefulDateParts({ values, hasDate, hasTime }: DateColumn): DatePart[] {
  const first = values.find((time) => !Number.isNaN(time)) ?? 0;
  const calendar = hasDate ? (['year', 'month', 'day', 'weekday'] as const) : [];
  const varying = [...calendar, ...(hasTime ? (['hour'] as const) : [])].filter((part) => {
    const read = partReader(part);
    const usual = read(first);
    return values.some((time) => !Number.isNaN(time) && read(time) !== usual);
  });
  return ['time', ...varying];
}
