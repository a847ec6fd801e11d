// Installs the dependencies unless they already match the lock file.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// `npm install --global` and `npm pack --dry-run` hand their flags down to the `prepare` script, so each is undone here.
const flags = '--include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false --prefix .';

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  execSync(`npm ci ${flags}`, { stdio: ['ignore', 2, 2] });
}
