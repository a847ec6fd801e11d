import { maxIndex } from 'd3-array';
import { normal, type Random, seededRandom } from '../../src/engine/random';
import { type BenchTable, cached, drawClass, numberLines, signalOf, sixDigits } from './tables';

/** A generated table of classes, with the trees to grow on it. */
export interface Shape extends BenchTable {
  classes: number;
  rounds: number;
  maxDepth: number;
}

const whole = (count: number): string => count.toLocaleString('en');

function shapeOf(file: string, rows: number, lines: (rows: number, random: Random) => Iterable<string>): Shape {
  return {
    name: file,
    train: cached(`${rows}-${file}`, () => lines(rows, seededRandom(11))),
    test: cached(`test-${file}`, () => lines(20_000, seededRandom(12))),
    target: 'label',
    classes: 2,
    rounds: 100,
    maxDepth: 6,
  };
}

export function numbersShape(rows: number, width: number, maxDepth = 6): Shape {
  const shape = shapeOf(`numbers-${width}.csv`, rows, (count, random) => numberLines(count, width, random));
  return { ...shape, name: `${whole(rows)} x ${whole(width)} numbers, depth ${maxDepth}`, maxDepth };
}

/** Each class's log-odds come from its own 20 of the 30 numbers. Gumbel noise makes the largest a draw from them. */
export function classesShape(): Shape {
  const classes = 10;
  const shape = shapeOf('classes.csv', 100_000, (count, random) =>
    numberLines(count, 30, random, (x) =>
      maxIndex(Array.from({ length: classes }, (_, first) => signalOf(x, first) - Math.log(-Math.log(random())))),
    ),
  );
  return { ...shape, name: '100,000 x 30 numbers, 10 classes, 40 rounds', classes, rounds: 40 };
}

const sparseWidth = 3000;
const filledShare = 0.01;

function* sparseLines(rows: number, random: Random): Generator<string> {
  const world = seededRandom(13);
  const slopes = Array.from({ length: sparseWidth }, () => (world() < 0.1 ? 2 * normal(world) : 0));
  const gap = (): number => 1 + Math.floor(Math.log(1 - random()) / Math.log(1 - filledShare));
  for (let row = 0; row < rows; row++) {
    let [items, logOdds] = ['', 0];
    for (let index = gap(); index <= sparseWidth; index += gap()) {
      const value = sixDigits(0.01 + random());
      items += ` ${index}:${value}`;
      logOdds += slopes[index - 1] * value;
    }
    yield `${drawClass(logOdds, random)}${items}`;
  }
}

/** Nearly every filled cell has its own value, and a tenth of the columns matter. */
export function sparseShape(rows: number): Shape {
  return { ...shapeOf('sparse.libsvm', rows, sparseLines), name: `LIBSVM, ${whole(rows)} x 3,000, 1% filled` };
}
