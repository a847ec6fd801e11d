import { type Notice, Refusal } from '../../../messages';
import { counted, quoted } from '../../../wording';
import type { Records } from '../batches';
import { tidyLabel } from '../columns';
import { isLegacy } from '../legacy';
import { checkWidth } from '../limits';
import { LineTally } from '../notices';
import type { ReadOptions } from '../types';
import { extentOf, filledCells, isBlank, isRule, kindOf, SEPARATOR_LINE } from './cells';
import { findHeader, type HeadRecord, usualFill } from './header';
import { headerRows, higherStarts, isSecondHeader, joinedNames, trainedHeader } from './headerRows';
import { columnNames } from './names';
import { commonest, type FieldProfile, profileOf } from './profile';

/** Where the table lies among a file's records. */
export interface Layout {
  names: string[];
  /** Whether the file gave each field a name. */
  named: boolean[];
  /** The header as written; undefined without one. */
  header?: string[];
  /** The header's line; 0 without one, and undefined where the format names its columns. */
  headerRow?: number;
  /** How many rows the header has, where several were joined into the names. */
  headerLines?: number;
  /** Records before this line are not rows. */
  firstLine: number;
  /** Undefined where every record is a row. */
  profile?: FieldProfile[];
  /** The records above the first row, other than the header. */
  above: string[][];
}

const HEAD_RECORDS = 600;
/** After so many blank lines, no more of the table is expected. */
const BLANK_LINES = 100_000;
const HEAD_CELLS = 12_000;

/** The first records, and as many again below a header that the user chose. */
async function readHead(name: string, records: Records, headerRow = 0): Promise<HeadRecord[]> {
  const head: HeadRecord[] = [];
  let [afterBlank, count, cellCount] = [false, 0, 0];
  for await (const batch of records.batches([])) {
    if (!('records' in batch)) continue;
    for (const [at, cells] of batch.records.entries()) {
      const [line, filled] = [batch.lines[at], filledCells(cells)];
      if (
        filled.length > 0 &&
        !isRule(filled) &&
        !(line === 1 && SEPARATOR_LINE.test(cells.join(records.options.delimiter)))
      ) {
        checkWidth(name, extentOf(cells));
        if (line >= headerRow || head.length < HEAD_RECORDS) head.push({ cells, line, afterBlank });
        if (line > headerRow) [count, cellCount] = [count + 1, cellCount + cells.length];
        if (count >= HEAD_RECORDS || (count >= 40 && cellCount >= HEAD_CELLS)) return head;
      }
      afterBlank = filled.length === 0;
      if (line > (head.at(-1)?.line ?? 0) + BLANK_LINES && line > headerRow) return head;
    }
  }
  return head;
}

/** R writes no name above its row names, so that its header is one field short. */
function lacksRowNames(header: string[], body: string[][]): boolean {
  const firsts = body.map(([first]) => first);
  const longer = body.filter((cells) => cells.length === header.length + 1);
  if (longer.length < body.length || longer.every((cells) => isBlank(cells[header.length]))) return false;
  const idLike = /^(?:id|no|nr|name|index|key)$|[_ ](?:id|name)$/i.test(header[0].trim());
  const ordinal = firsts.every((first) => /^\d+$/.test(first) || kindOf(first) === 'word');
  return !idLike && !isBlank(header[0]) && ordinal && new Set(firsts).size === firsts.length;
}

function widthOf(header: string[] | undefined, body: string[][]): number {
  const lengths = body.map((cells) => cells.length);
  const often = (test: (length: number) => boolean): boolean => lengths.filter(test).length > lengths.length / 10;
  if (!header) return Math.max(...[...new Set(lengths)].filter((length) => often((other) => other >= length)));
  const used = Math.min(header.length, Math.max(0, ...body.map(extentOf)));
  // Where some rows match the header and others are longer, the longer ones are at fault.
  const common = often((length) => length === header.length) ? header.length : commonest(lengths);
  return Math.max(extentOf(header), used, common);
}

/** The header's cells, mended for the habits of NumPy, R and merged cells. */
function writtenNames(header: HeadRecord, over: HeadRecord | undefined, body: string[][], notices: Notice[]): string[] {
  const cells = header.cells.map((cell, field) => (field === 0 ? cell.replace(/^ï»¿|^# (?!of )(?=\S)/i, '') : cell));
  if (cells[0] === '#' && body.length > 0 && body.every(({ length }) => length === cells.length - 1))
    return cells.slice(1);
  if (body.length > 0 && lacksRowNames(cells, body)) {
    const text =
      'The header is one field shorter than the rows, as R writes it. The first field was read as row names. If it is the last that lacks a name, add one.';
    notices.push({ code: 'rowNames', level: 'warning', text });
    return ['rownames', ...cells];
  }
  const merged = over && !header.afterBlank && filledCells(over.cells).length > 1 && extentOf(over.cells) > 2;
  return merged ? cells.map((cell, field) => (isBlank(cell) ? (over.cells[field] ?? '') : cell)) : cells;
}

function leftOut(records: HeadRecord[], what: string): Notice[] {
  const lines = new LineTally();
  for (const { line } of records) lines.add(line);
  const example = records.length > 0 ? quoted(filledCells(records[0].cells).join(' ')) : '';
  return lines.notice(
    'titlesLeftOut',
    'info',
    (where) => `Left out ${where} as ${what}: ${example}${records.length > 1 ? ' and so on' : ''}.`,
  );
}

function chosenHeader(name: string, head: HeadRecord[], headerRow: number): HeadRecord | undefined {
  const header = head.find(({ line }) => line === headerRow);
  if (header || headerRow === 0) return header;
  throw new Refusal(
    'badHeaderRow',
    `Line ${headerRow} of ${name} holds no column names. Give the line on which the header starts, or 0 for none.`,
  );
}

function profileBelow(head: HeadRecord[], header: HeadRecord): FieldProfile[] {
  const body = head.slice(head.indexOf(header) + 1).map(({ cells }) => cells);
  return profileOf(body.slice(Math.min(3, Math.floor(body.length / 2))), widthOf(header.cells, body));
}

export async function findLayout(
  name: string,
  records: Records,
  options: ReadOptions,
  notices: Notice[],
): Promise<Layout> {
  if (records.declared) {
    const names = columnNames(
      records.declared.map((column) => column.name),
      notices,
    );
    return { names, named: names.map(() => true), firstLine: 1, above: [] };
  }
  let head = await readHead(name, records, options.headerRow);
  if (head.length === 0)
    throw new Refusal(
      'emptyFile',
      `${name} is empty: it holds only blank lines. Export the table again, or choose another file.`,
    );
  const legacy = isLegacy(options);
  const known = trainedHeader(head, options.trainedOn);
  const detect = (): HeadRecord | undefined => {
    const found = known?.[0] ?? findHeader(head, options.trainedOn);
    if (!found || known || legacy) return found;
    const reaches = (top: HeadRecord): boolean =>
      headerRows(head, head.indexOf(top), profileBelow(head, found)).includes(found);
    return higherStarts(head, found).find(reaches) ?? found;
  };
  const header = options.headerRow === undefined ? detect() : chosenHeader(name, head, options.headerRow);
  // All that follows depends on the header's line alone, so that a later pass which is told that line finds the same rows.
  if (header && options.headerRow === undefined) head = await readHead(name, records, header.line);
  const usual = usualFill(head.filter(({ line }) => line !== header?.line));
  const isFull = ({ cells }: HeadRecord): boolean => filledCells(cells).length > usual / 2;
  const start = header
    ? head.findIndex(({ line }) => line === header.line) + 1
    : Math.max(
        0,
        head.findIndex(
          (record) =>
            !record.cells[0].startsWith('# ') &&
            (isFull(record) ||
              record.cells.some(
                (cell, field) => kindOf(cell) === 'number' && (field !== 1 || record.cells.length > 2),
              )),
        ),
      );
  const titles = head.slice(0, header ? start - 1 : start);
  const full = head
    .slice(start)
    .filter(isFull)
    .map(({ cells }) => cells);
  const written = header && writtenNames(header, titles.at(-1), full, notices);
  const width = widthOf(written, full);
  checkWidth(name, width);
  const profile = profileOf(full.slice(Math.min(3, Math.floor(full.length / 2))), width);
  let first = start;
  if (header && legacy) {
    while (first < Math.min(start + 3, head.length - 1) && isSecondHeader(head[first], profile)) first++;
  } else if (header)
    first += (known?.[0].line === header.line ? known : headerRows(head, start - 1, profile)).length - 1;
  const seconds = head.slice(start, first);
  const joined =
    header && written && !legacy && seconds.length > 0
      ? joinedNames([{ ...header, cells: written }, ...seconds], width)
      : [];
  const example = joined.findLast((cell, field) => cell !== tidyLabel(written?.[field] ?? ''));
  const isJoined = example !== undefined;

  notices.push(...leftOut(titles, 'a title or notes above the table'));
  if (isJoined) {
    const text = `The header has ${seconds.length + 1} rows, which were joined into names such as ${quoted(example)}.`;
    notices.push({ code: 'headerRowsJoined', level: 'info', text });
  } else notices.push(...leftOut(seconds, 'units or a second header'));
  if (!header && options.headerRow === undefined) {
    notices.push({
      code: 'noHeader',
      level: 'info',
      text: 'The file has no header, so its columns are column_1, column_2 and so on. If it has one, set the header row.',
    });
  }
  if (written && full.some((cells) => extentOf(cells) > written.length) && width > written.length) {
    const text = `The header on line ${header.line} has ${counted(written.length, 'field')} and the rows have ${width}. Check that each name stands over its own values: a delimiter inside a cell needs quotes.`;
    notices.push({ code: 'headerTooShort', level: 'warning', text });
  }
  const cells = Array.from({ length: width }, (_, field) => (isJoined ? joined : written)?.[field] ?? '');
  return {
    names: columnNames(cells, notices),
    named: cells.map((cell) => !isBlank(cell)),
    header: header?.cells,
    headerRow: header?.line ?? 0,
    headerLines: isJoined ? seconds.length + 1 : undefined,
    firstLine: head[first]?.line ?? Infinity,
    profile,
    above: [...titles, ...seconds].map((record) => record.cells),
  };
}
