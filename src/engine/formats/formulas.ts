import { emptySheet } from '../data/features/replay';
import { Fault } from '../data/formulas/fault';
import type { FittedFormula } from '../data/formulas/types';
import { tidyLabel } from '../data/table/columns';
import type { FieldReading } from '../data/table/types';
import type { Notice } from '../messages';
import type { Model } from '../model/types';
import { listed, quoted } from '../wording';

// Only SQL works formulas out. Every other export takes their columns as inputs, and says so.

/** The formulas of the features, or for an export that trains, those of every role. Then those that they build on. */
function formulasFor({ pipeline, problem }: Model, trains: boolean): FittedFormula[] {
  const { target, weight, timeColumn, group } = problem;
  const names = [
    ...pipeline.inputs.map(({ column }) => column),
    ...(trains ? [target, weight, timeColumn, group] : []),
  ];
  const sheet = emptySheet(pipeline);
  const used = new Set(names);
  for (const { name } of pipeline.formulas ?? []) {
    const compiled = sheet.named(name);
    if (names.includes(name) && !(compiled instanceof Fault)) for (const other of compiled.uses) used.add(other);
  }
  return pipeline.formulas?.filter(({ name }) => used.has(name)) ?? [];
}

/** By name, for the metadata of an export that predicts. Undefined if it needs none. */
export function inputFormulas(model: Model): Record<string, string> | undefined {
  const formulas = formulasFor(model, false);
  return formulas.length > 0 ? Object.fromEntries(formulas.map(({ name, formula }) => [name, formula])) : undefined;
}

function written(formulas: FittedFormula[]): string {
  return listed(
    formulas.map(({ name, formula }) => `${quoted(name)} = ${tidyLabel(formula)}`),
    Infinity,
  );
}

/** For an export that is only read, and whose layout has no place for them. */
export function formulaLegend(model: Model): Notice[] {
  const text = written(formulasFor(model, false));
  return text ? [{ code: 'formulaMeaning', level: 'info', text: `The trees ask about formula columns: ${text}.` }] : [];
}

/** What the user must do first, since the export does not. */
export function formulaDifferences(model: Model, { trains }: { trains: boolean }): string[] {
  const formulas = formulasFor(model, trains);
  const filter = trains ? model.pipeline.filter?.formula : undefined;
  return [
    ...(formulas.length > 0
      ? [
          `This export works out no formula, so add ${formulas.length > 1 ? 'these columns' : 'this column'} to its input: ${written(formulas)}.`,
        ]
      : []),
    ...(filter === undefined
      ? []
      : [`This export has no row filter, so train it only on the rows where ${tidyLabel(filter)}.`]),
  ];
}

/** The model as if its training file had held the formula columns, plainly written, after its own. */
export function withFormulasAsFields(model: Model): Model {
  const { pipeline, origin } = model;
  const { reading } = origin;
  if (!pipeline.formulas || !reading?.fields) return model;
  const sheet = emptySheet(pipeline);
  const added = pipeline.formulas.map(({ name }): FieldReading => ({ name, type: sheet.valuesOf(name).column.type }));
  return { ...model, origin: { ...origin, reading: { ...reading, fields: [...reading.fields, ...added] } } };
}
