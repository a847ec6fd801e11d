import { mean } from 'd3-array';
import type { Result } from './peers';

export const seeds = [1, 2, 3];

export const average = (results: Result[], key: keyof Result): number =>
  mean(results, (result) => result[key]) ?? Number.NaN;
export const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
export const fixed = (value: number): string => value.toFixed(3);

export function printHeader(header: string[]): void {
  printRow(header);
  printRow(header.map(() => '---'));
}

export function geometricMean(lines: { ratios: number[] }[], peer: number): number {
  return Math.exp(mean(lines, ({ ratios }) => Math.log(ratios[peer])) ?? Number.NaN);
}

export function judge(what: string, value: number, met: boolean, target: string): void {
  console.log(`${met ? 'met' : 'MISSED'}: ${what} ${value.toFixed(4)}, target ${target}`);
  if (!met) process.exitCode = 1;
}
