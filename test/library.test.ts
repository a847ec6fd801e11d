// These run the built package, so `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { boostlab, scratchFolder } from './cli';
import { samplePath } from './shared';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const folder = scratchFolder();
mkdirSync(join(folder, 'node_modules'));
symlinkSync(checkout, join(folder, 'node_modules', 'boostlab'), 'junction');
copyFileSync(samplePath('credit.csv'), join(folder, 'credit.csv'));

function run(script) {
  writeFileSync(join(folder, 'script.mjs'), script);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['script.mjs'], { cwd: folder, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout.trimEnd().split('\n');
}

function examplesIn(page) {
  const blocks = readFileSync(join(checkout, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms);
  return Array.from(blocks, ([, code]) => code).join('\n');
}

test("the manual's examples print what it says, and save the command's model", () => {
  const script = examplesIn('docs/library.md');
  const promised = Array.from(script.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => line);
  expect(promised.length).toBe(script.split('console.log').length - 1);
  expect(run(script)).toEqual(promised);

  const out = join(folder, 'command.json');
  boostlab('train', samplePath('credit.csv'), '--target', 'Status', '--set', 'maxDepth=4', '--out', out);
  const [ours, commands] = [join(folder, 'model.json'), out].map(
    (path) => JSON.parse(readFileSync(path, 'utf8')).model,
  );
  expect(ours.rounds.length).toBeGreaterThan(10);
  expect(ours.rounds).toEqual(commands.rounds);
});

test("the README's example runs", () => {
  const lines = run(`
    const bytes = ['Calls,Churn', ...Array.from({ length: 400 }, (_, row) => row % 2 ? '9.5,Yes' : '1.5,No')].join('\\n');
    ${examplesIn('README.md')}
    console.log(prediction.length, prediction.slice(0, 2).join());`);
  expect(lines).toEqual(['400 No,Yes']);
});

test('the readers that load on demand work in Node, although their browser builds are bundled', async () => {
  const sizes = [1.5, 2.5, 4];
  const files = {
    'a.gz': gzipSync(`size\n${sizes.join('\n')}\n`),
    'a.csv': iconv.encode('size,town\n1.5,Zürich\n2.5,Genève\n4,Málaga\n', 'windows-1252'),
    'a.parquet': new Uint8Array(parquetWriteBuffer({ columnData: [{ name: 'size', data: sizes, type: 'DOUBLE' }] })),
    'a.xlsx': await writeWorkbook([['size'], ...sizes.map((size) => [size])]).toBuffer(),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const sums = run(`
    import { readFileSync } from 'node:fs';
    import { inspect } from 'boostlab';
    for (const name of ${JSON.stringify(Object.keys(files))}) console.log((await inspect(readFileSync(name))).columns[0].sum);`);
  expect(sums).toEqual(['8', '8', '8', '8']);
});
