import { neededColumns } from '../data/features/needs';
import { readBytes } from '../data/table/source';
import { writeModel } from '../formats/boostlab/file';
import { exportFormats, openModel, exportModel as writeAs } from '../formats/formats';
import { sqlDialects } from '../formats/types';
import { type Notice, Refusal } from '../messages';
import type { Model as ModelData } from '../model/types';
import { contentSource } from './content';
import { models } from './handles';
import { checkOptions, dataRules, flag, oneOf, text } from './options';
import type { Exported, ExportOptions, Folder, LoadOptions, Model, ModelSource } from './types';

export function modelHandle<More extends { notices: Notice[] }>(model: ModelData, more: More): Model & More {
  const { problem, classes, pipeline, rounds, roundsInUse } = model;
  const facts = {
    target: problem.target,
    task: problem.task,
    classes,
    columns: neededColumns(pipeline),
    features: pipeline.features.map(({ name }) => name),
    rounds: rounds.length,
    roundsInUse,
  };
  return models.create({ ...facts, ...more }, { model, save: () => writeModel(model) });
}

function isFolder(source: ModelSource): source is Folder {
  return Array.isArray((source as Folder | undefined)?.paths);
}

async function namedBy(model: ModelData, { data, target, ...options }: LoadOptions): Promise<ModelData> {
  if (data !== undefined)
    return (await (await import('./scoredData')).readToScore(model, data, options, { target })).model;
  if (target === undefined) return model;
  throw new Refusal('badOption', 'target goes with data, the table that holds that column.');
}

export async function loadModel(source: ModelSource, options: LoadOptions): Promise<Model> {
  checkOptions('loadModel', options, { data: { expected: 'data', test: () => true }, target: text, ...dataRules });
  const opened = await openModel(
    isFolder(source)
      ? { paths: [...source.paths], read: (path) => source.read(path) }
      : await readBytes(contentSource(source, undefined, 'the text or the bytes of a model file')),
  );
  const model = await namedBy(opened, options);
  return modelHandle(model, { notices: model.origin.notices });
}

export function exportModel(model: Model, options: ExportOptions): Promise<Exported> {
  checkOptions('exportModel', options, {
    format: { ...oneOf(exportFormats), required: true },
    byName: flag,
    dialect: oneOf(sqlDialects),
    table: text,
  });
  const { format, ...rest } = options;
  return writeAs(models.open(model).model, format, rest);
}
