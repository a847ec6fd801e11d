import type { Command } from 'commander';
import { inspect } from '../../node';
import { fileSource } from '../files';
import { print, printNotices } from '../output';
import { addReadFlags, type ReadFlags, readOptionsFrom } from '../readOptions';

async function run(path: string, flags: ReadFlags & { json?: boolean; target?: string }): Promise<void> {
  const options = { target: flags.target, read: readOptionsFrom(flags) };
  const { rows, columns, notices, reading, text } = await inspect(await fileSource(path), options);
  if (!flags.json) {
    await print(text);
    printNotices(notices);
    return;
  }
  const report = {
    rows,
    columns,
    notices: notices.map((notice) => notice.text),
    noticeDetails: notices,
    reading: { ...reading, columnTypes: flags.type },
  };
  await print(`${JSON.stringify(report, null, 2)}\n`);
}

export function register(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how a data file is read')
    .argument('<file>', 'the data file')
    .option('--json', 'print JSON')
    .option('--target <column>', 'mark this column as the target, and warn of columns that leak it');
  addReadFlags(command).action(run);
}
