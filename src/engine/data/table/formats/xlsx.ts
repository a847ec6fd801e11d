import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { type Notice, Refusal } from '../../../messages';
import { listed, quoted } from '../../../wording';
import type { Records } from '../batches';
import { dateText } from '../columns';
import { checkWidth, limits } from '../limits';
import { readBytes } from '../source';
import { utf8Text } from '../text/decoding';
import type { ReadOptions } from '../types';
import { storedText } from './stored';
import type { ZipEntry } from './zip';

const BATCH_ROWS = 500;
const SPELLED_NUMBER = /^\W{0,3}\d[\d\s]*[.,][\d.,]+\W{0,3}$/;
/** A time of day is stored as a moment on the spreadsheet's day 0, in 1899 or on the first day of 1904. */
const DAY_ZERO = /^(?:1899-12-3[01]|1904-01-01)T/;

function cellText(value: unknown): string {
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return storedText(value);
  // Days are stored as fractions, which miss the second by a hair.
  const time = new Date(Math.round(value.getTime() / 10) * 10);
  return DAY_ZERO.test(time.toISOString())
    ? dateText(time.getTime(), { hasDate: false, hasTime: true })
    : storedText(time);
}

/** The library pads every row out to the last cell in use, so one far-flung cell could fill the memory. */
function checkExtent(name: string, xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkWidth(name, columns);
  if (rows * columns > limits.cells / 5 || /<(?:\w+:)?row [^>]*\br="\d{8}/.test(xml)) {
    throw new Refusal(
      'packedTooLarge',
      `${name} has a sheet that spans more than 30 million cells. Delete its unused rows and columns, or save it as CSV.`,
    );
  }
}

/** Unpacks the parts here, where sizes and checksums are checked: the library would start workers, which the page's policy forbids. */
async function unpack(
  name: string,
  entries: ZipEntry[],
): Promise<{ stored: ArrayBuffer; hidden: boolean[]; percents: boolean }> {
  const needed = entries.filter((entry) => /^xl\/(?:_rels\/|worksheets\/)?[^/]+\.(?:xml|rels)$/.test(entry.name));
  if (needed.reduce((total, { size }) => total + size, 0) > limits.workbookBytes) {
    throw new Refusal(
      'packedTooLarge',
      `${name} unpacks to more than 400 MB, the limit for a workbook. Save the sheet as CSV.`,
    );
  }
  const parts: Record<string, Uint8Array> = {};
  for (const entry of needed) {
    parts[entry.name] = await readBytes(entry);
    if (entry.name.startsWith('xl/worksheets/')) checkExtent(name, utf8Text(parts[entry.name]));
  }
  // LibreOffice writes "true", which the library would take for the 1900 calendar.
  const book = utf8Text(parts['xl/workbook.xml']).replace('date1904="true"', 'date1904="1"');
  parts['xl/workbook.xml'] = new TextEncoder().encode(book);
  const hidden = [...book.matchAll(/<(?:\w+:)?sheet [^>]*>/g)].map(([tag]) =>
    /state="(?:hidden|veryHidden)"/.test(tag),
  );
  const styles = utf8Text(parts['xl/styles.xml'] ?? new Uint8Array(0)).replace(/<cellStyleXfs.*?<\/cellStyleXfs>/s, '');
  const percents = /<xf [^>]*numFmtId="(?:9|10)"|formatCode="[^"]*0%/.test(styles);
  return { stored: zipSync(parts, { level: 0 }).buffer as ArrayBuffer, hidden, percents };
}

export async function openWorkbook(
  name: string,
  entries: ZipEntry[],
  options: ReadOptions,
  notices: Notice[],
): Promise<Records> {
  const { stored, hidden, percents } = await unpack(name, entries);
  const sheets = await readWorkbook(stored, { trim: false }).catch((error: Error) => {
    throw new Refusal(
      'fileDamaged',
      `${name} is a workbook that cannot be read (${error.message.slice(0, 200)}). Save it again, or save the sheet as CSV.`,
    );
  });
  const names = sheets.map(({ sheet }) => sheet);
  const sizes = sheets.map(({ data = [] }, index) => (hidden[index] ? 0 : data.length * (data[0]?.length ?? 0)));
  // The first sheet, unless it is a cover or a summary beside a far larger one.
  const usual = sizes.findIndex((size) => 4 * size >= Math.max(...sizes));
  const index = options.sheet === undefined ? usual : names.indexOf(options.sheet);
  if (index < 0)
    throw new Refusal(
      'unknownSheet',
      `${name} has no sheet ${quoted(options.sheet ?? '')}. Its sheets are ${listed(names.map(quoted), 12)}.`,
    );
  if (options.sheet === undefined && names.length > 1) {
    const text = `The workbook has the sheets ${listed(names.map(quoted))}. Only ${quoted(names[index])} was read. To read another, choose the sheet.`;
    notices.push({ code: 'sheetChosen', level: 'info', text });
  }
  if (percents)
    notices.push({
      code: 'percentsAsStored',
      level: 'info',
      text: 'Cells that Excel shows as percentages were read as stored: 12% is 0.12.',
    });
  const rows = sheets[index].data ?? [];
  const spelled = rows.some((row) => row.some((value) => typeof value === 'string' && SPELLED_NUMBER.test(value)));
  // Beside such text, a fourth decimal keeps the stored number 1.234 from being taken for thousands.
  const spell = (value: unknown): string =>
    spelled && typeof value === 'number' ? String(value).replace(/\.\d{3}$/, '$&0') : cellText(value);
  return {
    format: 'xlsx',
    storesNumbers: !spelled,
    options: { sheet: names[index] },
    sheets: names,
    *batches() {
      for (let from = 0; from < rows.length; from += BATCH_ROWS) {
        const records = rows.slice(from, from + BATCH_ROWS).map((row) => row.map(spell));
        yield { records, lines: records.map((_, row) => from + row + 1), share: (from + records.length) / rows.length };
      }
    },
  };
}
