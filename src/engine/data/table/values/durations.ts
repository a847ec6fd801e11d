import { quoted } from '../../../wording';
import { nameWords } from '../columns';
import type { Remark } from '../notices';
import { ClockTally, readDuration } from './durationSpelling';
import { type Conventions, type ReadColumn, ValueReader } from './valueReader';

const DURATION_NAME = /\b(?:duration|length|elapsed|runtime|lap|pace|wait(?:ing)?|spent|taken|delay|dauer|dur[eé]e)\b/;
const CLOCK_NAME = /\b(?:start|end|begin|arrival|departure|at|clock|sunrise|of day)\b/;
const HOURS_NAME = /\b(?:hours|hrs|hh? mm|hhmm)\b/;

/** Reads lengths of time as seconds. */
export class DurationReader extends ValueReader {
  private readonly tally = new ClockTally();
  private readonly met: { twoParts?: string; threeParts?: boolean; bare?: string } = {};
  private readonly words: string;
  private readonly hoursFirst: boolean;

  /** `takesNumbers` admits a bare number of seconds. */
  constructor(
    conventions: Conventions,
    private readonly name: string,
    private readonly takesNumbers: boolean,
  ) {
    super(conventions);
    this.words = nameWords(name.replace(/[()[\]]/g, ' '));
    this.hoursFirst = HOURS_NAME.test(this.words);
  }

  protected parse(text: string, count: number): number {
    if (text === '0') return 0;
    const duration = readDuration(text, this.hoursFirst);
    if (!duration) {
      if (!this.takesNumbers || !/^-?\d+(?:\.\d+)?$/.test(text)) return Number.NaN;
      this.met.bare ??= text;
      return Number(text);
    }
    this.tally.add(text, duration, count);
    if (duration.twoParts) this.met.twoParts ??= text;
    else this.met.threeParts = true;
    return duration.seconds;
  }

  fits(): boolean {
    const { tally, words } = this;
    const likely = DURATION_NAME.test(words) || this.hoursFirst ? tally.clocks > 0 : tally.suggestsDuration;
    return this.straysAreFew() && (tally.provesDuration || (likely && !CLOCK_NAME.test(words)));
  }

  corrected(): undefined {
    return undefined;
  }

  fresh(): DurationReader {
    return new DurationReader(this.conventions, this.name, this.takesNumbers);
  }

  finish(name: string, values: Float64Array): ReadColumn {
    const { twoParts, threeParts, bare } = this.met;
    const remarks: Remark[] = [{ code: 'durations', level: 'info', text: 'durations are counted in seconds.' }];
    if (twoParts) {
      const sure = this.hoursFirst || threeParts || this.conventions.trained?.type === 'duration';
      const reading = this.hoursFirst ? 'hours and minutes.' : 'minutes and seconds.';
      const advice = sure
        ? ''
        : ' For hours and minutes, put "hours" in the name; for a time of day, change the type to date.';
      const text = `${quoted(twoParts)} was read as ${reading}${advice}`;
      remarks.push({ code: 'durationUnitGuessed', level: sure ? 'info' : 'warning', text });
    }
    if (bare) {
      const text = `numbers such as ${bare} were read as seconds. If they have another unit, write them as h:mm:ss.`;
      remarks.push({ code: 'durationUnitGuessed', level: 'warning', text });
    }
    return {
      column: { name, type: 'number', values, isDuration: true },
      field: { name, type: 'duration', missing: [...this.markersMet] },
      remarks: [...remarks, ...this.commonRemarks('duration')],
    };
  }
}
