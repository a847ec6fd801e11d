import { counted } from '../../../engine/wording';
import { formatNumber, formatPercent, formatSigned, formatValue } from '../../shared/charts/format';

/** A piece of a card's text. */
export type Piece =
  | { kind: 'text' | 'bold' | 'formula'; text: string }
  | { kind: 'term'; text: string; name: string }
  | { kind: 'fact'; name: string; format: string | undefined };

export type FactValue = number | string | boolean | [name: string, value: number][] | undefined;

const marked = /(\*\*.+?\*\*|\$.+?\$|\[.+?\]|\{.+?\})/;

/** Reads `**bold**`, `$TeX$`, `[term]`, `[words|term]`, `{fact}` and `{fact:format}`. */
export function parseMarkup(source: string): Piece[] {
  return source.split(marked).flatMap((part, index): Piece[] => {
    if (index % 2 === 0) return part ? [{ kind: 'text', text: part }] : [];
    const inner = part.slice(1, -1);
    if (part[0] === '*') return [{ kind: 'bold', text: inner.slice(1, -1) }];
    if (part[0] === '$') return [{ kind: 'formula', text: inner }];
    const [first, second] = inner.split(part[0] === '[' ? '|' : ':');
    if (part[0] === '[') return [{ kind: 'term', text: first, name: second ?? first }];
    return [{ kind: 'fact', name: first, format: second }];
  });
}

/** `%` is a percentage, `+` shows the sign, `=` keeps more digits, and a word is counted: "1 round", "2 rounds". */
export function formatFact(value: FactValue, format: string | undefined): string {
  if (value === undefined) return '…';
  if (Array.isArray(value)) return value.map(([name, own]) => `${name} ${formatFact(own, format)}`).join(', ');
  if (typeof value !== 'number') return String(value);
  if (format === undefined) return formatNumber(value);
  if (format === '%') return formatPercent(value, true);
  if (format === '+') return formatSigned(value);
  return format === '=' ? formatValue(value) : counted(value, format);
}
