import type { Pipeline } from './types';

/** The file's columns behind these names. A formula gives way to the columns that it reads. */
export function fileColumnsOf({ formulas = [] }: Pick<Pipeline, 'formulas'>, names: string[]): string[] {
  const reads = new Map(formulas.map(({ name, reads }) => [name, reads.map(({ column }) => column)]));
  return [...new Set(names.flatMap((name) => reads.get(name) ?? name))];
}

/** The columns that a file needs to be scored. */
export function neededColumns(pipeline: Pick<Pipeline, 'inputs' | 'formulas'>): string[] {
  return fileColumnsOf(
    pipeline,
    pipeline.inputs.map(({ column }) => column),
  );
}
