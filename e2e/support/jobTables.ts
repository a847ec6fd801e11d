import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { seededRandom } from '../../src/engine/random';
import { samplePath } from '../../test/shared';

export type Row = Record<string, string | number>;

export function sampleRows(name: string): Row[] {
  return Papa.parse<Row>(readFileSync(samplePath(name), 'utf8'), { header: true, skipEmptyLines: true }).data;
}

/** A file of these rows, without the columns that are not known beforehand. */
export function fileOf(name: string, rows: Row[], unknown: string[] = []): { name: string; text: string } {
  return { name, text: Papa.unparse(rows, { columns: Object.keys(rows[0]).filter((key) => !unknown.includes(key)) }) };
}

/** Knuth's method. */
function poisson(mean: number, random: () => number): number {
  let count = 0;
  for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
  return count;
}

/** Simulated daily sales in four stores, for 400 days. A store that is shut sells nothing. */
export function dailySales(): Row[] {
  const random = seededRandom(1);
  return Array.from({ length: 1600 }, (_, row) => {
    const date = new Date(Date.UTC(2023, 0, 1 + (row >> 2)));
    const [promo, open] = [Number(random() < 0.25), random() < 0.9];
    const mean = (10 + 6 * (row % 4)) * (date.getUTCDay() === 6 ? 1.6 : 1) * (1 + promo / 2);
    const sold = open ? poisson(mean, random) : 0;
    return { day: date.toISOString().slice(0, 10), store: `store ${row % 4}`, promo, open: open ? 'yes' : 'no', sold };
  });
}

/** Simulated motor policies. Most have no claim, and drivers under 30 claim three times as often. */
export function policies(): Row[] {
  const random = seededRandom(2);
  const day = (days: number): string => new Date(Date.UTC(2023, 0, 1 + days)).toISOString().slice(0, 10);
  return Array.from({ length: 3000 }, () => {
    const [age, start, days] = [18 + random() * 50, random() * 300, 30 + random() * 336].map(Math.floor);
    const claims = poisson(((age < 30 ? 0.9 : 0.3) * days) / 365, random);
    const cost = Array.from({ length: claims }, () => 500 + Math.floor(1000 * random())).reduce((a, b) => a + b, 0);
    return { age, region: 'NESW'[Math.floor(4 * random())], start: day(start), end: day(start + days), cost };
  });
}

/** The credit sample with every eighth of its bad loans, which makes them about 5%. */
export function rareDefaults(): Row[] {
  let bad = 0;
  return sampleRows('credit.csv').filter(({ Status }) => Status !== 'bad' || bad++ % 8 === 0);
}
