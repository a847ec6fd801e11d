import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normal, type Random, seededRandom } from '../../src/engine/random';
import { sharedPath } from '../../test/shared';

export const cacheFolder = fileURLToPath(new URL('../.cache/speed', import.meta.url));

/** Two CSV files with the same columns. */
export interface BenchTable {
  name: string;
  train: string;
  test: string;
  target: string;
  /** The class whose probability is scored; absent for regression. */
  positive?: string;
}

/** Writes a file once, and returns its path. */
export function cached(name: string, lines: () => Iterable<string>): string {
  const path = join(cacheFolder, name);
  if (existsSync(path)) return path;
  mkdirSync(cacheFolder, { recursive: true });
  const file = openSync(`${path}.part`, 'w');
  let text = '';
  for (const line of lines()) {
    text += `${line}\n`;
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, text);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
}

export function sixDigits(value: number): number {
  return Math.round(value * 1e5) / 1e5;
}

/** An interaction, a wave, a fold, a switch and 14 slopes, from the 20 numbers at `first`. */
export function signalOf(numbers: number[], first = 0): number {
  const x = numbers.slice(first, first + 20);
  const shapes = x[0] * x[1] + Math.sin(2 * x[2]) + Math.abs(x[3]) - 0.8 + (x[4] > 0.5 ? x[5] : 0);
  return shapes + x.slice(6).reduce((sum, value, index) => sum + value / (2 + index), 0);
}

export function drawClass(logOdds: number, random: Random): number {
  return random() < 1 / (1 + Math.exp(-logOdds)) ? 1 : 0;
}

/** Normal numbers, and then the label that `labelOf` draws from them. */
export function* numberLines(
  rows: number,
  width: number,
  random: Random,
  labelOf = (x: number[]): number => drawClass(signalOf(x), random),
): Generator<string> {
  yield [...numbered('x', width), 'label'].join();
  for (let row = 0; row < rows; row++) {
    const x = Array.from({ length: width }, () => sixDigits(normal(random)));
    yield `${x.join()},${labelOf(x)}`;
  }
}

/** 28 normal numbers, and a class that depends on 20 of them. */
export function denseTable(rows: number): BenchTable {
  return {
    name: `dense ${rows.toLocaleString('en')}`,
    train: cached(`dense-${rows}.csv`, () => numberLines(rows, 28, seededRandom(1))),
    test: cached('dense-test.csv', () => numberLines(50_000, 28, seededRandom(2))),
    target: 'label',
    positive: '1',
  };
}

/** Most categories have two levels and a few have very many, as in insurance claims. */
const claimLevels = [
  ...Array.from({ length: 72 }, () => 2),
  ...[3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 8, 7, 8, 7, 5, 7, 5, 8, 7, 5, 16, 15, 19, 9, 13, 17],
  ...[20, 17, 20, 11, 84, 131, 16, 51, 61, 19, 23, 326],
];

function levelName(level: number): string {
  return (level < 26 ? '' : levelName(Math.floor(level / 26) - 1)) + String.fromCharCode(65 + (level % 26));
}

function* claimLines(rows: number, random: Random): Generator<string> {
  const world = seededRandom(3);
  const categories = claimLevels.map((levels) => {
    const strength = world() < 0.3 ? 0.15 : 0.02;
    return { skew: 1.5 + 4 * world(), effects: Array.from({ length: levels }, () => strength * normal(world)) };
  });
  yield [...numbered('cat', 116), ...numbered('cont', 14), 'loss'].join();
  for (let row = 0; row < rows; row++) {
    const levels = categories.map(({ skew, effects }) => Math.floor(random() ** skew * effects.length));
    const x = Array.from({ length: 14 }, () => sixDigits(random()));
    const effect = levels.reduce((sum, level, index) => sum + categories[index].effects[level], 0);
    const logLoss = 7 + effect + 0.6 * x[0] * x[1] + 0.4 * x[2] * levels[0] + 0.4 * normal(random);
    yield `${levels.map(levelName).join()},${x.join()},${Math.exp(logLoss).toFixed(2)}`;
  }
}

export function claimsTable(): BenchTable {
  return {
    name: 'claims-shaped',
    train: cached('claims.csv', () => claimLines(188_318, seededRandom(4))),
    test: cached('claims-test.csv', () => claimLines(50_000, seededRandom(5))),
    target: 'loss',
  };
}

export const realFolder = process.env.BENCH_DATA ?? sharedPath('datasets');

/** A real file with a random fifth of its rows held out; undefined where the file is absent. */
export function realTable(name: string, labels: Pick<BenchTable, 'target' | 'positive'>): BenchTable | undefined {
  const path = join(realFolder, `${name}.csv`);
  if (!existsSync(path)) return undefined;
  const part = (isTest: boolean) => (): string[] => {
    const [header, ...lines] = readFileSync(path, 'utf8').trimEnd().split(/\r?\n/);
    const random = seededRandom(6);
    return [header, ...lines.filter(() => random() < 0.2 === isTest)];
  };
  return { name, train: cached(`${name}.csv`, part(false)), test: cached(`${name}-test.csv`, part(true)), ...labels };
}
