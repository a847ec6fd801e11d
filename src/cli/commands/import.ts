import type { Command } from 'commander';
import { readModelFile, refuseOverwrite, saveFile } from '../files';
import { note, printNotices } from '../output';

async function run(path: string, { out }: { out: string }): Promise<void> {
  await refuseOverwrite(out, path);
  const { writeModel } = await import('../../engine/formats/boostlab/file');
  const model = await readModelFile(path);
  printNotices(model.origin.notices);
  await saveFile(out, writeModel(model));
  note(`Saved ${out}. Trees: ${model.rounds.length}; features: ${model.pipeline.features.length}.`);
}

export function register(program: Command): void {
  program
    .command('import <saved>')
    .description('turn a saved Spark model (a folder, or a zip of one) into a model file')
    .requiredOption('--out <model>', 'the model file to write')
    .action(run);
}
