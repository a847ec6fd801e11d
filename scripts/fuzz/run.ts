// Changes our fixtures at random, and checks that each result opens or is refused, within a cap on time and memory.
//   npx tsx scripts/fuzz/run.ts [INPUTS_PER_PARSER] [FIRST_SEED] [PARSER...]
import { fork } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parsers } from './parsers';
import type { Report } from './trials';

/** Far more than any input needs, so that only a hang reaches it. */
const MOST_SECONDS = 40;
const HEAP_MEGABYTES = 700;

type Trial = Extract<Report, { kind: 'start' }>;

const [count = '200', first = '1', ...named] = process.argv.slice(2);
const names = named.length > 0 ? named : Object.keys(parsers);
const waiting = names.flatMap((name) => Array.from({ length: Number(count) }, (_, at) => [name, Number(first) + at]));
const tally = Object.fromEntries(names.map((name) => [name, { opened: 0, refused: 0, fault: 0 }]));
let folder: string | undefined;

function record({ parser, seed, input }: Trial, report: Exclude<Report, Trial>): void {
  tally[parser][report.kind]++;
  if (report.kind !== 'fault') return;
  folder ??= mkdtempSync(join(tmpdir(), 'boostlab-fuzz-'));
  const path = join(folder, `${parser}-${seed}`);
  writeFileSync(path, input);
  console.log(`${path}: ${report.cause}`);
  process.exitCode = 1;
}

/** Runs the waiting trials until they end or one brings the process down. */
function runSome(): Promise<void> {
  const child = fork(fileURLToPath(new URL('trials.ts', import.meta.url)), {
    execArgv: ['--import', 'tsx', `--max-old-space-size=${HEAP_MEGABYTES}`],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let current: Trial | undefined;
  let errors = '';
  const watchdog = setTimeout(() => child.kill('SIGKILL'), 1000 * MOST_SECONDS);
  child.stderr?.on('data', (text) => {
    errors += text;
  });
  child.on('message', (report: Report) => {
    watchdog.refresh();
    if (report.kind === 'start') waiting.shift();
    else if (current) record(current, report);
    current = report.kind === 'start' ? report : undefined;
  });
  child.send(waiting);
  return new Promise((resolve, reject) => {
    child.on('close', (code, signal) => {
      clearTimeout(watchdog);
      const cause =
        signal === 'SIGKILL'
          ? `It took over ${MOST_SECONDS} s.`
          : (/^.*error.*/im.exec(errors)?.[0] ?? 'The process ended.');
      if (current) record(current, { kind: 'fault', cause });
      else if (code !== 0) reject(new Error(`The fuzzer itself failed: ${errors || cause}`));
      resolve();
    });
  });
}

while (waiting.length > 0) await runSome();
for (const [name, { opened, refused, fault }] of Object.entries(tally))
  console.log(`${name}: ${opened} opened, ${refused} refused, ${fault} faults`);
