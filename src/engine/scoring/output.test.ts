import { expect, test } from 'vitest';
import { tableOf, trainOn } from '../../../test/training';
import { readTable } from '../data/table/read';
import { bytesSource } from '../data/table/source';
import { trainModel } from '../training/train';
import { csvLines } from './csv';
import { csvOf, outputOf } from './output';
import { predictTable, summarisePredictions } from './predictions';

const source = bytesSource('new.csv', new TextEncoder().encode('key,kind\np,a\nq,b\nr,z\ns,a\nt,b\n'));
const table = await readTable(source, {});
const rows = Int32Array.of(1, 2, 3);

// One tree gives 2 for a and 8 for b, and a row of any other kind is skipped.
const { model } = await trainModel(tableOf({ kind: ['a', 'b'], y: [2, 8] }), {
  problem: { target: 'y', task: 'regression', features: ['kind'], categorical: [] },
  recipe: 'spark',
  settings: { rounds: 1, validation: 0, handleInvalid: 'skip' },
});

async function linesOf(model, layout, rows) {
  let text = '';
  const predictions = await predictTable(model, table, { rows });
  for await (const piece of csvOf(outputOf(model, { source, table }, predictions, layout))) text += piece;
  return text.trim().split('\n');
}

test.each([
  [{ columns: 'id', name: 'y' }, ['row,y', '2,8', '3,', '4,2']],
  [{ columns: 'id', name: ' ', idColumn: 'key' }, ['key,prediction', 'q,8', 'r,', 's,2']],
  [{ columns: 'all', name: 'kind', idColumn: 'key' }, ['key,kind,kind_2', 'q,b,8', 'r,z,', 's,a,2']],
])('some of the rows keep their own numbers, cells and answers under %j', async (layout, lines) => {
  expect(await linesOf(model, layout, rows)).toEqual(lines);
});

test('the summary of some of the rows leaves the skipped ones out', async () => {
  expect(summarisePredictions(await predictTable(model, table, { rows }))).toEqual({
    rows: 3,
    skipped: 1,
    counts: [],
    range: { low: 2, mean: 5, high: 8 },
  });
});

test.each([
  ['no', 1 / (1 + Math.exp(2))],
  ['yes', 1 / (1 + Math.exp(-2))],
])('the probability of %s can stand in place of the class', async (probabilityOf, chance) => {
  // From a start of 0, the Newton step of a pure leaf is 2.
  const cells = { kind: ['a', 'a', 'b', 'b'], y: ['no', 'no', 'yes', 'yes'] };
  const { model } = await trainOn(cells, { loss: 'logistic', rounds: 1, learningRate: 1, l2: 0 });
  const [header, line] = await linesOf(model, { columns: 'id', name: 'y', probabilityOf }, Int32Array.of(1));
  expect([header, ...line.split(',').map(Number)]).toEqual(['row,y', 2, expect.closeTo(chance, 6)]);
});

test.each([',', ';'])(
  'rows copied from a large file parted by %j are written as their cells would be',
  async (delimiter) => {
    const notes = [
      'plain',
      '=1+1',
      '-5',
      '-x',
      ' padded',
      'a,b',
      'say "hi"',
      'two\nlines',
      'Zoë',
      '',
      '@home',
      '-1.5e-07',
    ];
    const records = Array.from({ length: 6000 }, (_, row) => [`k${row}`, 'abz'[row % 3], notes[row % 23] ?? 'x']);
    // The third field has neither a name nor values, and so is no column.
    const lineOf = ([key, kind, note]) => [key, kind, '', `"${note.replaceAll('"', '""')}"`].join(delimiter);
    const text = [['key', 'kind', 'note'], ...records].map(lineOf).join('\r\n');
    const large = bytesSource('large.csv', new TextEncoder().encode(text));
    const file = { source: large, table: await readTable(large, {}) };
    const predictions = await predictTable(model, file.table);
    const answers = records.map(([, kind]) => ({ a: 2, b: 8, z: '' })[kind]);
    for (const [layout, cellsOf] of [
      [{ columns: 'all' }, (cells) => cells],
      [{ columns: 'id', idColumn: 'note' }, (cells) => [cells[2]]],
    ]) {
      const output = outputOf(model, file, predictions, { ...layout, name: 'y' });
      let written = '';
      for await (const piece of csvOf(output)) written += piece;
      expect(written).toBe(
        csvLines([output.header, ...records.map((cells, row) => [...cellsOf(cells), answers[row]])]),
      );
    }
    let copied = 0;
    for await (const _ of outputOf(model, file, predictions, { columns: 'all', name: 'y' }).records(
      {},
      () => copied++,
    ));
    expect(copied).toBeGreaterThan(records.length / 2);
  },
);
