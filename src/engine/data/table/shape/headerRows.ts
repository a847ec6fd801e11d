import { nameKey, tidyLabel } from '../columns';
import type { Reading } from '../types';
import { extentOf, filledCells, isBlank, kindOf } from './cells';
import { type HeadRecord, YEAR } from './header';
import { type FieldProfile, fitOf } from './profile';

const MOST_HEADER_ROWS = 4;
/** SurveyMonkey's second row, where a question has a single answer. */
const FILLER = /^(?:open-ended )?response$/i;
/** Qualtrics's third row. */
const IMPORT_ID = /^\{["']ImportId["']:/;

function isImportRow({ cells }: HeadRecord): boolean {
  return IMPORT_ID.test(cells[0]);
}

function repeatsNeighbour(cells: string[]): boolean {
  return cells.some((cell, field) => !isBlank(cell) && cell === cells[field - 1] && kindOf(cell) !== 'missing');
}

/** Whether the row leaves some of `width` columns without a name of their own. */
function isIncomplete(cells: string[], width: number): boolean {
  return new Set(filledCells(cells)).size < width;
}

/** A row of units or descriptions: words in place of all the numbers, or a dash for "no unit". */
export function isSecondHeader({ cells }: HeadRecord, profile: FieldProfile[]): boolean {
  if (profile.length > 2 && filledCells(cells).every((cell) => cell.trim() === '-')) return true;
  const { values, misfits } = fitOf(cells, profile);
  if (values.length > 0 || misfits.length === 0) return false;
  const labels = profile.flatMap((field, at) =>
    field.kind === 'label' && !['blank', 'missing'].includes(kindOf(cells[at] ?? ''))
      ? [field.cells.includes(cells[at].trim())]
      : [],
  );
  if (labels.includes(true)) return false;
  const unitLike = misfits.every((cell) => /^(?:[([].*[)\]]|[%°\p{Sc}].*)$/u.test(cell));
  return (
    unitLike ||
    (misfits.length > 1 ? new Set(misfits).size > 1 || labels.length === 0 : labels.length === 0 && profile.length > 1)
  );
}

/** pandas gives the names of its index a row of their own, under the blank corner of the header. */
function namesIndex({ cells }: HeadRecord, above: HeadRecord[]): boolean {
  const extent = extentOf(cells);
  return (
    above.length > 1 &&
    cells.length === above[0].cells.length &&
    extent < cells.length &&
    cells
      .slice(0, extent)
      .every((cell, field) => kindOf(cell) === 'word' && above.every((row) => isBlank(row.cells[field] ?? '')))
  );
}

/** Whether the record goes on naming the columns that the rows `above` it began to name. */
function continuesHeader(record: HeadRecord, above: HeadRecord[], profile: FieldProfile[]): boolean {
  const { cells } = record;
  if (isSecondHeader(record, profile)) return true;
  if (record.afterBlank) return false;
  if (namesIndex(record, above)) return true;
  const { values, misfits } = fitOf(cells, profile);
  const recurs = (field: FieldProfile, at: number): boolean => field.cells.includes(cells[at]?.trim());
  const incomplete = above.length === 1 && isIncomplete(above[0].cells, profile.length);
  if (values.length > 0) {
    const yearsBelow = profile.some(
      (field, at) => YEAR.test(cells[at] ?? '') && field.cells.some((cell) => YEAR.test(cell)),
    );
    return incomplete && values.length > 1 && values.every((value) => YEAR.test(value)) && !yearsBelow;
  }
  if (cells.some((cell, at) => FILLER.test(cell) && profile[at] && !recurs(profile[at], at))) return true;
  if (profile.some(recurs)) return false;
  const unseen = profile.filter(
    (field, at) =>
      kindOf(cells[at] ?? '') === 'word' && field.cells.length >= 3 * Math.max(2, new Set(field.cells).size),
  );
  return incomplete && unseen.length + misfits.length > 1;
}

/** The rows of the header that starts at `head[start]`. */
export function headerRows(head: HeadRecord[], start: number, profile: FieldProfile[]): HeadRecord[] {
  const near = head.slice(start, Math.min(start + MOST_HEADER_ROWS, head.length - 1));
  const rows = head.slice(start, start + Math.max(1, near.findIndex(isImportRow) + 1));
  while (rows.length < near.length && continuesHeader(near[rows.length], rows, profile)) rows.push(near[rows.length]);
  return rows;
}

/** Whether `upper` names groups of the columns that `lower` cannot name alone, and is no title. */
function namesGroups({ cells: upper }: HeadRecord, { cells: lower, afterBlank }: HeadRecord): boolean {
  const filled = filledCells(upper);
  if (afterBlank || filled.length < 2 || filled.some((cell) => /[:：]$|^#/.test(cell.trim()) && filled.length === 2))
    return false;
  if (!isIncomplete(lower, Math.max(extentOf(upper), extentOf(lower)))) return false;
  if (repeatsNeighbour(upper)) return new Set(filled).size > 1 || isBlank(upper[0]);
  if (isBlank(upper[0]) && isBlank(lower[0])) return true;
  const heads = (cell: string, field: number): boolean => {
    const below = lower[field] ?? '';
    return (
      isBlank(cell) || isBlank(below) || below === cell || FILLER.test(below) || isBlank(upper[field + 1] ?? 'last')
    );
  };
  return extentOf(upper) > 1 && upper.every(heads);
}

/** The rows above `found`, a row of names, with which the header may start instead: the highest first. */
export function higherStarts(head: HeadRecord[], found: HeadRecord): HeadRecord[] {
  const at = head.indexOf(found);
  const imports = head.slice(at, at + 3).findIndex(isImportRow);
  let top = imports < 0 ? at : Math.max(0, at + imports - 2);
  while (imports < 0 && top > Math.max(0, at - 2) && namesGroups(head[top - 1], head[top])) top--;
  return head.slice(top, at);
}

/** One name for each column. A blank continues the group to its left, and a name that is already unique stays short. */
export function joinedNames(rows: HeadRecord[], width: number): string[] {
  const tidy = rows
    .filter((row) => !isImportRow(row))
    .map(({ cells }) => Array.from({ length: width }, (_, field) => tidyLabel(cells[field] ?? '')));
  const [top = []] = tidy;
  const grouped = top.slice(1).includes('') || (top[0] === '' && repeatsNeighbour(top));
  let names = top.map(() => '');
  for (const [level, cells] of tidy.entries()) {
    const parents = names;
    const parts = cells.map((cell) => (FILLER.test(cell) && level > 0 ? '' : cell));
    for (let field = 1; field < width; field++) {
      const spans = parents[field] === parents[field - 1] && tidy[level + 1]?.[field];
      if (cells[field] === '' && spans) parts[field] = parts[field - 1];
    }
    const lastPart = new Map(parents.map((parent, field) => [parent, parts[field]]));
    const divides = new Set(parents.filter((parent, field) => parts[field] !== lastPart.get(parent)));
    names = parents.map((parent, field) => {
      const adds = parts[field] !== parent && (parent === '' || grouped || divides.has(parent));
      return adds ? `${parent} ${parts[field]}`.trim() : parent;
    });
  }
  return names;
}

/** The rows whose joined names are those of a model's training file, however few rows of data follow them. */
export function trainedHeader(head: HeadRecord[], trainedOn: Reading | undefined): HeadRecord[] | undefined {
  const count = trainedOn?.headerLines ?? 1;
  if (count < 2) return undefined;
  const known = new Set(trainedOn?.fields?.map(({ name }) => nameKey(name)));
  const matches = (rows: HeadRecord[]): number =>
    new Set(
      joinedNames(rows, Math.max(...rows.map(({ cells }) => cells.length)))
        .map(nameKey)
        .filter((key) => known.has(key)),
    ).size;
  const starts = head.slice(0, Math.max(0, Math.min(20, head.length - count)));
  const single = Math.max(1, ...starts.map((row) => matches([row])));
  return starts
    .map((_, at) => head.slice(at, at + count))
    .find((rows) => matches(rows) > single && matches(rows) >= known.size - 1);
}
