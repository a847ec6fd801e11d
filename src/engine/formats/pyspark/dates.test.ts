import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tidyLabel } from '../../data/table/columns';
import { monthNames } from '../../data/table/values/dateRules';
import { readDate } from '../../data/table/values/dateSpelling';
import { dateRewrites, plainLetters } from './dates';

// The arithmetic of template/dates.py, which parity/round_trip.py runs on real Spark.
function jobTime(cell, order) {
  const plain = [...cell.toLowerCase()].map((letter) => plainLetters[1][plainLetters[0].indexOf(letter)] ?? letter);
  const fields = dateRewrites
    .reduce((text, [pattern, replacement]) => text.replace(new RegExp(pattern, 'g'), replacement), plain.join(''))
    .split('|');
  if (fields[0][0] !== '=') return undefined;
  const [, , , either, hours = 0, minutes = 0, seconds = 0, fraction = '', half, sign, zone = 0, zoneRest = 0] = fields;
  const written = Number(fields[0].slice(1));
  const year = fields[0].length > 3 ? written : written + (written < 69 ? 2000 : 1900);
  let month = Number(fields[1]) || monthNames.findIndex((names) => ` ${names}`.includes(` ${fields[1]}`)) + 1;
  let day = Number(fields[2] || 1);
  if (either && (month > 12 || (order === 'dayFirst' && day <= 12))) [month, day] = [day, month];
  if (month === 0 || new Date(Date.UTC(year, month - 1, day)).getUTCMonth() !== month - 1) return undefined;
  const hour = half ? (hours % 12) + 12 * (half === 'p') : hours;
  const offset = (zone * 60 + Number(zoneRest)) * (sign === '-' ? -1 : 1);
  return Date.UTC(year, month - 1, day, hour, minutes - offset, seconds, fraction.padEnd(3, '0').slice(0, 3));
}

test.each([
  ['2024/1/31 下午 3:00', '2024-01-31T15:00Z'],
  ['Wed Jan 31 10:00:00 UTC 2024', '2024-01-31T10:00Z'],
  ['31JAN2024:10:00:00', '2024-01-31T10:00Z'],
  ['31-JAN-24 10.00.00.250000 PM', '2024-01-31T22:00:00.250Z'],
  ['Wed Jan 31 2024 10:00:00 GMT+0100 (Central European Time)', '2024-01-31T09:00Z'],
  ['31.01.2024 10:00 Uhr', '2024-01-31T10:00Z'],
  ['2024-01-31 10:00 PST', '2024-01-31T18:00Z'],
  ['２０２４年１月３１日', '2024-01-31T00:00Z'],
  ['Jan-24', '2024-01-01T00:00Z'],
  ['3:05 pm', '1970-01-01T15:05Z'],
  ['10:00-11:00', undefined],
  ['1.2.10', undefined],
])('the job and the reader agree on %s', (cell, moment) => {
  const time = moment && Date.parse(moment);
  expect([jobTime(cell, 'monthFirst'), readDate(cell, 'monthFirst')?.time]).toEqual([time, time]);
});

test('the job reads what the reader does, and nothing else, in the spellings of 17 locales', () => {
  const locales = 'en-US en-GB en-CA de de-AT fr es pt it nl sv hu zh zh-TW ja ko pl'.split(' ');
  const formats = locales.flatMap((locale) =>
    ['short', 'medium', 'long', 'full'].flatMap((dateStyle) =>
      [undefined, 'short', 'long'].map(
        (timeStyle) => new Intl.DateTimeFormat(locale, { dateStyle, timeStyle, timeZone: 'America/Los_Angeles' }),
      ),
    ),
  );
  let understood = 0;
  const moments = fc.integer({ min: 0, max: 2e9 }).map((seconds) => seconds * 1000);
  fc.assert(
    fc.property(
      fc.constantFrom(...formats),
      moments,
      fc.constantFrom('dayFirst', 'monthFirst'),
      (format, time, order) => {
        const cell = format.format(time);
        const ours = readDate(tidyLabel(cell), order)?.time;
        if (ours !== undefined) understood++;
        expect(jobTime(cell, order), cell).toBe(ours);
      },
    ),
    { seed: 1, numRuns: 4000 },
  );
  expect(understood).toBeGreaterThan(1500);
});
