import { quoted } from '../../../wording';
import type { Remark } from '../notices';
import type { DateOrder } from '../types';
import { respeller } from './datePattern';
import { readDate, readDateNumber, readPeriod } from './dateSpelling';
import { ClockTally, readDuration } from './durationSpelling';
import { type Conventions, type ReadColumn, ValueReader } from './valueReader';

const CENTURY_START = 1969;

export class DateReader extends ValueReader {
  private readonly orders = { dayFirst: 0, monthFirst: 0, either: 0 };
  private readonly met: {
    first?: string;
    either?: string;
    number?: string;
    zoned?: boolean;
    shortYear?: boolean;
    period?: string;
    future?: string;
  } = {};
  private readonly clocks = new ClockTally();
  private readonly respell: ((text: string) => string) | undefined;
  private readonly now = Date.now();
  /** The first and the last numbers of dates such as 24/01/31. */
  private readonly shortEnds = [new Set<number>(), new Set<number>()];
  private hasDate = false;
  private hasTime = false;

  /** `takesNumbers` admits 20240131 and spreadsheet serial numbers. */
  constructor(
    conventions: Conventions,
    private readonly takesNumbers: boolean,
    private readonly order: DateOrder = conventions.dateOrder,
  ) {
    super(conventions);
    const pattern = conventions.declared?.datePattern;
    this.respell = pattern ? respeller(pattern) : undefined;
  }

  /** Moves a date with a two-digit year into the chosen century. */
  private inCentury(time: number): number {
    const { centuryStart } = this.conventions;
    if (centuryStart === undefined) return time;
    const date = new Date(time);
    return date.setUTCFullYear(centuryStart + ((((date.getUTCFullYear() - centuryStart) % 100) + 100) % 100));
  }

  private readOther(text: string): ReturnType<typeof readPeriod> {
    const period = this.conventions.legacy ? undefined : readPeriod(text);
    if (period) this.met.period ??= text;
    return period;
  }

  protected parse(written: string, count: number): number {
    const text = this.respell ? this.respell(written) : written;
    const number = this.takesNumbers ? readDateNumber(text) : undefined;
    const date = number ?? readDate(text, this.order) ?? this.readOther(text);
    const duration = date?.hasDate || this.conventions.legacy ? undefined : readDuration(text);
    if (duration) this.clocks.add(text, duration, count);
    if (!date) return Number.NaN;
    if (date.order) this.orders[date.order] += count;
    if (this.conventions.orderChosen && date.order === this.otherOrder) return Number.NaN;
    const short = date.shortYear && /^(\d\d)[-/.]\d\d[-/.](\d\d)/.exec(text);
    if (short) for (const side of [0, 1]) this.shortEnds[side].add(Number(short[side + 1]));
    this.met.first ??= written;
    if (number) this.met.number ??= text;
    if (date.order === 'either') this.met.either ??= text;
    this.met.zoned ||= date.zoned;
    this.met.shortYear ||= date.shortYear;
    this.hasDate ||= date.hasDate;
    this.hasTime ||= date.hasTime;
    if (!date.shortYear) return date.time;
    const time = this.inCentury(date.time);
    if (time > this.now)
      this.met.future ??= `${quoted(written)} was read as a date in ${new Date(time).getUTCFullYear()}`;
    return time;
  }

  /** How many cells prove `order`. */
  proofOf(order: DateOrder): number {
    return this.orders[order];
  }

  private get otherOrder(): DateOrder {
    return this.order === 'dayFirst' ? 'monthFirst' : 'dayFirst';
  }

  fits(): boolean {
    if (!this.hasDate && this.clocks.provesDuration) return false;
    const oneWordForNone = this.strays.size <= 3 && this.strayCount <= this.understood && this.understood >= 20;
    return (
      this.understood > 0 && (this.straysAreFew() || (oneWordForNone && !/\d/.test([...this.strays.keys()].join())))
    );
  }

  corrected(): DateReader | undefined {
    const { dayFirst, monthFirst } = this.orders;
    // Unless a cell shows otherwise, dates with dots have the day first: 01.02.2024 is in February.
    const dotted = dayFirst + monthFirst === 0 && this.order === 'monthFirst' && /^\d+\./.test(this.met.either ?? '');
    const wrong = dotted || this.orders[this.otherOrder] > this.orders[this.order];
    return wrong && !this.conventions.orderChosen
      ? new DateReader(this.conventions, this.takesNumbers, this.otherOrder)
      : undefined;
  }

  fresh(): DateReader {
    return new DateReader(this.conventions, this.takesNumbers, this.order);
  }

  private orderRemarks(): Remark[] {
    const { dayFirst, monthFirst, either } = this.orders;
    const first = this.order === 'dayFirst' ? 'day' : 'month';
    if (dayFirst + monthFirst + either === 0) return [];
    if (!this.conventions.orderChosen) {
      if (dayFirst > 0 && monthFirst > 0) {
        const text = `some dates have the day first and some the month. Those that could be either were read with the ${first} first.`;
        return [{ code: 'dateOrderMixed', level: 'warning', text }];
      }
      if (dayFirst + monthFirst === 0 && this.conventions.orderGuessed && !/^\d+\./.test(this.met.either ?? '')) {
        const text = `no date shows whether the day or the month comes first. ${quoted(this.met.either ?? '')} was read with the ${first} first. If that is wrong, set the date order.`;
        return [{ code: 'dateOrderGuessed', level: 'warning', text }];
      }
    }
    return [{ code: 'dateOrder', level: 'info', text: `dates were read with the ${first} first.` }];
  }

  finish(name: string, values: Float64Array): ReadColumn {
    const { first, number, zoned, shortYear, period, future } = this.met;
    const { centuryStart, declared } = this.conventions;
    const remarks = [...this.orderRemarks(), ...this.commonRemarks('date')];
    if (number)
      remarks.push({
        code: 'numbersAsDates',
        level: 'info',
        text: `numbers such as ${number} were read as dates. If they are not, change the type.`,
      });
    const [firsts, lasts] = this.shortEnds;
    if (firsts.size < lasts.size && Math.min(...firsts) > 12 && Math.max(...lasts) <= 31) {
      remarks.push({
        code: 'yearPositionGuessed',
        level: 'warning',
        text: `${quoted(first ?? '')} was read with the year last. If the year comes first, write it with four digits.`,
      });
    }
    if (zoned) remarks.push({ code: 'timesToUtc', level: 'info', text: 'times with a zone were converted to UTC.' });
    if (shortYear) {
      const start = centuryStart ?? CENTURY_START;
      const doubt = future && centuryStart === undefined;
      const advice = doubt ? ` So ${future}, which is in the future. If that is wrong, set the century start.` : '';
      const text = `two-digit years were read as ${start} to ${start + 99}.${advice}`;
      remarks.push({ code: 'twoDigitYears', level: doubt ? 'warning' : 'info', text });
    }
    if (period) {
      const text = `periods such as ${quoted(period)} were read as their first day.`;
      remarks.push({ code: 'periodsAsDates', level: 'info', text });
    }
    const pattern = declared?.datePattern ?? '';
    const dateOrder = /^d.*M/.test(pattern) ? 'dayFirst' : /^M.*d/.test(pattern) ? 'monthFirst' : this.order;
    const respelled = period || (pattern && !pattern.startsWith('yyyy-MM-dd')) ? true : undefined;
    return {
      column: { name, type: 'date', values, hasDate: this.hasDate || !this.hasTime, hasTime: this.hasTime },
      field: { name, type: 'date', missing: [...this.markersMet], dateOrder, example: first, respelled },
      remarks,
    };
  }
}
