import { expect, test, vi } from 'vitest';
import { installThreads } from '../../../../node/threads';
import { Helpers } from '../../../kernels/threads';
import { seededRandom } from '../../../random';
import { csvLines } from '../../../scoring/csv';
import { readTable } from '../read';
import { bytesSource } from '../source';
import { PlainScanner } from './plainRows';
import { ScanMemory } from './scanMemory';

installThreads();

const encoder = new TextEncoder();
const picker = (random) => (items) => items[Math.floor(random() * items.length)];

/** Gives `use` the rows of a text whose lines are all plain. */
function scan(lines: string[], width: number, use) {
  const scanner = new PlainScanner(ScanMemory.open(1), 124, width);
  const [block] = scanner.blocks;
  block.load(encoder.encode(`${lines.join('\n')}\n`));
  for (let [at, row] = [0, 0]; row < lines.length; ) {
    const { rows, length } = block.rowsAt(at, row, 1);
    use(rows, row);
    [at, row] = [at + length, row + rows.count];
  }
  scanner.close();
}

test('the kernel reads a number to the bit as Number does, or leaves it', () => {
  const random = seededRandom(3);
  const digits = (most: number) =>
    Array.from({ length: Math.floor(random() * most) }, () => Math.floor(random() * 10)).join('');
  /** The first 16 to 19 digits of the point midway between two doubles. */
  const nearTie = () => {
    const midway = (2n * BigInt(Math.floor(2 ** 52 * (1 + random()))) + 1n) * 5n ** 53n;
    return `1.${String(midway + BigInt(random() < 0.5) * 10n ** 35n).slice(1, 16 + Math.floor(4 * random()))}`;
  };
  const spellings = [
    () => String((random() - 0.5) * 10 ** Math.floor(random() * 16 - 4)),
    () => (random() * 1000).toFixed(Math.floor(random() * 12)),
    () => (2 * random() - 1).toExponential(Math.floor(random() * 19)).replace(/-(\d)$/, '-0$1'),
    nearTie,
    // Exact ties, which round to the even neighbour.
    () => `${2 ** 49 + Math.floor(1e9 * random())}.${picker(random)(['0625', '1875', '3125', '125'])}`,
    () => `${digits(18)}.${digits(24)}`,
    () => `${digits(4)}.${digits(18)}e${picker(random)('+-')}${digits(3)}`,
    () => Array.from({ length: 1 + random() * 20 }, () => picker(random)('0123456789012345.-e+ x')).join(''),
  ];
  for (const [kind, spell] of spellings.entries()) {
    const cells = Array.from({ length: 8000 }, spell);
    const values = new Float64Array(cells.length);
    let unread = 0;
    scan(cells, 1, (rows, first) => {
      unread += rows.readNumbers(0, '.', values, first).unread;
    });
    expect(cells.filter((cell, row) => !Number.isNaN(values[row]) && !Object.is(values[row], Number(cell)))).toEqual(
      [],
    );
    expect(unread).toBe(values.filter(Number.isNaN).length);
    if (kind < 4) expect(unread).toBeLessThan(80);
  }
});

test('the kernel writes a row as csvLines does, or leaves it', () => {
  const random = seededRandom(5);
  const pick = picker(random);
  const parts = [
    ..."0123456789-- ..,e+=@\t'aZé日€\u00a0\u1680\u2003\u2028\u205f\u3000\ufeff\v",
    '1234567890123',
    'e-07',
  ];
  const odd = () => Array.from({ length: random() * 6 }, () => pick(parts)).join('');
  const usual = () =>
    pick([String(random() - 0.5), '', '-1,5', '-2.5e-07', ' padded', 'a, b', '日本語', 'x'.repeat(40)]);
  for (const [spell, leastShare] of [
    [odd, 0.3],
    [usual, 1],
  ] as const) {
    const records = Array.from({ length: 12_000 }, () => [spell(), 'left out', spell()]);
    const lines = records.map((cells) => cells.map((cell) => (random() < 0.2 ? `"${cell}"` : cell)).join('|'));
    const written = [];
    scan(lines, 3, (rows) => written.push(...rows.asCsv([0, 2])));
    const differs = ([first, , last], row) =>
      written[row] !== undefined && `${written[row]}\n` !== csvLines([[first, last]]);
    expect(records.filter(differs)).toEqual([]);
    expect(written.filter((line) => line !== undefined).length).toBeGreaterThanOrEqual(leastShare * records.length);
  }
});

/** About 10 blocks, with every kind of line that is not a plain row, and quoted cells that run over a block's end. */
function messyText(seed: number): string {
  const random = seededRandom(seed);
  const pick = picker(random);
  const notes = ['a', 'b', 'Zoë'].map((word) => word.repeat(600));
  const row = (late: boolean) => [
    pick([String(Math.floor(1000 * random())), `"${random().toFixed(3)}"`, '', 'NA']),
    String(random() - 0.5),
    // These two prove late that they were read wrongly, and are read again.
    late ? `${Math.floor(100 * random())},25` : `1,${100 + Math.floor(900 * random())}`,
    late ? pick(['x', 'y', 'z', 'w']) : pick('123'),
    pick(notes),
  ];
  const oddLines = [
    () => '',
    () => 'first|second|third|fourth|note',
    () => '1|2',
    () => '||||',
    () => `${row(false).join('|')}|`,
    () => `${row(false).join('|')}|extra`,
    () => '1|2|3|1|say "hi"',
    () => '1|2|3|1|"say ""hi"""',
    () => `1|2|3|1|"${Array.from({ length: 40 }, () => row(false).join('|').replaceAll('"', '')).join('\n')}"`,
  ];
  const lines = Array.from({ length: 6500 }, (_, at) =>
    at > 700 && random() < 0.15 ? pick(oddLines)() : row(at > 5000).join('|'),
  );
  const ends = ['\n', '\n', '\r\n', '\r'];
  return ['first|second|third|fourth|note', ...lines, '1|2|3|1|"never closed', '4|5|6|2|b']
    .map((line) => line + pick(ends))
    .join('');
}

/** A source that claims to be large enough for threads. */
function largeSource(text: string) {
  return { ...bytesSource('data.csv', encoder.encode(text)), size: 20e6 };
}

const asText = (table) => JSON.stringify(table, (_, value) => (ArrayBuffer.isView(value) ? value.join() : value));

test('any number of threads reads a messy file as PapaParse alone does', async () => {
  const posts = vi.spyOn(Helpers.prototype, 'post');
  const text = messyText(1);
  // The kernels do not take this delimiter.
  const twin = await readTable(largeSource(text.replaceAll('|', '!')), { delimiter: '!' });
  expect(twin.notices.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['strayQuote', 'raggedRows', 'repeatedHeader', 'decimalComma']),
  );
  const expected = asText(twin).replaceAll('!', '|');
  for (const threads of [1, 2, 3]) {
    posts.mockClear();
    const table = await readTable(largeSource(text), { delimiter: '|' }, { threads });
    expect(asText(table) === expected).toBe(true);
    expect(posts.mock.calls.length > 2).toBe(threads > 1);
  }
});

test('a block with more cells than one scan holds is read whole, on any number of threads', async () => {
  const rowCount = 600_000;
  const text = `a,b\n${'0,1\n1,0\n2,7\n'.repeat(rowCount / 3)}`;
  for (const threads of [1, 2]) {
    const { columns } = await readTable(largeSource(text), {}, { threads });
    expect(columns[1].values).toHaveLength(rowCount);
    expect(columns[1].values.every((value, row) => value === [1, 0, 7][row % 3])).toBe(true);
  }
});

test('a reading that is cancelled or refused leaves the threads fit for the next, and two may run at once', async () => {
  const lines = (label: string) => `x,label\n${`1.5,${label.repeat(100)}\n`.repeat(60_000)}`;
  const read = (text: string, progress = {}) => readTable(largeSource(text), {}, { threads: 2, ...progress });
  const stop = new AbortController();
  const onProgress = (share) => share > 0.1 && stop.abort(new Error('stopped'));
  await expect(read(lines('c'), { signal: stop.signal, onProgress })).rejects.toThrow('stopped');
  await expect(read(lines('d') + 'z'.repeat(17 << 20))).rejects.toMatchObject({ code: 'lineTooLong' });
  const tables = await Promise.all([read(lines('a')), read(lines('b'))]);
  expect(tables.map(({ rowCount, columns }) => [rowCount, columns[1].levels])).toEqual(
    ['a', 'b'].map((label) => [60_000, [label.repeat(100)]]),
  );
});
