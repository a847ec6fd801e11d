import type { DatePart, Input } from '../../data/features/types';
import type { Reading } from '../../data/table/types';
import type { Model, TrainedModel } from '../../model/types';
import type { Settings } from '../../settings/types';

/** Where a column of the job's DataFrame comes from. A `code` is a number that is used as a category; `text` only splits the rows. */
export interface Source {
  column: string;
  kind: 'number' | 'category' | 'code' | 'date' | 'text';
  part?: DatePart;
}

/** The columns that the job and Spark's stages make. */
const reservedNames =
  'label weight time_order group_key row cells held_out assembled indexed scaled paired features prediction rawprediction probability predicted_class';

function sourceOf(input: Input): Source {
  const { column } = input;
  if (input.kind === 'category') return { column, kind: input.numeric ? 'code' : 'category' };
  return input.kind === 'date' ? { column, kind: 'date', part: input.part } : { column, kind: 'number' };
}

/**
 * Each input under a name that Spark's stages can take: they misread dots and backticks. No name holds two
 * underscores in a row, which leaves those free for the stages' outputs.
 */
export function featureSources({ pipeline }: Model): Map<string, Source> {
  const taken = new Set(reservedNames.split(' '));
  const named = pipeline.inputs.map(sourceOf).map((source): [string, Source] => {
    const words = `${source.column} ${source.part ?? ''}`.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['column'];
    const wanted = words.join('_');
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
    taken.add(name.toLowerCase());
    return [name, source];
  });
  return new Map(named);
}

/** The target, the weight, and the time or group, in the order on which Spark's random split depends. */
export function extraSources(model: TrainedModel): Map<string, Source> {
  const {
    problem,
    classes,
    origin: { reading },
    training: { settings },
  } = model;
  const typeOf = (column: string): string | undefined => reading?.fields?.find(({ name }) => name === column)?.type;
  const { target, weight, timeColumn } = problem;
  const isNumber = (typeOf(target) ?? 'number') === 'number' && classes.every((name) => String(Number(name)) === name);
  const extras = new Map<string, Source>([['label', { column: target, kind: isNumber ? 'number' : 'category' }]]);
  if (weight !== undefined) extras.set('weight', { column: weight, kind: 'number' });
  if (timeColumn !== undefined && splitsByTime(settings))
    extras.set('time_order', { column: timeColumn, kind: typeOf(timeColumn) === 'date' ? 'date' : 'number' });
  const group = groupColumn(model);
  if (group !== undefined) {
    const used = [...featureSources(model).values(), ...extras.values()].find(({ column }) => column === group);
    extras.set('group_key', { column: group, kind: used?.kind ?? 'text' });
  }
  return extras;
}

/** The column whose groups Spark keeps on one side. It splits by time or by group, not by both. */
export function groupColumn({ problem, training: { settings } }: TrainedModel): string | undefined {
  return settings.validation + settings.test > 0 && !splitsByTime(settings) ? problem.group : undefined;
}

/** Whether `randomSplit` is to sort by the file's own columns. */
export function splitsFileAsRead({ split, splitFrame, validation, test }: Settings): boolean {
  return splitFrame === 'file' && split === 'random' && validation + test > 0;
}

/** Every column of the file, to sort by. One that the model uses is read as the model reads it. */
export function fileSources({ fields = [] }: Reading, used: Source[]): Map<string, Source> {
  const sources = fields.flatMap(({ name: column, type }): Source[] => {
    if (type === undefined) return [];
    if (type === 'date') return [{ column, kind: type }];
    const own = type === 'number' || type === 'category' ? type : 'text';
    return [{ column, kind: used.find((source) => source.column === column)?.kind ?? own }];
  });
  return new Map(sources.map((source, at) => [`file__${at + 1}`, source]));
}

export function splitsByTime({ split, validation, test }: Settings): boolean {
  return split === 'time' && validation + test > 0;
}
