import { isCountTable } from '../../data/features/copies';
import { featureCells } from '../../data/features/groups';
import { sourcesOf } from '../../data/features/sources';
import { inLine } from '../../data/features/splits';
import type { Dataset } from '../../data/features/types';
import { cellText, findColumn } from '../../data/table/columns';
import type { Table } from '../../data/table/types';
import type { Notice, Pause } from '../../messages';
import type { Model } from '../../model/types';
import { quoted, whole } from '../../wording';
import { relativeNotices } from './relatives';
import type { Finding } from './types';

/** Where each held-out part of a time-ordered split begins. */
function cutOffs(table: Table, { problem }: Model, { split, time, target }: Dataset): string {
  const column = problem.timeColumn === undefined ? undefined : findColumn(table, problem.timeColumn);
  const starts = (['validation', 'test'] as const).flatMap((part) => {
    if (split[part].length === 0) return [];
    const [first] = inLine(split[part], { method: 'time', seed: 0, target, classes: 0, time });
    return `${part} rows start at ${column ? cellText(column, first) || 'a blank' : `row ${whole(first + 1)}`}`;
  });
  return `The latest rows ${column ? `by ${quoted(column.name)}` : 'in file order'} are held out: ${starts.join(', and ')}.`;
}

function describeSplit(table: Table, model: Model, data: Dataset): string {
  const { group } = model.problem;
  const grouped = group === undefined ? '' : `Each ${quoted(group)} lies on one side of the split.`;
  if (data.time) return `${cutOffs(table, model, data)} ${grouped}`.trim();
  if (grouped) return grouped;
  if (model.pipeline.copiesTogether) return 'Some rows are exact copies, and each set lies on one side of the split.';
  if (data.groups) return 'Copies and near copies lie on one side of the split.';
  return 'No repeated id or near copy was found to flatter the scores.';
}

function dateNotices(table: Table, { problem }: Model, { time }: Dataset): Notice[] {
  const dates = table.columns.filter((column) => column.type === 'date' && column.hasDate);
  const { name } = dates.find((column) => !/birth|born|dob/i.test(column.name) && column.name !== problem.target) ?? {};
  if (time || name === undefined) return [];
  const text = `The rows are dated by ${quoted(name)}, and the split mixes past and future. If the model is to predict later rows, hold out the latest.`;
  const fixes = [{ label: `Split by ${name}`, timeColumn: name, settings: { split: 'time' as const } }];
  return [{ code: 'timeSplitSuggested', level: 'info', column: name, text, fixes }];
}

function countNotices(table: Table, { problem }: Model, { target, classes, weights, split }: Dataset): Notice[] {
  if (!weights) return [];
  const { cells } = featureCells(sourcesOf(table, problem));
  const rows = new Int32Array([...split.train, ...split.validation, ...split.test]);
  if (!isCountTable(cells, rows, { target, classes: classes.length, weights })) return [];
  const text = `${quoted(String(problem.weight))} looks like a count of cases, and each held-out row takes all its cases out of training, which distorts the model. Hold out no rows.`;
  const fixes = [{ label: 'Train on all rows', settings: { validation: 0, test: 0 } }];
  return [{ code: 'countsHeldOutWhole', level: 'warning', column: problem.weight, text, fixes }];
}

/** Whether the split of the training file suits its rows. */
export async function reviewSplit(table: Table, model: Model, data: Dataset, pause?: Pause): Promise<Finding> {
  if (data.split.validation.length + data.split.test.length === 0) return { evidence: '' };
  if (data.split.counts)
    return {
      evidence: `${quoted(String(model.problem.weight))} is taken for a count, and its cases are held out singly, as if each had its own row.`,
    };
  const counts = data.time ? [] : countNotices(table, model, data);
  const relatives = counts.length > 0 ? [] : await relativeNotices(table, model, data, pause);
  return {
    evidence: describeSplit(table, model, data),
    notices: [...counts, ...relatives, ...dateNotices(table, model, data)],
  };
}
