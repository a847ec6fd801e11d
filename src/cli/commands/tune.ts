import type { Command } from 'commander';
import { collect, wholeNumber } from '../readOptions';
import { addTrainFlags } from '../trainFlags';

export function register(program: Command): void {
  const command = program
    .command('tune')
    .description('cross-validate a grid or a random search, and print the results as CSV, best first')
    .argument('<file>', 'the table to learn from')
    .option('--grid <name=a,b,c>', 'a setting and the values to try; may be repeated', collect)
    .option('--random <n>', "draw n settings from each list's range, in place of the whole grid", wholeNumber(1))
    .option('--folds <k>', '2 to 10, or 1 for one split', wholeNumber(1), 5)
    .option('--metric <name>', 'what to optimise (default: rmse, or logLoss for classes)')
    .option('--out <model>', 'train with the best settings and save that model');
  addTrainFlags(command).action(async (path, flags) => (await import('../tuning')).tune(path, flags));
}
