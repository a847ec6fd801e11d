import type { Command } from 'commander';
import { addReadFlags, type ReadFlags } from '../readOptions';

export function register(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how a data file is read')
    .argument('<file>', 'the data file')
    .option('--json', 'print JSON')
    .option('--target <column>', 'mark this column as the target, and warn of columns that leak it');
  addReadFlags(command).action(async (path: string, flags: ReadFlags & { json?: boolean; target?: string }) => {
    const { inspect } = await import('../inspection');
    await inspect(path, flags);
  });
}
