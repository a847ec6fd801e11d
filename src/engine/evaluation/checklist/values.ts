import type { Dataset } from '../../data/features/types';
import type { NumberColumn, Table } from '../../data/table/types';
import type { Fix, Notice } from '../../messages';
import type { Model } from '../../model/types';
import { sampleRows, seededRandom } from '../../random';
import { lossOf } from '../../recipes';
import { counted, listed, quoted, whole } from '../../wording';
import { figure } from '../figures';

const FEWEST_VALUES = 10;
/** A wild target lies this many times further from the median than any ordinary one. */
const WILD = 10;
/** A top value within this multiple of the next may be where the column was capped, which is no fault. */
const CAP = 3;
const NINES = /^-?9{2,}(?:\.9+)?$|^-?9{2,}[78]$/;
const ROUND = /^-?\d0{2,}$|^-?(?:32767|32768|65535|2147483647|2147483648)$/;

const asMissing = (value: number): Fix => ({ label: `Read ${value} as missing`, missing: [String(value)] });

/** The commonest signs of a code for "unknown", in a column's smallest or largest value. */
function isSentinel(value: number, count: number, [low, high]: [number, number], rows: number): boolean {
  const gap = Math.max(low - value, value - high) / (high - low);
  const text = String(value);
  if (NINES.test(text)) return gap > (count > 1 ? 0.5 : 5) || (value < 0 && low >= 0 && count > 1);
  if (count < Math.max(3, 0.002 * rows)) return false;
  return ROUND.test(text) && (gap > 2 || (value < 0 && low >= 0));
}

function sentinelIn(
  column: NumberColumn,
): { name: string; value: number; text: string; mayBeCap: boolean } | undefined {
  const { name, sparse } = column;
  const values = sparse ? new Float64Array([0, ...sparse.filled]) : column.values;
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  const suspects = [least, most].filter((value) => NINES.test(String(value)) || ROUND.test(String(value)));
  for (const value of suspects) {
    const others = new Set<number>();
    let [count, low, high] = [0, Infinity, -Infinity];
    for (const cell of values) {
      if (cell === value) count++;
      else if (!Number.isNaN(cell) && !suspects.includes(cell)) {
        [low, high] = [Math.min(low, cell), Math.max(high, cell)];
        if (others.size < FEWEST_VALUES) others.add(cell);
      }
    }
    if (others.size < FEWEST_VALUES / 2 || !isSentinel(value, count, [low, high], (sparse ?? values).length)) continue;
    const text = `${quoted(name)} is ${value} in ${counted(count, 'row')}, and otherwise ${figure(low)} to ${figure(high)}.`;
    return { name, value, text, mayBeCap: value > high && value <= CAP * high };
  }
  return undefined;
}

function sentinelNotices(columns: NumberColumn[]): Notice[] {
  const found = columns.flatMap((column) => sentinelIn(column) ?? []);
  return [...new Set(found.map(({ value }) => value))].map((value) => {
    const [first, ...rest] = found
      .filter((one) => one.value === value)
      .sort((a, b) => Number(a.mayBeCap) - Number(b.mayBeCap));
    const others = rest.length > 0 ? ` It also stands out in ${listed(rest.map(({ name }) => quoted(name)))}.` : '';
    return {
      code: 'sentinelValue',
      level: first.mayBeCap ? 'info' : 'warning',
      column: first.name,
      text: `${first.text}${others} If that is a code for "unknown"${first.mayBeCap ? ' and not a cap' : ''}, read it as missing.`,
      fixes: [asMissing(value)],
    };
  });
}

function wildTarget({ name, values }: NumberColumn, model: Model, { target }: Dataset): Notice | undefined {
  const rows = new Int32Array(values.length).map((_, row) => row).filter((row) => !Number.isNaN(target[row]));
  const sample = Float64Array.from(sampleRows(rows, 2000, seededRandom(1)), (row) => values[row]).sort();
  const median = sample[sample.length >> 1];
  const distance = (row: number): number => Math.abs(values[row] - median);
  const furthest: number[] = [];
  for (const row of rows) {
    if (furthest.length === FEWEST_VALUES && distance(row) <= distance(furthest[FEWEST_VALUES - 1])) continue;
    furthest.push(row);
    furthest.sort((first, second) => distance(second) - distance(first)).splice(FEWEST_VALUES);
  }
  if (rows.length < 2 * FEWEST_VALUES || distance(furthest[FEWEST_VALUES - 1]) === 0) return undefined;
  const count = [5, 4, 3, 2, 1].find((some) => distance(furthest[some - 1]) > WILD * distance(furthest[some]));
  if (count === undefined) return undefined;
  const wild = furthest.slice(0, count);
  const cells = listed(wild.map((row) => `${values[row]} in row ${whole(row + 1)}`));
  const evidence = `${quoted(name)} is ${cells}, while every other row is within ${figure(distance(furthest[count]))} of the median, ${figure(median)}.`;
  const resists = lossOf(model).leafRule === 'lineSearch';
  const fixes: Fix[] = [
    { ...asMissing(values[wild[0]]), missing: [...new Set(wild.map((row) => String(values[row])))] },
  ];
  if (!resists) fixes.push({ label: 'Use the absolute loss', settings: { loss: 'absolute' } });
  const advice = resists
    ? 'This loss resists it, but RMSE and R² do not.'
    : 'So wild a value can decide the model and its scores. Correct it, read it as missing, or use the absolute loss.';
  return {
    code: 'wildTarget',
    level: resists ? 'info' : 'warning',
    column: name,
    text: `${evidence} ${advice}`,
    fixes,
  };
}

/** A few wild targets, and codes such as -200 or 999999 that were read as numbers. */
export function valueNotices(table: Table, model: Model, data: Dataset): Notice[] {
  const { target, task, features, categorical } = model.problem;
  const numbers = table.columns.filter((column): column is NumberColumn => column.type === 'number');
  const outcome = task === 'regression' ? numbers.find(({ name }) => name === target) : undefined;
  const wild = outcome && wildTarget(outcome, model, data);
  const used = new Set(features.filter((name) => !categorical.includes(name)));
  const searched = numbers.filter((column) => used.has(column.name) || (column === outcome && !wild));
  return [...(wild ? [wild] : []), ...sentinelNotices(searched)];
}
