import { quoted } from '../../../wording';
import type { Remark } from '../notices';
import type { FieldReading } from '../types';

/** The cells of one column whose number carries a mark: `250,000+`, `2,500-` or `17.2 u`. */
export class NumberMarks {
  readonly counts = { bound: 0, flag: 0, minus: 0 };
  private readonly examples: { bound?: string; flag?: string; minus?: string } = {};
  /** The size that all cells with a trailing minus share; NaN once they differ. */
  private minusSize: number | undefined;

  add(kind: 'bound' | 'flag' | 'minus', text: string, value: number, count: number): void {
    this.counts[kind] += count;
    this.examples[kind] ??= text;
    if (kind === 'minus') this.minusSize = (this.minusSize ?? -value) === -value ? -value : Number.NaN;
  }

  /** A trailing minus means "or less" where it stands on one number, and all the others are at least that. */
  private minusIsBound(values: Float64Array): boolean {
    const { minusSize: size = Number.NaN, counts } = this;
    const others = values.filter((value) => value >= size).length;
    const rest = values.filter((value) => value < size).length;
    return rest === counts.minus && (counts.bound > 0 || others >= (counts.minus > 1 ? 3 : 10));
  }

  /** Turns lower bounds in `values` positive, unless the training file has `settled` what the minus means. */
  settle(
    values: Float64Array,
    settled: FieldReading['trailingMinus'],
  ): Pick<FieldReading, 'marked' | 'trailingMinus'> & { remarks: Remark[] } {
    const { bound, flag, minus } = this.examples;
    const trailingMinus = minus ? (settled ?? (this.minusIsBound(values) ? 'bound' : 'negative')) : undefined;
    const lower = trailingMinus === 'bound' ? minus : undefined;
    if (lower && !settled) for (let row = 0; row < values.length; row++) values[row] = Math.abs(values[row]);
    const remarks: Remark[] = [];
    if (lower || bound) {
      const examples = [lower, bound].flatMap((example) => (example ? [quoted(example)] : [])).join(' and ');
      const unsure = lower && !bound && !settled;
      const text = `bounds such as ${examples} were read as the number alone.${unsure ? ' If it is negative, put the minus first.' : ''}`;
      remarks.push({ code: 'boundsAsNumbers', level: unsure ? 'warning' : 'info', text });
    }
    if (flag) {
      const text = `status flags were dropped from cells such as ${quoted(flag)}, and their numbers kept. If they are no flags, change the type to category.`;
      remarks.push({ code: 'flagsDropped', level: 'warning', text });
    }
    return { marked: remarks.length > 0 || undefined, trailingMinus, remarks };
  }
}
