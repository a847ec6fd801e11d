import type { Dataset } from '../data/features/types';
import type { Column, Table } from '../data/table/types';
import { recordOf } from '../model/record';
import type { Model } from '../model/types';
import type { RecipeName, SettingOverrides } from '../settings/types';
import { trainModel } from '../training/train';

/** How a second model differs from the one on screen. */
export interface Rival {
  recipe?: RecipeName;
  settings?: SettingOverrides;
  /** A slip in preparing the features: every number is left at 0, or category codes are taken for quantities. */
  slip?: 'zeroNumbers' | 'codesAsNumbers';
}

const slips: Record<NonNullable<Rival['slip']>, (column: Column, model: Model) => Column> = {
  zeroNumbers: (column, { problem }) =>
    column.type === 'number' && !problem.categorical.includes(column.name)
      ? { ...column, values: new Float64Array(column.values.length) }
      : column,
  codesAsNumbers: (column) =>
    'codes' in column ? { name: column.name, type: 'number', values: Float64Array.from(column.codes) } : column,
};

/** Trains on the same rows as the model did, so that the two can be compared. */
export function trainRival(
  { model, data }: { model: Model; data: Dataset },
  table: Table,
  { recipe = model.recipe, settings, slip }: Rival,
  signal?: AbortSignal,
): Promise<{ model: Model; data: Dataset }> {
  const problem = slip === 'codesAsNumbers' ? { ...model.problem, categorical: [] } : model.problem;
  const columns = table.columns.map((column) =>
    slip && problem.features.includes(column.name) ? slips[slip](column, model) : column,
  );
  const request = { problem, recipe, settings: { ...recordOf(model).settings, ...settings }, split: data.split };
  return trainModel({ ...table, columns }, request, { signal });
}
