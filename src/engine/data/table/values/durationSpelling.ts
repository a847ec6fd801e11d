/** `2:27:45`, `16:19.5` and `-0:05`, maybe after days as pandas, Python and PostgreSQL write them. */
const CLOCK = /^(?:(-?\d{1,7}) days?,? )?([-+]?)(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?$/;
const ISO = /^(-?)P(?=.*\d)(?:(-?\d{1,7})D)?(?:T(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,12})(?:\.(\d{1,9}))?S)?)?$/;
const WORDS =
  /^(-?)(?=\d)(?:(\d{1,7}) ?d(?:ays?)? ?)?(?:(\d{1,9}) ?h(?:rs?|ours?)? ?)?(?:(\d{1,9}) ?m(?:ins?|inutes?)? ?)?(?:(\d{1,12})(?:\.(\d{1,9}))? ?s(?:ecs?|econds?)?)?$/;

export interface SpelledDuration {
  seconds: number;
  /** `short` has two parts and `long` three, and both may be times of day. `single` is one amount, such as `5m`. */
  form: 'short' | 'long' | 'single' | 'elapsed';
  /** It has two parts, which may be hours and minutes or minutes and seconds. */
  twoParts: boolean;
}

function withFraction(whole: number, fraction: string | undefined): number {
  if (!fraction) return whole;
  return whole < 0 ? whole + Number(`0.${fraction}`) : Number(`${whole}.${fraction}`);
}

/** Reads a tidied cell as a length of time. `hoursFirst` makes `16:19` hours and minutes. */
export function readDuration(text: string, hoursFirst = false): SpelledDuration | undefined {
  if (text.length > 50) return undefined;
  const clock = CLOCK.exec(text);
  if (clock) {
    const [, days, sign, first, second, third, fraction] = clock;
    const twoParts = third === undefined && days === undefined && fraction === undefined;
    const inHours = third !== undefined || days !== undefined || (twoParts && hoursFirst);
    const whole = (Number(first) * 60 + Number(second)) * (inHours ? 60 : 1) + Number(third ?? 0);
    // +01:00 is a time zone.
    if (sign === '+' && days === undefined) return undefined;
    const seconds = Number(days ?? 0) * 86_400 + (sign === '-' ? -1 : 1) * withFraction(whole, fraction);
    const inDay = !days && !sign && first.length < 3 && (Number(first) < 24 || /^24(?::00)+$/.test(text));
    return { seconds, twoParts, form: !inDay ? 'elapsed' : third ? 'long' : twoParts ? 'short' : 'elapsed' };
  }
  const parts = ISO.exec(text) ?? WORDS.exec(text);
  if (!parts) return undefined;
  const amounts = parts.slice(2, 6);
  const whole = [86_400, 3600, 60, 1].reduce((sum, size, at) => sum + size * Number(amounts[at] ?? 0), 0);
  const single = !text.includes('T') && amounts.filter(Boolean).length === 1;
  return {
    seconds: (parts[1] ? -1 : 1) * withFraction(whole, parts[6]),
    twoParts: false,
    form: single ? 'single' : 'elapsed',
  };
}

/** Evidence on whether a column's cells are durations or times of day. */
export class ClockTally {
  private readonly forms = { short: 0, long: 0, single: 0, elapsed: 0 };
  private unpadded = 0;
  private unround = false;

  add(text: string, { form }: SpelledDuration, count: number): void {
    this.forms[form] += count;
    if (text[1] === ':') this.unpadded += count;
    this.unround ||= !/[05]$/.test(text);
  }

  get clocks(): number {
    return this.forms.short + this.forms.long;
  }

  /** Some cell is no time of day, or `16:19` stands beside `1:31:31`. */
  get provesDuration(): boolean {
    const { short, long, elapsed } = this.forms;
    return elapsed > 0 || (short > 0 && long > 0 && this.unpadded > 0 && this.unround);
  }

  /** Measured times that all start with one digit, as those of races and songs do. */
  get suggestsDuration(): boolean {
    return this.unround && this.clocks >= 10 && this.unpadded === this.clocks;
  }
}
