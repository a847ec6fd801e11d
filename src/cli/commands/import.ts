import type { Command } from 'commander';
import { saveModel } from '../../node';
import { fileSource, readModelFile } from '../files';
import { prepareOut } from '../outFile';
import { note, printNotices } from '../output';

async function run(
  path: string,
  { out, data, target }: { out: string; data?: string; target?: string },
): Promise<void> {
  const save = await prepareOut(out, path, ...(data === undefined ? [] : [data]));
  const model = await readModelFile(path, { data: data === undefined ? undefined : await fileSource(data), target });
  printNotices(model.notices);
  await save(saveModel(model));
  note(`Saved ${out}. Trees: ${model.rounds}; features: ${model.features.length}.`);
}

export function register(program: Command): void {
  program
    .command('import <saved>')
    .description('turn a model of XGBoost, LightGBM, CatBoost or Spark (a folder, or a zip of one) into a model file')
    .requiredOption('--out <model>', 'the model file to write')
    .option('--data <file>', 'its training data, which supplies the names that the model lacks')
    .option('--target <column>', 'with --data: the target (default: the column that the model predicts best)')
    .action(run);
}
