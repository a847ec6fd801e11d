// Seeded tables of differing shapes, each with one known fault or none, for the checklist's tests and benchmark.
import { evaluate, type Notice, type NoticeCode, predict, type TrainOptions, train } from '../src/engine';
import { normal, type Random, seededRandom, shuffle } from '../src/engine/random';

type Row = Record<string, number | string | null>;

interface World {
  random: Random;
  size: number;
  classify: boolean;
  pick<Item>(...items: Item[]): Item;
  /** A new row. `signal` scales what its features say about `y`, and `effect` is added to that. */
  row(signal?: number, effect?: number): Row;
  rows(count?: number, signal?: number): Row[];
}

const cents = (value: number): number => Math.round(value * 100) / 100;

/** 400 to 2,000 rows, 4 to 14 number columns (normal, skewed or flat), up to 3 categories; a number or two classes. */
function worldOf(seed: number, task?: 'number' | 'class'): World {
  const random = seededRandom(seed, 15);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(random() * items.length)];
  const classify = task ? task === 'class' : seed % 2 === 0;
  const size = pick(400, 700, 1200, 2000);
  const shapes = [() => normal(random), () => Math.exp(normal(random) / 2) * 1.6 - 1.8, () => 3.4 * random() - 1.7];
  const draws = Array.from({ length: pick(4, 6, 9, 14) }, () => pick(...shapes));
  const levels = Array.from({ length: pick(0, 1, 3) }, () => pick(2, 5, 12));
  const cut = pick(0, 1, 2);
  const row = (signal = 1, effect = 0): Row => {
    const x = draws.map((draw) => draw());
    const codes = levels.map((count) => Math.floor(random() * count));
    const truth = x[0] + Math.abs(x[1]) - 0.8 + 0.5 * x[2] * x[3] + ((codes[0] ?? 0) % 2) / 2;
    const score = signal * truth + effect + 0.8 * normal(random);
    return {
      ...Object.fromEntries(x.map((value, at) => [`x${at}`, cents(50 + 10 * value)])),
      ...Object.fromEntries(codes.map((code, at) => [`c${at}`, `level ${code}`])),
      y: classify ? (score > 0.6 * cut ? 'yes' : 'no') : cents(100 + 15 * score),
    };
  };
  const rows = (count = size, signal = 1): Row[] => Array.from({ length: Math.round(count) }, () => row(signal));
  return { random, size, classify, pick, row, rows };
}

const learn = (rows: Row[], options: Partial<TrainOptions> = {}) => train(rows, { target: 'y', ...options });

async function noticesOf(rows: Row[], options?: Partial<TrainOptions>): Promise<readonly Notice[]> {
  return (await learn(rows, options)).notices;
}

function warns(notices: readonly Notice[], code: NoticeCode, ...names: string[]): boolean {
  return notices.some(
    (notice) => notice.code === code && notice.level === 'warning' && names.every((name) => notice.text.includes(name)),
  );
}

/** Several rows for each of some originals, shuffled. */
function repeated(world: World, copy: (original: Row, index: number) => Row): Row[] {
  const times = world.pick(2, 3, 5, 8);
  const originals = world.rows(world.size / times, world.pick(0, 0.5, 1));
  const rows = originals.flatMap((original, index) => Array.from({ length: times }, () => copy(original, index)));
  return shuffle(rows, world.random);
}

async function drifts(seed: number, change: (value: number, random: Random) => number | null): Promise<boolean> {
  const world = worldOf(seed);
  const model = await learn(world.rows());
  const later = world.rows(world.pick(200, 500)).map((row) => ({ ...row, x0: change(Number(row.x0), world.random) }));
  return warns((await predict(model, later)).notices, 'drift', '"x0"');
}

/** Each plants one fault, and says whether the right warning came, naming the right columns. */
export const planted: Record<string, (seed: number) => Promise<boolean>> = {
  async 'repeated id'(seed) {
    const world = worldOf(seed);
    const name = world.pick('customer_id', 'patient', 'holder', 'ref');
    const asText = world.pick(true, false);
    const rows = repeated(world, (original, index) => {
      const { x1, x3 } = world.row();
      return { [name]: asText ? `K${index}` : 1000 + ((index * 7919) % 10_007), ...original, x1, x3 };
    });
    const notices = await noticesOf(rows);
    // Any column that tells the groups apart will do where the id's name says nothing.
    return ['holder', 'ref'].includes(name) && !asText
      ? warns(notices, 'repeatedId')
      : warns(notices, 'repeatedId', name);
  },
  async 'near copies'(seed) {
    const world = worldOf(seed);
    const jitter = world.pick(0.03, 0.1, 0.3);
    const shaken = ([name, cell]: [string, Row[string]]) =>
      [name, name[0] === 'x' ? cents(Number(cell) + jitter * normal(world.random)) : cell] as const;
    const rows = repeated(world, (original) => Object.fromEntries(Object.entries(original).map(shaken)));
    return warns(await noticesOf(rows), 'nearCopies');
  },
  async 'exact copies, under the Spark split'(seed) {
    const rows = repeated(worldOf(seed), (original) => original);
    const notices = await noticesOf(rows, { recipe: 'spark' });
    return warns(notices, 'nearCopies');
  },
  async 'one column leaks'(seed) {
    const { rows, classify, random } = worldOf(seed);
    const after = ({ y }: Row): string | number =>
      classify ? (random() < 0.005 !== (y === 'yes') ? 'closed' : 'open') : cents(1.2 * Number(y) + normal(random));
    return warns(await noticesOf(rows().map((row) => ({ after: after(row), ...row }))), 'targetLeak', '"after"');
  },
  async 'target is a sum or a difference'(seed) {
    const { rows, pick, random } = worldOf(seed, 'number');
    const [sign, third] = [pick(1, -1), pick(0, 1)];
    const table = rows().map((row) => {
      const [a, c] = [cents(100 * random()), cents(40 * random())];
      return { a, b: Math.round(Number(row.y) - sign * a - third * c), c, ...row };
    });
    return warns(await noticesOf(table), 'targetLeak', '"a"', '"b"');
  },
  async 'target is a product or a ratio'(seed) {
    const { rows, pick, random } = worldOf(seed, 'number');
    const power = pick(1, -1);
    const table = rows().map((row) => {
      const a = cents(1 + 2 * random());
      return { a, b: cents(Number(row.y) * a ** power), ...row };
    });
    return warns(await noticesOf(table), 'targetLeak', '"a"', '"b"');
  },
  async 'class compares two columns'(seed) {
    const { rows, random } = worldOf(seed, 'class');
    const table = rows().map((row) => {
      const due = Math.round(300 * random());
      return { due, paid: due + (row.y === 'yes' ? 1 : -1) * Math.ceil(30 * random()), ...row };
    });
    return warns(await noticesOf(table), 'targetLeak', '"due"', '"paid"');
  },
  async overfitting(seed) {
    const { rows, size, pick } = worldOf(seed);
    const settings = { patience: 0, rounds: 100, learningRate: pick(0.5, 0.8), maxDepth: pick(4, 6) };
    return warns(await noticesOf(rows(size, 0.5), { settings }), 'overfitting');
  },
  async 'round limit'(seed) {
    const { rows, pick } = worldOf(seed);
    return warns(await noticesOf(rows(), { settings: { rounds: pick(10, 20, 30) } }), 'roundLimit');
  },
  async 'wild target'(seed) {
    const { rows, pick, random } = worldOf(seed, 'number');
    const table = rows();
    const at = Math.floor(random() * table.length);
    table[at].y = pick(999_999, -9999, cents(100 * Number(table[at].y)));
    return warns(await noticesOf(table), 'wildTarget', `${table[at].y} in row ${(at + 1).toLocaleString('en')}`);
  },
  async 'sentinel in a feature'(seed) {
    const { rows, pick, random } = worldOf(seed);
    const [name, code, share] = [pick('x0', 'x3'), pick(-200, -999, -99, 9999, 999_999), pick(0.01, 0.05, 0.3)];
    const table = rows().map((row) => (random() < share ? { ...row, [name]: code } : row));
    return warns(await noticesOf(table), 'sentinelValue', `"${name}" is ${code}`);
  },
  async 'test file overlaps'(seed) {
    const { rows, pick } = worldOf(seed);
    const table = rows();
    const tested = [...table.slice(0, pick(15, 60, 200)), ...rows(200)];
    return warns((await evaluate(await learn(table), tested)).notices, 'testOverlapsTraining');
  },
  'drift: another unit': (seed) => drifts(seed, (value) => value * 2.2),
  'drift: a shift of one deviation': (seed) => drifts(seed, (value) => value + 10),
  'drift: a quarter blank': (seed) => drifts(seed, (value, random) => (random() < 0.25 ? null : value)),
};

/** The warnings on a sound table, and on fresh rows of the same kind. */
export async function soundWarnings(seed: number): Promise<Notice[]> {
  const { rows, pick } = worldOf(seed);
  const model = await learn(rows());
  const { notices } = await evaluate(model, rows(pick(200, 500)));
  return [...model.notices, ...notices].filter(({ level }) => level === 'warning');
}

/** Whether "better than the baseline" is claimed for a target that is pure noise. */
export async function claimsOnNoise(seed: number): Promise<boolean> {
  const { rows, pick } = worldOf(seed);
  const { report } = await learn(rows(pick(200, 400, 1000), 0));
  return report.checklist.some(({ name, status }) => name === 'baseline' && status === 'passed');
}
