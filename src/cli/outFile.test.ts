import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boostlab, cliPath, scratchFolder } from '../../test/cli';
import { prepareOut } from './outFile';

const root = scratchFolder();
const text = (path) => fs.readFileSync(path, 'utf8');
const save = async (path, content) => (await prepareOut(path))(content);

/** A new folder, as a function from names to paths. */
function folder() {
  const path = fs.mkdtempSync(join(root, 'out-'));
  return (name = '') => join(path, name);
}

describe.skipIf(process.platform === 'win32')('--out', () => {
  test.each([0o600, 0o664, 0o755])('keeps mode %d, and replaces the file in one step', async (mode) => {
    const at = folder();
    fs.writeFileSync(at('model'), 'old');
    fs.chmodSync(at('model'), mode);
    const reader = fs.openSync(at('model'));
    await save(at('model'), 'new');
    expect([text(at('model')), text(reader), fs.statSync(at('model')).mode & 0o777]).toEqual(['new', 'old', mode]);
    expect(fs.readdirSync(at())).toEqual(['model']);
    fs.closeSync(reader);
  });

  test('gives a new file the usual mode', async () => {
    const at = folder();
    fs.writeFileSync(at('usual'), '');
    await save(at('model'), 'new');
    expect(fs.statSync(at('model')).mode).toBe(fs.statSync(at('usual')).mode);
  });

  test.each([true, false])('writes through a chain of links (target exists: %s)', async (exists) => {
    const at = folder();
    fs.mkdirSync(at('deep/inner'), { recursive: true });
    if (exists) fs.writeFileSync(at('deep/model'), 'old');
    fs.symlinkSync('deep/inner', at('short'));
    fs.symlinkSync('short/../model', at('second'));
    fs.symlinkSync(at('second'), at('first'));
    await save(at('first'), 'new');
    expect(text(at('deep/model'))).toBe('new');
    expect(['first', 'second'].map((name) => fs.lstatSync(at(name)).isSymbolicLink())).toEqual([true, true]);
  });

  test('leaves the old file and no draft when the write fails', async () => {
    const at = folder();
    fs.writeFileSync(at('model'), 'old');
    async function* failing() {
      yield 'half';
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    }
    await expect(save(at('model'), failing())).rejects.toThrow(/disk is full/);
    expect([text(at('model')), fs.readdirSync(at())]).toEqual(['old', ['model']]);
  });

  test('writes into a named pipe', async () => {
    const pipe = folder()('pipe');
    execFileSync('mkfifo', [pipe]);
    const [received] = await Promise.all([readFile(pipe, 'utf8'), save(pipe, 'new')]);
    expect([received, fs.statSync(pipe).isFIFO()]).toEqual(['new', true]);
  });

  test('refuses an input under any name, and a path that cannot be written', async () => {
    const at = folder();
    fs.writeFileSync(at('data'), 'rows');
    fs.symlinkSync('data', at('soft'));
    fs.linkSync(at('data'), at('hard'));
    fs.symlinkSync('loop', at('loop'));
    fs.symlinkSync('absent/model', at('dangling'));
    for (const name of ['data', 'soft', 'hard'])
      await expect(prepareOut(at(name), at('data'))).rejects.toMatchObject({ code: 'outputIsInput' });
    for (const name of ['', 'new/', 'absent/model', 'data/model', 'loop', 'dangling'])
      await expect(prepareOut(at(name))).rejects.toMatchObject({ code: 'fileAccess' });
  });

  test('writes to standard output, whether that is a pipe or a file that is appended to', () => {
    const at = folder();
    fs.writeFileSync(at('data'), 'x,y\n1.5,2\n2.5,4\n3.5,7\n');
    fs.writeFileSync(at('log'), 'earlier\n');
    fs.symlinkSync('/dev/stdout', at('stdout'));
    const args = ['train', at('data'), '--target', 'y', '--set', 'rounds=1', '--out', at('stdout')];
    const { stdout } = boostlab(...args);
    expect(stdout).toMatch(/^\{"format":"boostlab-model".*\nSaved /s);
    const log = fs.openSync(at('log'), 'a');
    spawnSync(process.execPath, [cliPath, ...args], { stdio: ['ignore', log, 'ignore'] });
    fs.closeSync(log);
    expect(text(at('log'))).toBe(`earlier\n${stdout}`);
  });
});

test.each(['train --target y', 'tune --target y', 'import', 'export --format onnx'])(
  '%s checks --out before it opens its input',
  (command) => {
    const at = folder();
    const { stderr } = boostlab(...command.split(' '), at('no-input'), '--out', at('absent/model'));
    expect(stderr).toMatch(/^boostlab: Cannot write/);
  },
);
