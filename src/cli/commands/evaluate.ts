import type { Command } from 'commander';
import { evaluate } from '../../node';
import { checklistLines } from '../checklist';
import { fileSource, readModelFile } from '../files';
import { print, printNotices } from '../output';
import { addReadFlags, type ReadFlags, readOptionsFrom } from '../readOptions';

async function run(modelPath: string, path: string, flags: ReadFlags & { json?: boolean }): Promise<void> {
  const model = await readModelFile(modelPath);
  const { rows, metrics, notices, checklist } = await evaluate(model, await fileSource(path), {
    read: readOptionsFrom(flags),
  });
  printNotices(notices);
  const scores = Object.entries(metrics).map(
    ([name, value]) => `${name}: ${Number.isNaN(value) ? 'n/a' : Number(value.toPrecision(6))}`,
  );
  const text = flags.json
    ? JSON.stringify({ rows, metrics, notices: notices.map((notice) => notice.text), checklist }, null, 2)
    : [`Rows: ${rows.toLocaleString('en')}`, ...scores, ...checklistLines(checklist)].join('\n');
  await print(`${text}\n`);
}

export function register(program: Command): void {
  const command = program
    .command('evaluate')
    .description('score a model on a file whose target is known, and go through the checklist')
    .argument('<model>', 'a model file')
    .argument('<file>', "a table with the model's features and target")
    .option('--json', 'print rows, metrics, notices and the checklist as JSON');
  addReadFlags(command).action(run);
}
