import type { Command } from 'commander';
import { addTrainFlags, type TrainFlags } from '../trainFlags';

export function register(program: Command): void {
  const command = program
    .command('train')
    .description('train a model on a data file and save it')
    .argument('<file>', 'the data file')
    .requiredOption('--out <model>', 'the model file to write')
    .option('--refit', 'train again on all rows, for the chosen number of rounds');
  addTrainFlags(command).action(async (path: string, flags: TrainFlags & { out: string; refit?: boolean }) => {
    const { trainAndSave } = await import('../training');
    await trainAndSave(path, flags);
  });
}
