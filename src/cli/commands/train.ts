import type { Command } from 'commander';
import { saveModel, type TrainedModel, train } from '../../node';
import { checklistLines } from '../checklist';
import { readForLearning } from '../learning';
import { prepareOut } from '../outFile';
import { print, printNotice, withProgress } from '../output';
import { addTrainFlags, type TrainFlags } from '../trainFlags';

const count = (value: number): string => value.toLocaleString('en');

function describe({ target, classes, report }: TrainedModel): string[] {
  const { rows, loss, refitRows } = report;
  const parts = Object.entries(rows).flatMap(([name, size]) => (size > 0 ? `${count(size)} ${name}` : []));
  const lossLine = (name: string, value: number | undefined): string[] =>
    value === undefined ? [] : [`${name} loss (${loss.label}): ${Number(value.toPrecision(6))}`];
  return [
    `Target: ${target} (${classes.length > 0 ? `${classes.length} classes` : 'regression'})`,
    `Features: ${count(report.features)}`,
    `Rows: ${parts.join(', ')}`,
    report.members
      ? `Models averaged: ${report.members}, with ${count(report.rounds)} rounds in all`
      : `Rounds in use: ${count(report.roundsInUse)} of ${count(report.rounds)}`,
    ...lossLine('Training', loss.training),
    ...lossLine('Validation', loss.validation),
    ...(refitRows === undefined ? [] : [`Refitted on all ${count(refitRows)} rows`]),
    ...checklistLines(report.checklist),
  ];
}

async function run(path: string, flags: TrainFlags & { out: string; refit?: boolean; folds?: string }): Promise<void> {
  const { out, refit, threads, folds } = flags;
  const save = await prepareOut(out, path);
  const set = folds === undefined ? flags.set : [`folds=${folds}`, ...(flags.set ?? [])];
  const { table, options } = await readForLearning(path, { ...flags, set });
  const model = await withProgress((onProgress) =>
    train(table, { ...options, refit, threads, onProgress, onNotice: printNotice }),
  );
  await save(saveModel(model));
  await print(`${[...describe(model), `Saved ${out}`].join('\n')}\n`);
}

export function register(program: Command): void {
  const command = program
    .command('train')
    .description('train a model on a data file and save it')
    .argument('<file>', 'the data file')
    .requiredOption('--out <model>', 'the model file to write')
    .option('--folds <k>', 'for the best accuracy, average models that each hold out one of k folds; 5 suits most')
    .option('--refit', 'train again on all rows, for the chosen number of rounds');
  addTrainFlags(command).action(run);
}
