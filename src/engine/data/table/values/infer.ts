import { quoted } from '../../../wording';
import type { DeclaredType, Records } from '../batches';
import { nameWords, tidyLabel } from '../columns';
import { isLegacy } from '../legacy';
import type { Remark } from '../notices';
import type { FieldReading, ReadOptions } from '../types';
import { DateReader } from './dates';
import { readDuration } from './durationSpelling';
import { DurationReader } from './durations';
import type { Spellings } from './labels';
import { NumberReader } from './numbers';
import type { Conventions, ValueReader } from './valueReader';

/** This many different cells are enough to rule a type out. */
const TRIAL_CELLS = 2000;
const DECORATED_NUMBER = /^\s*(?:[<>~≈≤≥] ?[-+]?\d[\d.,]*|\p{Sc}?[-+]?\d[\d.,]* ?[\p{L}*/²³ ]{1,12})\s*$/u;

/** Under such a name, 45322 and 20240131 are dates. `Sales to date` and `days since due date` are not. */
const DATE_NAME =
  /^(?!.*\b(?:to date|since|days|id|count|number)\b).*(?:(?:^|[^a-z])(?:date|fecha|dob|datetime|timestamp|birthday|birthdate)(?:$|[^a-z])|datum|ed (?:at|on)$|日期|日付)/;

export { nameWords };

export function spellingsOf(records: string[][], field: number): Spellings {
  const counts = new Map<string, number>();
  for (const record of records) counts.set(record[field], (counts.get(record[field]) ?? 0) + 1);
  return { cells: [...counts.keys()], counts: [...counts.values()] };
}

interface Trial {
  reader: ValueReader;
  /** One for each spelling. */
  values: Float64Array;
}

/** Reads every spelling, again if they prove the other decimal mark or date order. With `giveUp`, stops once most fail. */
function attempt(reader: ValueReader, { cells, counts }: Spellings, giveUp: boolean): Trial | undefined {
  const hopeless = giveUp ? counts.reduce((total, count) => total + count, 0) / 2 : Infinity;
  const run = (current: ValueReader): Trial | undefined => {
    const values = new Float64Array(cells.length);
    for (let index = 0; index < cells.length; index++) {
      values[index] = current.read(cells[index], counts[index]);
      if (
        current.strayCount > hopeless ||
        (giveUp && current.strayCount > TRIAL_CELLS + 10 * current.understood && index > TRIAL_CELLS)
      )
        return undefined;
    }
    return { reader: current, values };
  };
  const first = run(reader);
  const corrected = first?.reader.corrected();
  return corrected ? run(corrected) : first;
}

function mayBeDurations({ cells }: Spellings, { legacy }: Conventions): boolean {
  const first = cells.slice(0, 20).map((cell) => readDuration(tidyLabel(cell)));
  return (
    !legacy && first.filter(Boolean).length > first.length / 4 && first.some((read) => read && read.form !== 'single')
  );
}

function chosenReader(
  name: string,
  type: 'number' | 'date' | 'duration',
  spellings: Spellings,
  conventions: Conventions,
): ValueReader {
  if (type === 'date') return new DateReader(conventions, true);
  // To a model a duration is a number, and so it is to a user who asks for one.
  const { trained } = conventions;
  const timed = type === 'duration' || (trained ? trained.type === 'duration' : mayBeDurations(spellings, conventions));
  return timed ? new DurationReader(conventions, name, true) : new NumberReader(conventions);
}

/** A column's type is judged on all its cells together. Without a `trial` it holds labels; `remark` says why, where that may surprise. */
export function inferValues(
  name: string,
  spellings: Spellings,
  conventions: Conventions,
  chosen: DeclaredType | undefined,
): { trial?: Trial; remark?: Remark } {
  if (chosen === 'category' || chosen === 'text' || chosen === 'labels') return {};
  if (chosen) return { trial: attempt(chosenReader(name, chosen, spellings, conventions), spellings, false) };
  if (spellings.cells.length > 2 * TRIAL_CELLS) {
    // The first cells are enough to recognise ids, which would be slow to try as numbers.
    const first = { cells: spellings.cells.slice(0, TRIAL_CELLS), counts: spellings.counts.slice(0, TRIAL_CELLS) };
    const { remark } = inferValues(name, first, conventions, undefined);
    if (remark?.code === 'codesKept') return { remark };
  }
  const named = DATE_NAME.test(nameWords(name)) || (!conventions.legacy && /^day$/i.test(name));
  const numbers = attempt(new NumberReader(conventions), spellings, true);
  const numeric = numbers?.reader.fits(numbers.values);
  if (numeric && !named && numbers?.reader.strayCount === 0) return { trial: numbers };
  const durations = mayBeDurations(spellings, conventions)
    ? attempt(new DurationReader(conventions, name, false), spellings, true)
    : undefined;
  if (durations?.reader.fits(durations.values)) return { trial: durations };
  const dates = attempt(new DateReader(conventions, named), spellings, true);
  if (dates?.reader.fits(dates.values) && !(numbers && numeric && numbers.reader.understood > dates.reader.understood))
    return { trial: dates };
  if (numeric) return { trial: numbers };
  return { remark: labelRemark(numbers, 'number') ?? labelRemark(dates, 'date') ?? decorationRemark(spellings) };
}

/** For 1.5K, 20.50 CR and the like, whose meaning cannot be guessed safely. */
function decorationRemark({ cells }: Spellings): Remark | undefined {
  const first = cells.slice(0, 100);
  const decorated = first.filter((cell) => DECORATED_NUMBER.test(cell));
  const measured = decorated.length >= (decorated.some((cell) => /\d[.,]\d/.test(cell)) ? 5 : 20);
  if (!measured || decorated.length < first.length / 2) return undefined;
  const text = `cells such as ${quoted(decorated[0])} hold a number and something else, so they were read as labels. To use the numbers, write them bare.`;
  return { code: 'readAsLabels', level: 'warning', text };
}

/** Why a column that mostly holds numbers or dates was read as labels. */
function labelRemark(trial: Trial | undefined, type: 'number' | 'date'): Remark | undefined {
  if (!trial) return undefined;
  const { reader, values } = trial;
  if (reader.understood <= reader.strayCount) return undefined;
  const advice = `change the type to ${type}`;
  const code = reader instanceof NumberReader ? reader.codeExample(values) : undefined;
  if (code)
    return {
      code: 'codesKept',
      level: 'info',
      text: `values such as ${quoted(code)} look like codes and were kept as written. If they are amounts, ${advice}.`,
    };
  if (reader instanceof NumberReader && reader.mixedMeasures) {
    return {
      code: 'unitsMixed',
      level: 'warning',
      text: `the units ${reader.mixedMeasures} are mixed, so the cells were read as labels. Convert them to one unit.`,
    };
  }
  if (reader.strayCount === 0) return undefined;
  const text = `most cells are ${type}s, but too many are not (${reader.strayExamples}), so all were read as labels. To read those as missing, ${advice} or list them as missing markers.`;
  return { code: 'readAsLabels', level: 'warning', text };
}

/** Where a second file shows nothing to the contrary, a column is spelled as it was in the training file. */
export function conventionsLike(
  file: Conventions,
  trained: FieldReading | undefined,
  sameDelimiter: boolean,
): Conventions {
  if (!trained) return file;
  const own = { ...file, trained };
  if (trained.decimalMark && sameDelimiter && file.markGuessed && !file.markChosen && !file.storesNumbers) {
    Object.assign(own, { decimalMark: trained.decimalMark, markGuessed: false });
  }
  // A training file whose dates were 2024-01-31 says nothing of the order.
  if (trained.dateOrder && /^\d\d?[-/.] ?\d/.test(trained.example ?? '') && file.orderGuessed && !file.orderChosen) {
    Object.assign(own, { dateOrder: trained.dateOrder, orderGuessed: false });
  }
  return own;
}

/** What the user chose; otherwise what the first rows prove, taking all columns together; otherwise the custom of the delimiter. */
export function inferConventions(columns: Spellings[], options: ReadOptions, records: Records): Conventions {
  const semicolons = records.options.delimiter === ';';
  const partedByCommas = records.options.delimiter === ',';
  const { storesNumbers = false } = records;
  const open: Conventions = {
    markers: new Set(options.missingMarkers?.map((marker) => marker.trim().toLowerCase())),
    decimalMark: options.decimalMark ?? '.',
    dateOrder: options.dateOrder ?? 'monthFirst',
    markChosen: options.decimalMark !== undefined,
    orderChosen: options.dateOrder !== undefined,
    markGuessed: true,
    orderGuessed: true,
    storesNumbers,
    mixesNumbers: records.typeBelow !== undefined,
    centuryStart: options.centuryStart,
    legacy: isLegacy(options),
    commaHabit: semicolons,
  };
  const trials = columns.flatMap((spellings) => inferValues('', spellings, open, undefined).trial ?? []);
  const readers = trials.map(({ reader }) => reader);
  const numbers = readers.filter((reader) => reader instanceof NumberReader);
  const dates = readers.filter((reader) => reader instanceof DateReader);
  const [points, commas] = (['.', ','] as const).map((mark) =>
    numbers.some((reader) => reader.proofOf(mark) > reader.proofOf(mark === '.' ? ',' : '.')),
  );
  const [dayFirst, monthFirst] = (['dayFirst', 'monthFirst'] as const).map((order) =>
    dates.some((reader) => reader.proofOf(order) > 0),
  );
  const grouping = trials.some(
    ({ reader, values }) => reader instanceof NumberReader && reader.pointsLookLikeGrouping(values),
  );
  const commaByCustom =
    (grouping && !partedByCommas && (commas || !points)) ||
    (semicolons && !points && numbers.some((reader) => reader.groupsByComma));
  const decimalMark = options.decimalMark ?? (!storesNumbers && ((commas && !points) || commaByCustom) ? ',' : '.');
  const dayByCustom = dayFirst === monthFirst && (semicolons || decimalMark === ',');
  return {
    ...open,
    decimalMark,
    dateOrder: options.dateOrder ?? ((dayFirst && !monthFirst) || dayByCustom ? 'dayFirst' : 'monthFirst'),
    commaHabit: semicolons || (commas && !partedByCommas),
    markGuessed: points === commas,
    orderGuessed: dayFirst === monthFirst,
  };
}
