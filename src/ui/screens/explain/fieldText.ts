import type { Field } from '../../../workers/endpoints/whatIf';
import { formatTime } from './wording';

/** With every digit that was written, and in a form that `parseField` reads back. */
export function fieldText({ kind }: Pick<Field, 'kind'>, value: number): string {
  if (Number.isNaN(value)) return '';
  return kind === 'date' ? formatTime(value) : String(Number(value.toPrecision(15)));
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?)?$/;

/** What was typed for a number or a date, with null for a blank; or why it cannot be read. Nothing is guessed. */
export function parseField(
  { kind, column, takesBlank }: Pick<Field, 'kind' | 'column' | 'takesBlank'>,
  typed: string,
): { value: number | null } | { refusal: string } {
  const text = typed.normalize('NFKC').trim().replace('−', '-');
  if (text === '')
    return takesBlank ? { value: null } : { refusal: `This model scores no row with a blank ${column}. Type a value.` };
  if (kind === 'number') {
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return { value: Number(text) };
    return { refusal: `"${typed}" is not a number. Write ${column} like 1234.5, with no commas or units.` };
  }
  const [, day, minute = '00:00', second = ':00'] = DATE.exec(text) ?? [];
  const written = `${day}T${minute}${second}.000Z`;
  // Date rolls 30 February over into March, so the text must also come back the same.
  if (new Date(written).toJSON() === written) return { value: Date.parse(written) };
  return { refusal: `"${typed}" is not a date. Write ${column} like 2024-03-31 or 2024-03-31 14:30.` };
}
