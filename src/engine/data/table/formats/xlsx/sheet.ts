import { Refusal } from '../../../../messages';
import { checkWidth, limits } from '../../limits';
import { type CellFormat, serialText } from './cellFormats';
import { type Attributes, RichText, walk } from './xml';

export interface Book {
  name: string;
  strings: string[];
  formats: CellFormat[];
  from1904: boolean;
}

/** A stored number stays a number. Rows and cells that hold nothing are holes. */
export interface Sheet {
  rows: ((string | number | undefined)[] | undefined)[];
  width: number;
  /** For each field, the last row with a duration, and the last with any other number or date. */
  lastDuration: number[];
  lastOther: number[];
  merges: Range[];
  /** The references of the formulas that have no saved value. */
  uncalculated: string[];
  hasPercents: boolean;
}

/** Rows and fields count from 0, and both ends are included. */
export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export const SHEET_CELLS = limits.cells / 5;

function placeOf(reference: string): { row: number; field: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,7})$/.exec(reference) ?? [];
  if (!letters) throw new Error(`${reference} is no cell reference`);
  let field = 0;
  for (let at = 0; at < letters.length; at++) field = 26 * field + letters.charCodeAt(at) - 64;
  return { row: Number(digits) - 1, field: field - 1 };
}

export function rangeOf(reference: string): Range {
  const [first, last = first] = reference.split(':').map(placeOf);
  return { top: first.row, left: first.field, bottom: last.row, right: last.field };
}

function cellValue(text: string, type: string, format: CellFormat, book: Book): string | number {
  if (type === 's') {
    if (book.strings[Number(text)] === undefined) throw new Error('a cell names a text that the workbook lacks');
    return book.strings[Number(text)];
  }
  if (type === 'b') return String(text === '1' || text === 'true');
  // An ISO date has no zone, so it must not pass through the machine's.
  if (type === 'd')
    return text.replace(/^(?:1899-12-3[01])?T(?=\d)|(?:T00:00:00(?:\.0+)?)?Z?$/g, '').replace(/(?<=\d)T(?=\d\d:)/, ' ');
  const number = type === 'n' ? Number(text) : Number.NaN;
  if (!Number.isFinite(number) || /^-?\d{16,}$/.test(text)) return text;
  return format === 'number' || format === 'percent' ? number : serialText(number, format, book.from1904);
}

export function readSheet(xml: string, book: Book): Sheet {
  const sheet: Sheet = {
    rows: [],
    width: 0,
    lastDuration: [],
    lastOther: [],
    merges: [],
    uncalculated: [],
    hasPercents: false,
  };
  const content = new RichText();
  let [row, field] = [-1, -1];
  let cell: Attributes = {};
  let [hasFormula, hasValue] = [false, false];

  function store(): void {
    const text = content.take();
    const { t: type = 'n', s: style = '0' } = cell;
    // A formula that gave an empty string has a value.
    if (text === '' && hasFormula && !(hasValue && type === 'str')) sheet.uncalculated.push(cell.r ?? `row ${row + 1}`);
    const format = book.formats[Number(style)] ?? 'number';
    const value = text === '' ? '' : cellValue(text, type, format, book);
    if (value === '') return;
    sheet.width = Math.max(sheet.width, field + 1);
    checkWidth(book.name, sheet.width);
    if (Math.max(row + 1, sheet.rows.length) * sheet.width > SHEET_CELLS) {
      throw new Refusal(
        'packedTooLarge',
        `${book.name} has a sheet that spans more than 30 million cells. Delete its unused rows and columns, or save it as CSV.`,
      );
    }
    const cells = sheet.rows[row] ?? [];
    cells[field] = value;
    sheet.rows[row] = cells;
    if (type !== 'n' && type !== 'd') return;
    sheet[format === 'duration' ? 'lastDuration' : 'lastOther'][field] = row;
    sheet.hasPercents ||= format === 'percent';
  }

  walk(xml, {
    open(name, attributes) {
      if (name === 'c') {
        cell = attributes();
        ({ row, field } = cell.r ? placeOf(cell.r) : { row: Math.max(0, row), field: field + 1 });
        [hasFormula, hasValue] = [false, false];
      } else if (name === 'row') {
        const { r } = attributes();
        [row, field] = [r ? placeOf(`A${r}`).row : row + 1, -1];
      } else if (name === 'mergeCell') sheet.merges.push(rangeOf(attributes().ref ?? ''));
      hasFormula ||= name === 'f';
      hasValue ||= name === 'v';
      content.enter(name, true);
    },
    close: (name) => (name === 'c' ? store() : content.enter(name, false)),
    text: (text) => content.add(text),
  });
  return sheet;
}
