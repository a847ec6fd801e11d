import type { Dataset } from '../engine/data/features/types';
import type { Table } from '../engine/data/table/types';
import { writeModel } from '../engine/formats/boostlab/file';
import type { TrainedModel } from '../engine/model/types';
import { lossOf } from '../engine/recipes';
import { refitRequest, trainModel } from '../engine/training/train';
import type { TrainingRequest } from '../engine/training/types';
import { checkOutput, saveFile } from './files';
import { print, printNotices, withProgress } from './output';
import { installThreads } from './threads';
import type { TrainFlags } from './trainFlags';
import { readTrainRequest } from './trainRequest';

const count = (value: number): string => value.toLocaleString('en');

function describe({ model, data }: { model: TrainedModel; data: Dataset }): string[] {
  const { roundsInUse, classes, problem } = model;
  const { history } = model.training;
  const task = classes.length > 0 ? `${classes.length} classes` : 'regression';
  const parts = Object.entries({ training: 'train', validation: 'validation', test: 'test' } as const);
  const rows = parts.flatMap(([name, part]) =>
    data.split[part].length > 0 ? `${count(data.split[part].length)} ${name}` : [],
  );
  const loss = (name: string, losses: number[]): string[] =>
    losses.length > 0 ? [`${name} loss (${lossOf(model).label}): ${Number(losses[roundsInUse].toPrecision(6))}`] : [];
  return [
    `Target: ${problem.target} (${task})`,
    `Features: ${count(model.pipeline.features.length)}`,
    `Rows: ${rows.join(', ')}`,
    `Rounds in use: ${count(roundsInUse)} of ${count(model.rounds.length)}`,
    ...loss('Training', history.train),
    ...loss('Validation', history.validation),
  ];
}

function trainShown(
  label: string,
  table: Table,
  request: TrainingRequest,
): Promise<{ model: TrainedModel; data: Dataset }> {
  return withProgress(label, (onProgress) => trainModel(table, request, { onProgress }));
}

export async function trainAndSave(path: string, flags: TrainFlags & { out: string; refit?: boolean }): Promise<void> {
  await checkOutput(flags.out, path);
  installThreads();
  const { table, request } = await readTrainRequest(path, flags);
  const first = await trainShown('Training', table, request);
  const { validation, test } = first.data.split;
  const refits = flags.refit && validation.length + test.length > 0;
  const last = refits ? await trainShown('Refitting', table, refitRequest(first.model, request.threads)) : first;
  printNotices([...first.model.origin.notices, ...last.model.origin.notices]);
  await saveFile(flags.out, writeModel(last.model));
  const refitted = refits ? [`Refitted on all ${count(last.data.split.train.length)} rows`] : [];
  await print(`${[...describe(first), ...refitted, `Saved ${flags.out}`].join('\n')}\n`);
}
