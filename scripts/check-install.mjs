// Installs Boostlab outside the checkout, from a tarball and from a git URL, and tries each copy's command and library.
// The git URL gives the last commit. `node scripts/check-install.mjs tarball` tries only that route.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkLibrary } from './check-library.mjs';

const checkout = join(import.meta.dirname, '..');
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });

const sources = {
  tarball: (folder) =>
    join(folder, run(checkout, 'npm', 'pack', '--pack-destination', folder).trim().split('\n').at(-1)),
  git: () => `git+${pathToFileURL(checkout)}#${run(checkout, 'git', 'rev-parse', 'HEAD').trim()}`,
};

async function checkServing(command, folder) {
  const server = spawn(command, ['--port', '0', '--no-open'], { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    const [, script] = (await (await fetch(url)).text()).match(/<script[^>]* src="([^"]+)"/);
    for (const path of [script, 'datasets/claims.csv']) assert.equal((await fetch(new URL(path, url))).status, 200);
  } finally {
    server.kill();
  }
}

for (const route of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources)) {
  const folder = mkdtempSync(join(tmpdir(), 'boostlab-install-'));
  try {
    writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', sources[route](folder));
    const command = join(folder, 'node_modules', '.bin', 'boostlab');
    copyFileSync(join(checkout, 'public', 'datasets', 'penguins.csv'), join(folder, 'penguins.csv'));
    run(folder, command, 'train', 'penguins.csv', '--target', 'species', '--out', 'model.json');
    assert.match(run(folder, command, 'predict', 'model.json', 'penguins.csv'), /,prediction,probability_Adelie/);
    await checkServing(command, folder);
    const installed = readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'));
    assert.deepEqual(installed, ['boostlab']);
    await checkLibrary(folder);
    console.log(`Installed from ${route}: the command trains, predicts and serves; the library compiles and runs.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
