import type { SchemaElement } from 'hyparquet';
import type { Declaration } from '../../batches';
import { dateText, durationText } from '../../columns';
import { storedText } from '../stored';
import type { Annotation } from './annotations';

const DAY = 86_400_000;
const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const WEEKDAYS = 'SUN MON TUE WED THU FRI SAT'.split(' ');
const PERIOD_MONTHS = new Map(Object.entries({ M: 1, Q: 3, Y: 12, A: 12 }));
const PERIOD_TIMES = new Map(
  Object.entries({ D: DAY, h: 3_600_000, H: 3_600_000, min: 60_000, T: 60_000, s: 1000, S: 1000, ms: 1 }),
);

/** A column's declaration, and how to spell a value that is not null so that this type reads it back exactly. */
export interface ColumnType extends Omit<Declaration, 'name'> {
  spell(value: unknown): string;
  /** The library must hand over the stored integers or bytes, since its own conversion loses digits or fails. */
  raw?: boolean;
}

/** An integer, or big-endian bytes in two's complement, with the point moved `scale` places to the left. */
function decimalText(value: unknown, scale: number): string {
  const integer =
    value instanceof Uint8Array
      ? BigInt.asIntN(
          8 * value.length,
          value.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n),
        )
      : BigInt(value as number);
  if (scale <= 0) return String(integer);
  const digits = String(integer < 0 ? -integer : integer).padStart(scale + 1, '0');
  const text = `${integer < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  // Spark's default of 18 places says nothing about the precision of the amounts.
  return scale > 6 ? text.replace(/\.?0+$/, '') : text;
}

/** Months, days and milliseconds. A month counts as 30 days, as in DuckDB and PostgreSQL. */
function intervalText(value: unknown): string {
  const view = new DataView((value as Uint8Array).slice().buffer);
  const [months, days, milliseconds] = [0, 4, 8].map((at) => view.getInt32(at, true));
  return durationText(((30 * months + days) * DAY + milliseconds) / 1000);
}

/** From a period's number, which counts from 1970, to its first moment. Undefined for an unknown frequency. */
function periodStart(frequency: string): ((period: number) => number) | undefined {
  const [unit, end] = frequency.replace(/^\d+/, '').split('-');
  const [months, time] = [PERIOD_MONTHS.get(unit), PERIOD_TIMES.get(unit)];
  if (months) return (period) => Date.UTC(1970, months * period + MONTHS.indexOf(end ?? 'DEC') - 11);
  if (unit === 'W') return (period) => (7 * period + WEEKDAYS.indexOf(end ?? 'SUN') - 10) * DAY;
  if (unit === 'B') return (period) => (period + 2 * Math.floor((period + 3) / 5)) * DAY;
  return time ? (period) => period * time : undefined;
}

function storedType({ type, logical_type: logical, converted_type: converted, scale = 0 }: SchemaElement): ColumnType {
  const unit = logical?.type === 'TIME' ? logical.unit : /^TIME_(MILLIS|MICROS)$/.exec(converted ?? '')?.[1];
  if (unit) {
    const ticks = PER_MILLISECOND[unit as keyof typeof PER_MILLISECOND];
    return {
      type: 'date',
      spell: (value) => dateText(Math.round(Number(value) / ticks), { hasDate: false, hasTime: true }),
    };
  }
  if (converted === 'INTERVAL') return { type: 'duration', raw: true, spell: intervalText };
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') {
    const places = logical?.type === 'DECIMAL' ? logical.scale : scale;
    if (places > 400) throw new Error('a decimal has too many places');
    return { type: places > 0 ? 'number' : undefined, raw: true, spell: (value) => decimalText(value, places) };
  }
  if (type === 'DOUBLE' || type === 'FLOAT' || logical?.type === 'FLOAT16')
    return { type: 'number', spell: (value) => (Number.isNaN(value) ? '' : String(value)) };
  if (type === 'INT96' || /^(?:DATE|TIMESTAMP)/.test(converted ?? logical?.type ?? ''))
    return { type: 'date', spell: storedText };
  // Integers may be ids or dates such as 20240131, and strings may be anything, so their cells decide.
  return { hasStrings: type === 'BYTE_ARRAY', spell: storedText };
}

export function columnTypeOf(
  element: SchemaElement,
  { isCategorical, isIndex, durationScale, period }: Annotation = {},
): ColumnType {
  const isCount = element.type === 'INT64' && !/^TIME/.test(element.logical_type?.type ?? element.converted_type ?? '');
  if (isCount && durationScale !== undefined)
    return { type: 'duration', isIndex, spell: (value) => durationText(Number(decimalText(value, durationScale))) };
  const start = isCount && period ? periodStart(period) : undefined;
  if (start) return { type: 'date', isIndex, spell: (value) => storedText(new Date(start(Number(value)))) };
  return { ...storedType(element), isIndex, ...(isCategorical && { type: 'category', missing: [] }) };
}
