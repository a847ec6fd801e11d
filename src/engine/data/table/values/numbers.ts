import { listed, quoted } from '../../../wording';
import type { Batch } from '../batches';
import { rowsIn } from '../batches';
import type { Remark } from '../notices';
import type { DecimalMark } from '../types';
import { answerOf } from './booleans';
import { NumberMarks } from './numberMarks';
import { isMeasure, readNumber, splitMark } from './numberSpelling';
import { plainNumber } from './plainNumber';
import { type Conventions, type ReadColumn, ValueReader } from './valueReader';

const INFINITY = /^[-+]?(?:inf|infinity|∞)$/i;
/** Letters and digits run together, as in C536379 or 7e091613. */
const CODE = /^(?=.*\d)(?=.*[a-z])[a-z\d_-]{4,}$/i;

export function distinctUpTo(values: Float64Array, limit: number): number {
  const seen = new Set<number>();
  for (let row = 0; row < values.length && seen.size < limit; row++) {
    if (!Number.isNaN(values[row])) seen.add(values[row]);
  }
  return seen.size;
}

export class NumberReader extends ValueReader {
  private readonly plain = { ambiguous: 0, decimals: 0 };
  /** Cells that prove each decimal mark, and cells that prove neither. Cells read by the fast path count in `plain`. */
  private readonly marks = { '.': 0, ',': 0, either: 0 };
  private readonly units = new Map<string, number>();
  private readonly met: {
    grouped?: string;
    accounting?: string;
    long?: string;
    padded?: string;
    answer?: string;
    hex?: string;
  } = {};
  private paddedCount = 0;
  private readonly marked = new NumberMarks();
  /** A missing marker such as -999 also stands for -999.0. */
  private readonly markedNumbers: Set<number>;

  constructor(
    conventions: Conventions,
    private readonly mark: DecimalMark = conventions.decimalMark,
  ) {
    super(conventions);
    this.markedNumbers = new Set([...conventions.markers].flatMap((marker) => readNumber(marker, mark)?.value ?? []));
  }

  override readField(batch: Batch, field: number, values: Float64Array, offset: number): void {
    const { plain, markedNumbers } = this;
    const count = rowsIn(batch);
    let unread = 0;
    if ('records' in batch) {
      for (let row = 0; row < count; row++) {
        values[offset + row] = plainNumber(batch.records[row][field], this.mark, plain);
        if (Number.isNaN(values[offset + row])) unread++;
      }
    } else {
      const counts = batch.readNumbers(field, this.mark, values, offset);
      unread = counts.unread;
      plain.ambiguous += counts.ambiguous;
      plain.decimals += counts.decimals;
    }
    this.understood += count - unread;
    if (unread === 0 && markedNumbers.size === 0) return;
    for (let row = 0; row < count; row++) {
      let value = values[offset + row];
      if (Number.isNaN(value))
        value = this.read('records' in batch ? batch.records[row][field] : batch.cell(row, field), 1);
      else if (markedNumbers.has(value)) {
        this.markersMet.add(String(value));
        this.understood--;
        value = Number.NaN;
      }
      values[offset + row] = value;
    }
  }

  override read(cell: string, count: number): number {
    const value = super.read(cell, count);
    if (!this.markedNumbers.has(value)) return value;
    this.markersMet.add(String(value));
    this.understood -= count;
    return Number.NaN;
  }

  protected parse(text: string, count: number): number {
    const quick = count === 1 ? plainNumber(text, this.mark, this.plain) : Number.NaN;
    if (!Number.isNaN(quick)) return quick;
    const { legacy, trained, markChosen, mixesNumbers } = this.conventions;
    const bare = readNumber(text, this.mark);
    const split = bare || legacy ? undefined : splitMark(text);
    const number = split ? readNumber(split.number, this.mark) : bare;
    if (!number) {
      // The model learned 0 and 1, and this file spells them out.
      const answer = trained?.type === 'number' && text.length > 1 ? answerOf(text) : undefined;
      if (answer !== undefined) this.met.answer ??= text;
      return answer === undefined ? Number.NaN : Number(answer);
    }
    const { mark, unit } = number;
    if (markChosen && mark === this.otherMark && !(mixesNumbers && mark === '.')) return Number.NaN;
    if (split) this.marked.add(split.kind, text, number.value, count);
    else if (number.accounting && !legacy && text.endsWith('-')) {
      this.marked.add('minus', text, number.value, count);
      if (trained?.trailingMinus === 'bound') number.value = -number.value;
    }
    if (mark) this.marks[mark] += count;
    if (unit) this.units.set(unit, (this.units.get(unit) ?? 0) + count);
    if (number.grouped) this.met.grouped ??= text;
    if (number.accounting) this.met.accounting ??= text;
    if (mark || unit) return number.value;
    if (/^[-+]?\d{16,}$/.test(text)) this.met.long ??= text;
    if (/^\d{2,}e\d+$|^\de\d{3,}$/i.test(text)) this.met.hex ??= text;
    if (/^0\d+$/.test(text)) {
      this.met.padded ??= text;
      this.paddedCount += count;
    }
    return number.value;
  }

  /** How many cells prove `mark`. */
  proofOf(mark: DecimalMark): number {
    return this.marks[mark] + (mark === this.mark ? this.plain.decimals : 0);
  }

  get groupsByComma(): boolean {
    return this.met.grouped?.includes(',') ?? false;
  }

  /** Whether cells such as 1.050 stand beside bare hundreds, or are all as round as 20.000, as thousands would. */
  pointsLookLikeGrouping(values: Float64Array): boolean {
    if (
      this.mark !== '.' ||
      this.ambiguous === 0 ||
      this.met.grouped ||
      values.some((value) => Math.abs(value) >= 1000)
    )
      return false;
    const hasBare = this.understood > this.ambiguous;
    if (hasBare && values.some((value) => Math.abs(value) >= 100 && Number.isInteger(value))) return true;
    return this.conventions.commaHabit && values.every((value) => !(Math.round(1000 * value) % 100));
  }

  /** The units, if the column mixes some such as kg and lb, whose numbers cannot be compared. */
  get mixedMeasures(): string | undefined {
    const units = [...this.units.keys()];
    const singular = new Set(units.map((unit) => unit.replace(/(?<=...)s$/, '')));
    return singular.size > 1 && units.some(isMeasure) ? listed(units.map(quoted)) : undefined;
  }

  private get ambiguous(): number {
    return this.marks.either + this.plain.ambiguous;
  }

  private get otherMark(): DecimalMark {
    return this.mark === '.' ? ',' : '.';
  }

  /** An example that shows these digits to be ids or codes, which must be kept as written. */
  codeExample(values: Float64Array): string | undefined {
    const { padded } = this.met;
    const long = this.met.long ?? this.met.hex;
    const codes = [...this.strays.keys()].filter((stray) => CODE.test(stray));
    if (!long && !padded && codes.length === 0) return undefined;
    if (this.proofOf('.') + this.proofOf(',') + this.ambiguous > 0 || this.units.size > 0) return undefined;
    if (long) return long;
    const allOfLength = (length: number): boolean =>
      values.every((value) => Number.isNaN(value) || (value >= 0 && value < 10 ** length)) &&
      values.filter((value) => value < 10 ** (length - 1)).length <= this.paddedCount;
    if (padded && (this.paddedCount > Math.max(1, 0.02 * this.understood) || allOfLength(padded.length))) return padded;
    return codes.length > 2 ? codes[0] : codes.find((code) => /^[\da-f]+$/i.test(code) && allOfLength(code.length));
  }

  fits(values: Float64Array): boolean {
    if (this.codeExample(values) || this.mixedMeasures) return false;
    const isRating = this.understood === 0 && [...this.markersMet].filter((marker) => marker[0] === '*').length > 1;
    if (isRating) return false;
    const { bound, flag } = this.marked.counts;
    // A letter on nearly every number is part of a label, and so is the plus in 0, 1, 2, 3+.
    const often = bound + flag >= Math.min(Math.max(5, 0.01 * this.understood), this.understood / 4 + 0.5);
    if (flag > 0.9 * this.understood || (often && distinctUpTo(values, 12) < 12)) return false;
    const words = [...this.strays].filter(([stray]) => !INFINITY.test(stray));
    if (words.length === 0) return true;
    const distinct = distinctUpTo(values, 20);
    // Few distinct numbers and a frequent word are categories: 0, 1, 2, 3+.
    if (distinct <= 10 && words.some(([, count]) => count >= Math.max(5, 0.01 * this.understood))) return false;
    return this.straysAreFew() || (distinct === 20 && words.length <= 3 && this.strayCount <= this.understood);
  }

  corrected(): NumberReader | undefined {
    const { markChosen, storesNumbers } = this.conventions;
    const outvoted = this.proofOf(this.otherMark) > this.proofOf(this.mark);
    return outvoted && !markChosen && !storesNumbers ? new NumberReader(this.conventions, this.otherMark) : undefined;
  }

  fresh(): NumberReader {
    return new NumberReader(this.conventions, this.mark);
  }

  private markRemarks(values: Float64Array): Remark[] {
    const { markGuessed, markChosen, storesNumbers, commaHabit } = this.conventions;
    const [points, commas] = [this.proofOf('.'), this.proofOf(',')];
    const advice = 'If that is wrong, set the decimal mark.';
    const reading =
      this.mark === '.' ? '1.234 as a decimal and 1,234 as thousands' : '1,234 as a decimal and 1.234 as thousands';
    if (points > 0 && commas > 0) {
      const rest = this.ambiguous > 0 ? `, with ${reading}` : '';
      return [
        {
          code: 'decimalMarksMixed',
          level: 'warning',
          text: `decimal points and decimal commas are mixed. Both were read as decimal marks${rest}.`,
        },
      ];
    }
    if (points + commas === 0 && this.ambiguous > 0 && !markChosen && (!storesNumbers || this.met.grouped)) {
      // Thousands written with a point stand beside bare numbers in the hundreds, such as 950 and 1.050.
      const suspect =
        this.mark === ',' ||
        this.met.grouped ||
        (markGuessed &&
          (commaHabit ||
            (values.some((value) => value >= 100 && Number.isInteger(value)) && this.ambiguous < this.understood)));
      const customary = !markGuessed && (!this.met.grouped || commaHabit === (this.mark === ','));
      if (suspect && !(customary && this.met.grouped)) {
        return [
          {
            code: 'decimalMarkGuessed',
            level: customary ? 'info' : 'warning',
            text: `no cell shows which mark is the decimal one. Boostlab read ${reading}. ${advice}`,
          },
        ];
      }
    }
    const remarks: Remark[] =
      commas > 0 ? [{ code: 'decimalComma', level: 'info', text: 'the comma was read as the decimal mark.' }] : [];
    return this.met.grouped
      ? [...remarks, { code: 'thousandsSeparators', level: 'info', text: 'thousands separators were removed.' }]
      : remarks;
  }

  private unitRemarks(): Remark[] {
    const units = [...this.units.keys()].map(quoted);
    if (units.length > 1 && (this.mixedMeasures || ![...this.units.keys()].some(isMeasure))) {
      return [
        {
          code: 'unitsMixed',
          level: 'warning',
          text: `the units ${listed(units)} are mixed. They were dropped, and nothing was converted.`,
        },
      ];
    }
    const percents = this.units.get('%');
    if (!percents)
      return units.map((unit) => ({ code: 'unitDropped', level: 'info', text: `the unit ${unit} was dropped.` }));
    return percents < this.understood
      ? [
          {
            code: 'unitsMixed',
            level: 'warning',
            text: 'only some cells have a percent sign. 12% was read as 12, and the others as they stand.',
          },
        ]
      : [{ code: 'unitDropped', level: 'info', text: 'percent signs were dropped: 12% was read as 12.' }];
  }

  finish(name: string, values: Float64Array): ReadColumn {
    const { grouped, accounting, long, answer } = this.met;
    const [unit] = this.units.keys();
    const { trained, declared } = this.conventions;
    const { remarks: onMarks, ...marks } = this.marked.settle(values, trained?.trailingMinus);
    const remarks = [...this.markRemarks(values), ...this.unitRemarks(), ...onMarks, ...this.commonRemarks('number')];
    if (accounting && marks.trailingMinus !== 'bound')
      remarks.push({
        code: 'accountingNegatives',
        level: 'info',
        text: 'brackets and trailing minus signs were read as negative numbers.',
      });
    if (long && !(declared?.type === 'number' && String(Number(long)) === long))
      remarks.push({
        code: 'digitsLost',
        level: 'warning',
        text: `numbers as long as ${long} may have lost their last digits.`,
      });
    if (answer)
      remarks.push({
        code: 'yesNoAsNumbers',
        level: 'info',
        text: `words such as ${quoted(answer)} were read as 1 for yes and 0 for no.`,
      });
    const otherUnit = unit !== trained?.unit && ((unit && trained?.unit) || (unit ?? trained?.unit) === '%');
    if (trained?.type === 'number' && otherUnit && this.understood > 0) {
      const [ours, theirs] = [unit, trained.unit].map((sign) => (sign ? quoted(sign) : 'no unit'));
      remarks.push({
        code: 'unitDiffers',
        level: 'warning',
        text: `the numbers have ${ours}, and in the training file they had ${theirs}. Nothing was converted, so check that the scale is the same.`,
      });
    }
    const commas = this.proofOf(',') > 0 || (this.mark === ',' && this.ambiguous > 0);
    const formatted = commas || Boolean(grouped ?? accounting ?? marks.marked) || this.units.size > 0;
    return {
      column: { name, type: 'number', values },
      field: { name, type: 'number', missing: [...this.markersMet], decimalMark: this.mark, formatted, unit, ...marks },
      remarks,
    };
  }
}
