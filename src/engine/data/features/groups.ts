import { Refusal } from '../../messages';
import { quoted } from '../../wording';
import { findColumn } from '../table/columns';
import type { Column } from '../table/types';
import { type Cells, copyGroups, firstCopies } from './copies';
import { nearCopyGroups } from './nearCopies';
import type { Unsplit } from './preparation';
import type { Source } from './sources';

/** Each feature column once, as it stands in the table. */
export function featureCells(sources: Source[]): { cells: Cells; isLabel: boolean[] } {
  const columns = [...new Map(sources.map((source) => [source.column, source])).values()];
  return {
    cells: columns.map((source) => (source.kind === 'category' ? source.labels.codes : source.values)),
    isLabel: columns.map(({ kind }) => kind === 'category'),
  };
}

/** By table row, the first of `rows` with the same value. A row with a blank is a group of its own. */
export function groupsBy(column: Column, rows: Int32Array): Int32Array {
  const isBlank = (row: number): boolean =>
    'codes' in column ? column.codes[row] < 0 : Number.isNaN(column.values[row]);
  const { first } = firstCopies(['codes' in column ? column.codes : column.values], rows);
  return first.map((group, row) => (group >= 0 && isBlank(row) ? row : group));
}

/** The groups that were asked for, by a column or by the split setting. */
export function chosenGroups({ table, problem, settings, sources, target }: Unsplit): Int32Array | undefined {
  const { rows } = target;
  if (problem.group === undefined) {
    if (settings.split !== 'similar') return undefined;
    const { cells, isLabel } = featureCells(sources);
    return nearCopyGroups(cells, isLabel, rows).groups;
  }
  const column = findColumn(table, problem.group);
  const groups = groupsBy(column, rows);
  const isTarget = column.name === problem.target;
  if (!isTarget && rows.some((row) => groups[row] !== groups[rows[0]])) return groups;
  throw new Refusal(
    'badGroupColumn',
    `${quoted(column.name)} ${isTarget ? 'is the target' : 'has one value'}, so it cannot group the rows. Choose a column that says whose row it is, such as a customer's id.`,
  );
}

/** The groups that exact copies form. A time-ordered split follows time alone. */
export function groupsOfCopies({ settings, sources, target }: Unsplit): Int32Array | undefined {
  return settings.split === 'time' ? undefined : copyGroups(featureCells(sources).cells, target.rows, target.values);
}
