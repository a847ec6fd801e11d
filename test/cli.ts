import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const cliPath = fileURLToPath(new URL('../dist/cli/boostlab.js', import.meta.url));

/** Runs the built command, so `npm run build` comes first. */
export function boostlab(...args: string[]): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(process.execPath, [cliPath, ...args], { encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** A folder that goes away with the test process. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'boostlab-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
