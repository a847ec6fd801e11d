// Writes the library's declarations: those that index.d.ts reaches, with the file endings that NodeNext resolution needs.
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const published = 'dist/library/types';
const emitted = mkdtempSync(join(tmpdir(), 'boostlab-types-'));
const reached = new Set(['index']);

function publish(module) {
  const text = readFileSync(join(emitted, `${module}.d.ts`), 'utf8').replace(
    /(?<=\bfrom |\bimport\()(['"])([^'"\n]+)\1/g,
    (_, quote, specifier) => {
      if (!specifier.startsWith('.')) throw new Error(`${module} puts ${specifier} in the library's public types.`);
      const isFile = existsSync(join(emitted, dirname(module), `${specifier}.d.ts`));
      const file = isFile ? specifier : `${specifier}/index`;
      reached.add(join(dirname(module), file));
      return `${quote}${file}.js${quote}`;
    },
  );
  mkdirSync(join(published, dirname(module)), { recursive: true });
  writeFileSync(join(published, `${module}.d.ts`), text);
}

try {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json', '--outDir', emitted];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  for (const module of reached) publish(module);
  // This merges with the DOM's or Node's own, and stands in where a project has neither.
  appendFileSync(join(published, 'index.d.ts'), 'declare global {\n    interface AbortSignal {}\n}\n');
} finally {
  rmSync(emitted, { recursive: true, force: true });
}
