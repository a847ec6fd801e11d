import { nameKey } from '../columns';
import type { Reading } from '../types';
import { extentOf, filledCells, kindOf } from './cells';
import { type FieldProfile, type Fit, fitOf, profileOf } from './profile';

/** A record from the top of the file that is not blank. */
export interface HeadRecord {
  cells: string[];
  line: number;
  afterBlank: boolean;
}

interface Judged extends HeadRecord, Fit {
  filled: number;
  distinct: number;
}

const SEARCHED_RECORDS = 300;
const DETAIL_KEY =
  /^(?:(?:export|generat|creat|print|download|extract|updat|prepar)ed(?: (?:by|on|at|from))?|report(?: (?:name|date|title))?|title|author|source)$/i;
export const YEAR = /^(?:19|20)\d\d$/;

/** The median number of filled cells, weighted by that number so that many short notes do not lower it. */
export function usualFill(records: HeadRecord[]): number {
  const counts = records.map(({ cells }) => filledCells(cells).length).sort((a, b) => a - b);
  let rest = counts.reduce((total, count) => total + count, 0) / 2;
  return (
    counts.find((count) => {
      rest -= count;
      return rest <= 0;
    }) ?? 0
  );
}

/** A comment, or a line such as `Account:,12345`. */
function isDetail({ cells, filled }: Judged): boolean {
  const key = cells[0].trim();
  return /^(?:# |#$|\/\/)/.test(key) ? key !== '#' : filled <= 2 && (/[:：]$/.test(key) || DETAIL_KEY.test(key));
}

function isData({ values, misfits }: Judged): boolean {
  return values.length > misfits.length;
}

/** Years, wavelengths, or the 0, 1, 2 that pandas gives to columns without names. */
function hasNumbersForNames({ cells, values, misfits }: Judged, profile: FieldProfile[]): boolean {
  const names = cells[0] === '' ? cells.slice(1) : cells;
  const counting = names.length > 1 && names.every((cell, field) => cell === String(field));
  if (counting && (names.length > 3 || profile.some((field) => !/^\d+$/.test(field.cells[0] ?? '')))) return true;
  const rising = values.every((value, at) => at === 0 || Number(value) > Number(values[at - 1]));
  if (misfits.length > 0 && rising) return true;
  const years = values.every((value) => YEAR.test(value)) && new Set(values).size === values.length;
  const below = profile.flatMap((field) => (field.kind === 'number' ? field.cells : []));
  return years && below.filter((cell) => YEAR.test(cell)).length < below.length / 4;
}

/** Whether the record's cells appear again in their columns. In a table of labels, that tells a row from a header. */
function recursBelow({ cells, filled }: Judged, profile: FieldProfile[]): boolean {
  const recurring = profile.filter((field, at) => field.cells.includes(cells[at]?.trim())).length;
  const repetitive = profile.filter((field) => new Set(field.cells).size <= field.cells.length / 2).length;
  return recurring > 0 && recurring >= Math.max(repetitive / 2, Math.min(filled, 2) - Number(repetitive === 1));
}

/** Whether `later` is the header, and `earlier` only a title, a detail or a row of group names. */
function supersedes(later: Judged, earlier: Judged, dataBetween: boolean): boolean {
  const titleLike =
    earlier.filled <= later.filled / 2 || (earlier.filled <= 2 && extentOf(earlier.cells) < extentOf(later.cells));
  if (titleLike && extentOf(earlier.cells) < extentOf(later.cells) - Number(dataBetween)) return true;
  if (isDetail(earlier) && later.distinct >= earlier.distinct) return later.afterBlank || !dataBetween;
  if (later.misfits.length === 0 || later.values.length > 0 || dataBetween) return false;
  if (earlier.misfits.length > 0 && earlier.filled <= 2 && !earlier.misfits.some((cell) => kindOf(cell) === 'word'))
    return true;
  const units = later.misfits.every((cell) => /^[([].*[)\]]$/.test(cell));
  return !units && later.distinct >= earlier.distinct + (later.afterBlank ? 0 : 1);
}

function withKnownNames(head: HeadRecord[], trainedOn: Reading): HeadRecord | undefined {
  const known = new Set(trainedOn.fields?.map(({ name }) => nameKey(name)));
  const matches = head.map(({ cells }) => filledCells(cells).filter((cell) => known.has(nameKey(cell))).length);
  const most = Math.max(...matches);
  const best = head[matches.indexOf(most)];
  return most >= 2 && most >= Math.min(known.size, best.cells.length) / 2 ? best : undefined;
}

/** The record that names the columns, or undefined where the file has none. */
export function findHeader(head: HeadRecord[], trainedOn: Reading | undefined): HeadRecord | undefined {
  const known = trainedOn && withKnownNames(head.slice(0, SEARCHED_RECORDS), trainedOn);
  if (known) return known;
  if (head.length === 1)
    return head[0].cells.some((cell) => ['number', 'date'].includes(kindOf(cell))) ? undefined : head[0];
  const usual = usualFill(head);
  const full = head.filter(({ cells }) => filledCells(cells).length > usual / 2).map(({ cells }) => cells);
  const body = full.slice(Math.max(1, Math.floor(full.length / 3)));
  const below = body.length > 0 ? body : head.slice(1).map(({ cells }) => cells);
  const profile = profileOf(below, Math.max(...full.map(extentOf)));
  const labelsOnly = profile.every(({ kind }) => kind === 'label');

  let [best, previous]: (Judged | undefined)[] = [];
  let [dataRun, dataBetween] = [0, false];
  for (const record of head.slice(0, SEARCHED_RECORDS)) {
    const filled = filledCells(record.cells);
    const next: Judged = {
      ...record,
      ...fitOf(record.cells, profile),
      filled: filled.length,
      distinct: new Set(filled).size,
    };
    const wide = next.filled > usual / 2 || extentOf(record.cells) >= profile.length;
    const amongData =
      previous && isData(previous) && previous.filled >= next.filled && !next.afterBlank && !isDetail(previous);
    const named = isData(next)
      ? dataRun === 0 && hasNumbersForNames(next, profile)
      : next.misfits.length > 0 || !recursBelow(next, profile);
    if (
      wide &&
      named &&
      !amongData &&
      (!best || supersedes(next, best, dataBetween) || (isData(next) && !dataBetween && next.distinct > best.distinct))
    ) {
      [best, dataBetween] = [next, false];
    } else if (wide && (isData(next) || labelsOnly) && !isDetail(next)) {
      dataBetween = true;
      if (++dataRun >= 8 || (!best && labelsOnly)) break;
    }
    previous = next;
  }
  const unproven = best?.misfits.length === 0 && trainedOn?.options.headerRow === 0;
  const detailOnly = best && isDetail(best) && extentOf(best.cells) < profile.length;
  return unproven || detailOnly ? undefined : head.find(({ line }) => line === best?.line);
}
