import { type Notice, Refusal } from '../../../../messages';
import { counted, listed, quoted } from '../../../../wording';
import type { Records } from '../../batches';
import { isLegacy } from '../../legacy';
import { limits } from '../../limits';
import { readBytes } from '../../source';
import { decode, markedEncoding } from '../../text/decoding';
import type { ReadOptions } from '../../types';
import { causeOf } from '../stored';
import type { ZipEntry } from '../zip';
import { cellFormats } from './cellFormats';
import { type Book, rangeOf, readSheet, SHEET_CELLS, type Sheet } from './sheet';
import { elements, RichText, walk } from './xml';

const BATCH_CELLS = 1 << 14;
const BOOK = 'xl/workbook.xml';
const SPELLED_NUMBER = /^\W{0,3}\d[\d\s]*[.,][\d.,]+\W{0,3}$/;

/** The XML files of a workbook, and the links between them. */
class Package {
  private readonly entries: Map<string, ZipEntry>;
  private readonly unpacked = new Map<string, number>();

  constructor(
    readonly name: string,
    entries: ZipEntry[],
  ) {
    this.entries = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  }

  /** Empty for a file that is not there. */
  async text(path: string | undefined): Promise<string> {
    const entry = this.entries.get(path?.toLowerCase() ?? '');
    if (!entry) return '';
    const total = [...this.unpacked].reduce((sum, [name, size]) => sum + (name === entry.name ? 0 : size), entry.size);
    if (total > limits.workbookBytes) {
      throw new Refusal(
        'packedTooLarge',
        `${this.name} unpacks to more than 400 MB, the limit for a workbook. Save the sheet as CSV.`,
      );
    }
    this.unpacked.set(entry.name, entry.size);
    const bytes = await readBytes(entry);
    return decode(bytes, markedEncoding(bytes.subarray(0, 64)) ?? 'utf-8');
  }

  /** `kind` is the last word of a link's type, such as `worksheet`. */
  async links(from: string): Promise<{ id?: string; kind?: string; path: string }[]> {
    const xml = await this.text(from.replace(/[^/]*$/, '_rels/$&.rels'));
    return elements(xml, 'Relationship').map(({ Id, Type = '', Target = '' }) => {
      const path = Target.startsWith('/') ? [] : from.split('/').slice(0, -1);
      for (const step of Target.split('/')) {
        if (step === '..') path.pop();
        else if (step !== '' && step !== '.') path.push(step);
      }
      return { id: Id, kind: Type.split('/').at(-1), path: path.join('/') };
    });
  }
}

interface SheetEntry {
  name: string;
  path: string;
  hidden: boolean;
}

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const content = new RichText();
  walk(xml, {
    open: (name) => content.enter(name, true),
    close: (name) => (name === 'si' ? strings.push(content.take()) : content.enter(name, false)),
    text: (text) => content.add(text),
  });
  return strings;
}

async function readBook(files: Package): Promise<{ book: Book; sheets: SheetEntry[] }> {
  const [xml, links] = [await files.text(BOOK), await files.links(BOOK)];
  const linked = (kind: string): Promise<string> =>
    files.text(links.find((link) => link.kind === kind)?.path ?? `xl/${kind}.xml`);
  const sheets = elements(xml, 'sheet').flatMap(({ name = '', id, state = 'visible' }) => {
    const link = links.find((other) => other.id === id);
    return link?.kind === 'chartsheet' ? [] : [{ name, path: link?.path ?? '', hidden: state !== 'visible' }];
  });
  if (sheets.length === 0) throw new Error('it has no sheet');
  const book = {
    name: files.name,
    strings: sharedStrings(await linked('sharedStrings')),
    formats: cellFormats(await linked('styles')),
    from1904: elements(xml, 'workbookPr').some(({ date1904 }) => date1904 === '1' || date1904 === 'true'),
  };
  return { book, sheets };
}

/** The first visible sheet comes first, unless it is a cover or a summary beside one with four times as many values. */
async function byPreference(files: Package, sheets: SheetEntry[]): Promise<SheetEntry[]> {
  const sizes: number[] = [];
  for (const { path, hidden } of sheets.length > 1 ? sheets : []) {
    const xml = hidden ? '' : await files.text(path).catch(() => undefined);
    let size = 0;
    for (const _ of xml?.matchAll(/<\/(?:\w+:)?(?:v|is)>/g) ?? []) size++;
    sizes.push(hidden ? -1 : xml ? size : Number.NaN);
  }
  const most = Math.max(0, ...sizes.filter((size) => size >= 0));
  // A sheet that cannot be measured keeps its place, so that its fault is reported.
  const rank = (at: number): number => (4 * sizes[at] < most ? most - sizes[at] + 1 : 0);
  return [...sheets.keys()].sort((first, second) => rank(first) - rank(second)).map((at) => sheets[at]);
}

/** A cell that is merged over several rows holds for each of them. */
function fillMerged({ rows, merges }: Sheet): Notice[] {
  let filled = 0;
  for (const { top, bottom, left } of merges) {
    const value = rows[top]?.[left];
    for (let row = top + 1; value !== undefined && row <= Math.min(bottom, rows.length - 1); row++) {
      if (++filled > SHEET_CELLS) throw new Error('its merged cells overlap');
      const cells = rows[row];
      if (cells) cells[left] = value;
    }
  }
  const text = 'Cells that are merged over several rows were read as holding for each of them.';
  return filled > 0 ? [{ code: 'mergedCellsFilled', level: 'info', text }] : [];
}

async function dropTotals(files: Package, path: string, { rows }: Sheet): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const link of (await files.links(path)).filter(({ kind }) => kind === 'table')) {
    const [{ ref = '', totalsRowCount } = {}] = elements(await files.text(link.path), 'table');
    if (!(Number(totalsRowCount) > 0)) continue;
    const { bottom, left, right } = rangeOf(ref);
    const cells = rows[bottom]?.fill(undefined, left, right + 1);
    if (cells?.every((cell) => cell === undefined)) rows[bottom] = undefined;
    notices.push({
      code: 'totalsLeftOut',
      level: 'info',
      text: `Left out line ${bottom + 1}, which the workbook marks as a table's totals.`,
    });
  }
  while (rows.length > 0 && !rows.at(-1)) rows.pop();
  return notices;
}

function sheetNotices({ uncalculated, hasPercents }: Sheet): Notice[] {
  const notices: Notice[] = [];
  if (uncalculated.length > 0) {
    const text = `Found no saved value for ${counted(uncalculated.length, 'formula')} (${listed(uncalculated, 3)}), so those cells were read as missing. Open the workbook in a spreadsheet program, and save it.`;
    notices.push({ code: 'formulasNotCalculated', level: 'warning', text });
  }
  const text = 'Cells that Excel shows as percentages were read as stored: 12% is 0.12.';
  return hasPercents ? [...notices, { code: 'percentsAsStored', level: 'info', text }] : notices;
}

function sheetRecords({ rows, width, lastDuration, lastOther }: Sheet, options: ReadOptions): Omit<Records, 'options'> {
  const spelled =
    options.decimalMark === ',' ||
    rows.some((row) => row?.some((value) => typeof value === 'string' && SPELLED_NUMBER.test(value)));
  // Beside such text, a fourth decimal keeps the stored number 1.234 from being taken for thousands.
  const spell = (value: string | number = ''): string =>
    spelled && typeof value === 'number' ? String(value).replace(/\.\d{3}$/, '$&0') : String(value);
  const blank = new Array<string>(width).fill('');
  const batchRows = Math.ceil(BATCH_CELLS / Math.max(1, width));
  return {
    format: 'xlsx',
    storesNumbers: !spelled,
    typeBelow: (line, field) =>
      lastDuration[field] >= line - 1 && !(lastOther[field] >= line - 1) && !isLegacy(options) ? 'duration' : undefined,
    *batches() {
      for (let from = 0; from < rows.length; from += batchRows) {
        const records = Array.from(rows.slice(from, from + batchRows), (row) =>
          row ? blank.map((_, field) => spell(row[field])) : blank,
        );
        yield { records, lines: records.map((_, row) => from + row + 1), share: (from + records.length) / rows.length };
      }
    },
  };
}

export async function openWorkbook(
  name: string,
  entries: ZipEntry[],
  options: ReadOptions,
  notices: Notice[],
): Promise<Records> {
  const refusal = (error: unknown, what: string): Refusal =>
    error instanceof Refusal
      ? error
      : new Refusal(
          'fileDamaged',
          `${name} ${what} that cannot be read (${causeOf(error)}). Save it again, or save the sheet as CSV.`,
        );
  const files = new Package(name, entries);
  const { book, sheets } = await readBook(files).catch((error) => {
    throw refusal(error, 'is a workbook');
  });
  const names = sheets.map((sheet) => sheet.name);
  const wanted =
    options.sheet === undefined
      ? await byPreference(files, sheets)
      : sheets.filter((sheet) => sheet.name === options.sheet);
  const faults: Refusal[] = [];
  for (const entry of wanted) {
    try {
      const xml = await files.text(entry.path);
      if (xml === '') throw new Error('it is missing');
      const sheet = readSheet(xml, book);
      if (!isLegacy(options, 'xlsx'))
        notices.push(...(await dropTotals(files, entry.path, sheet)), ...fillMerged(sheet));
      if (options.sheet === undefined && names.length > 1) {
        const text = `The workbook has the sheets ${listed(names.map(quoted))}. Only ${quoted(entry.name)} was read. To read another, choose the sheet.`;
        notices.push({ code: 'sheetChosen', level: 'info', text });
      }
      notices.push(...sheetNotices(sheet));
      return { ...sheetRecords(sheet, options), options: { sheet: entry.name }, sheets: names };
    } catch (error) {
      faults.push(refusal(error, `has a sheet, ${quoted(entry.name)},`));
      notices.push({
        code: 'partUnreadable',
        level: 'warning',
        text: `Left out the sheet ${quoted(entry.name)}, which cannot be read: ${causeOf(error).replace(/\.?$/, '.')}`,
      });
    }
  }
  throw (
    faults[0] ??
    new Refusal(
      'unknownSheet',
      `${name} has no sheet ${quoted(options.sheet ?? '')}. Its sheets are ${listed(names.map(quoted), 12)}.`,
    )
  );
}
