import type { Command } from 'commander';
import { saveModel } from '../../node';
import { readModelFile } from '../files';
import { prepareOut } from '../outFile';
import { note, printNotices } from '../output';

async function run(path: string, { out }: { out: string }): Promise<void> {
  const save = await prepareOut(out, path);
  const model = await readModelFile(path);
  printNotices(model.notices);
  await save(saveModel(model));
  note(`Saved ${out}. Trees: ${model.rounds}; features: ${model.features.length}.`);
}

export function register(program: Command): void {
  program
    .command('import <saved>')
    .description('turn a saved Spark model (a folder, or a zip of one) into a model file')
    .requiredOption('--out <model>', 'the model file to write')
    .action(run);
}
