import type { Point } from '../../../engine/sandbox/shapes';
import { type Sandbox, side, sizeRange } from './catalog';

const fewestPoints = 8;
const fewestOfAClass = 3;
const mostPoints = sizeRange.max + 200;
const highestRent = 100_000;

export function toCsv({ columns }: Sandbox, points: Point[]): string {
  const cells = (point: Point): string[] => point.map((value, index) => columns[index].levels?.[value] ?? `${value}`);
  return [columns.map(({ name }) => name), ...points.map(cells)].map((line) => `${line.join(',')}\n`).join('');
}

/** Why a sandbox cannot hold these points; undefined if it can. */
export function faultIn({ columns, view }: Sandbox, points: Point[]): string | undefined {
  const largest = view === 'arithmetic' ? highestRent : side;
  const fits = (value: number, index: number): boolean => {
    const { levels } = columns[index];
    return levels ? levels[value] !== undefined : value >= 0 && value <= largest;
  };
  if (!points.every((point) => point.length === columns.length && point.every(fits)))
    return `Every value must be a number from 0 to ${largest}.`;
  if (points.length < fewestPoints) return `Keep at least ${fewestPoints} points.`;
  const most = view === 'arithmetic' ? fewestPoints : mostPoints;
  if (points.length > most) return `This sandbox holds at most ${most} points.`;
  const scarce = columns
    .at(-1)
    ?.levels?.find((_, label) => points.filter((point) => point.at(-1) === label).length < fewestOfAClass);
  return scarce && `Keep at least ${fewestOfAClass} ${scarce}s.`;
}
