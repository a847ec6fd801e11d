import { columnTypesFor } from '../data/features/apply';
import { matchName } from '../data/table/columns';
import { readTable } from '../data/table/read';
import type { ByteSource, Reading, ReadOptions, Table } from '../data/table/types';
import { type Progress, Refusal } from '../messages';
import type { Model } from '../model/types';

/** Without its training file, a model still knows which columns were numbers. In those, true and false are 1 and 0. */
function impliedReading({ pipeline }: Model): Reading {
  const fields = pipeline.inputs.map(({ kind, column }) => ({
    name: column,
    ...(kind === 'number' && { type: kind }),
  }));
  return { fileName: '', format: 'generated', options: {}, fields };
}

/** What a second file takes over from the training file, so that a cell means the same in both. The rest is detected. */
export function readOptionsFor(model: Model, chosen: ReadOptions = {}): ReadOptions {
  // Placeholder classes say nothing of the target's type.
  const isKnown = ([name]: [string, unknown]): boolean =>
    name !== model.problem.target || !model.origin.unnamed?.includes('classes');
  const columnTypes = [...columnTypesFor(model).filter(isKnown), ...(chosen.columnTypes ?? [])];
  return { ...chosen, columnTypes, trainedOn: model.origin.reading ?? impliedReading(model) };
}

/** A sample, which the reader offers for a file past its limits, is no help where every row needs an answer. */
function refuseWhole(error: unknown): never {
  if (!(error instanceof Refusal && error.code === 'tooLarge')) throw error;
  const cause = error.message.replace(/\. Keep fewer .*$/, '');
  throw new Refusal(
    'tooLargeToScore',
    `${cause}. Split it into smaller files, each with the header, and take them one by one.`,
  );
}

/**
 * Without headers, a file that lacks just the target has every later column one place early. Maps each such column's
 * name here to its name in training; empty for any other file.
 */
function shiftedNames({ origin: { reading }, problem }: Model, own: Reading): Map<string, string> {
  const [trained, names] = [reading, own].map((of) => of?.fields?.map(({ name }) => name) ?? []);
  const target = trained.indexOf(problem.target);
  const headerless = reading?.options.headerRow === 0 && own.options.headerRow === 0 && own.format === 'csv';
  if (!headerless || target < 0 || names.length !== trained.length - 1) return new Map();
  return new Map(names.slice(target).map((name, at) => [name, trained[target + at + 1]]));
}

/** Reads again with each shifted column taken for the training column that it stands for. */
async function readShifted(
  read: (options: ReadOptions) => Promise<Table>,
  { columnTypes = [], trainedOn, ...rest }: ReadOptions,
  shifted: Map<string, string>,
): Promise<Table> {
  const [target] = shifted.keys();
  const back = new Map(Array.from(shifted, ([here, there]) => [there, here]));
  const table = await read({
    ...rest,
    columnTypes: columnTypes.filter(([name]) => name !== target).map(([name, type]) => [back.get(name) ?? name, type]),
    trainedOn: trainedOn && {
      ...trainedOn,
      fields: trainedOn.fields
        ?.filter(({ name }) => name !== target)
        .map((field) => ({ ...field, name: back.get(field.name) ?? field.name })),
    },
  });
  const text = `This file has no header and one column fewer than the training file, so the target, "${target}", is taken to be the absent one. Check that the others line up.`;
  return {
    ...table,
    columns: table.columns.map((column) => {
      const name = shifted.get(column.name);
      return name === undefined ? column : { ...column, name };
    }),
    notices: [...table.notices, { code: 'readWithoutHeader', level: 'warning', text }],
  };
}

/** Reads a file that a model is to score. */
export async function readForModel(
  model: Model,
  source: ByteSource,
  chosen: ReadOptions = {},
  progress?: Progress,
): Promise<Table> {
  const read = (options: ReadOptions): Promise<Table> => readTable(source, options, progress).catch(refuseWhole);
  const options = readOptionsFor(model, chosen);
  const table = await read(options);
  const shifted = shiftedNames(model, table.reading);
  if (shifted.size > 0) return readShifted(read, options, shifted);
  // Other columns pass through as written, so how they were understood is worth no notice.
  const used = columnTypesFor(model).map(([name]) => name);
  return {
    ...table,
    notices: table.notices.filter(({ column }) => column === undefined || matchName(used, column) >= 0),
  };
}
