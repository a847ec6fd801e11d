import { normal, type Random, seededRandom } from '../random';

/** One row of a sandbox: its features, then its target. A category is the index of its level. */
export type Point = number[];

export interface Scatter {
  /** From 0 to 1. */
  noise: number;
  size: number;
  seed: number;
}

/** Every drawn sandbox lies in a square from 0 to this. */
const side = 10;
const centre = side / 2;

type Shape = (index: number, noise: number, random: Random) => Point;

/** Leaves the ends of the axis empty, to show that trees predict a constant beyond their data. */
function curve(height: (x: number) => number, spread: number): Shape {
  return (_index, noise, random) => {
    const x = 1 + 8 * random();
    return [x, height(x) + spread * noise * normal(random)];
  };
}

function around(radius: number, angle: number): [number, number] {
  return [centre + radius * Math.cos(angle), centre + radius * Math.sin(angle)];
}

/** Classes take turns, so that each has its share of any run of rows. */
function classes(
  count: number,
  spread: number,
  place: (label: number, random: Random, turn: number) => [number, number],
): Shape {
  return (index, noise, random) => {
    const label = index % count;
    const position = place(label, random, Math.floor(index / count));
    return [...position.map((value) => value + spread * noise * normal(random)), label];
  };
}

const gentleSlope = curve((x) => 1 + 0.35 * x, 1);

const shapes = {
  wave: curve((x) => centre + 3 * Math.sin(x - 1), 2),
  steps: curve((x) => [2, 7, 4, 8][Math.floor((x - 1) / 2)], 2),
  outliers: (index, noise, random) => {
    const [x, y] = gentleSlope(index, noise, random);
    return [x, index % 8 === 3 ? 8.5 + 1.2 * random() : y];
  },
  xor: classes(2, 2, (label, random, turn) => {
    const [across, up] = turn % 2 === 0 ? [1, 1] : [-1, -1];
    const distance = (): number => 0.3 + 4.2 * random();
    return [centre + across * distance(), centre + (label === 0 ? up : -up) * distance()];
  }),
  circles: classes(2, 1.6, (label, random) =>
    around(label === 0 ? 3.2 + 1.2 * random() : 2.2 * Math.sqrt(random()), 2 * Math.PI * random()),
  ),
  spiral: classes(2, 0.8, (label, random) => {
    const along = Math.sqrt(random());
    return around(0.3 + 4.2 * along, Math.PI * (2.6 * along + label));
  }),
  blobs: classes(3, 1.8, (label, random) => {
    const [x, y] = around(2.6, Math.PI * (0.5 + (2 * label) / 3));
    return [x + 0.7 * normal(random), y + 0.7 * normal(random)];
  }),
} satisfies Record<string, Shape>;

/** Size, balcony and rent, chosen so that the first rounds can be worked by hand. */
const flats: Point[] = [
  [30, 0, 400],
  [40, 1, 600],
  [50, 0, 500],
  [60, 1, 700],
  [70, 0, 900],
  [80, 1, 1200],
  [90, 0, 1000],
  [100, 1, 1100],
];

export type SandboxId = keyof typeof shapes | 'flats';

/** Each point has its own random stream, so more points or more noise keep the picture recognisable. */
export function generatePoints(id: SandboxId, { noise, size, seed }: Scatter): Point[] {
  if (id === 'flats') return flats;
  const inSquare = (value: number): number => Math.round(100 * Math.min(side, Math.max(0, value))) / 100;
  return Array.from({ length: size }, (_, index) => shapes[id](index, noise, seededRandom(seed, index)).map(inSquare));
}
