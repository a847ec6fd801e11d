import type { FieldReading, Reading } from '../../data/table/types';
import type { Source } from './columns';
import { dateConstants } from './dates';
import { statement, tailored } from './python';
import dates from './template/dates.py?raw';
import delimited from './template/delimited.py?raw';
import examples from './template/examples.py?raw';
import labels from './template/labels.py?raw';
import libsvm from './template/libsvm.py?raw';
import numbers from './template/numbers.py?raw';
import table from './template/table.py?raw';

/** A browser's Shift-JIS and others are Microsoft's larger sets, which Java knows by other names. */
const javaCharsets = new Map([
  ['shift_jis', 'windows-31j'],
  ['gbk', 'GB18030'],
  ['big5', 'x-MS950-HKSCS'],
  ['euc-kr', 'x-windows-949'],
  ['macintosh', 'x-MacRoman'],
]);

function charsetOf({ options: { encoding = 'utf-8' } }: Reading): string {
  return javaCharsets.get(encoding.toLowerCase()) ?? (/^utf/i.test(encoding) ? encoding.toUpperCase() : encoding);
}

function layoutOptions(reading: Reading): string[] {
  const { format, options, fields = [], asides = [] } = reading;
  if (format === 'libsvm')
    return [statement('FEATURE_COUNT = ', fields.length - 1), statement('FIRST_INDEX = ', reading.zeroBased ? 0 : 1)];
  const isArff = format === 'arff';
  return [
    statement('ENCODING = ', charsetOf(reading)),
    statement('DELIMITER = ', options.delimiter ?? ','),
    statement('QUOTE = ', isArff ? "'" : '"'),
    '# Records that match are no rows.',
    statement('NO_ROW = ', isArff ? '^[%@]' : '^[-=_+|:*~]{3,}$'),
    statement('ROW_NAMES = ', fields[0]?.name === 'rownames'),
    '# The names of the columns, for a file without a header.',
    statement('FIELDS = ', isArff || options.headerRow === 0 ? fields.map(({ name }) => name) : []),
    '# Titles, notes and totals.',
    statement(
      'ASIDES = ',
      asides.map((cells) => cells.filter(Boolean)),
    ),
  ];
}

/** The constants that say how the training file was read. */
export function readingOptions(reading: Reading, sources: Source[]): string {
  const used = new Set(sources.map(({ column }) => column));
  const fields = (reading.fields ?? []).filter(({ name }) => used.has(name));
  const namesWhere = (test: (field: FieldReading) => boolean): string[] => fields.filter(test).map(({ name }) => name);
  const withMissing = fields.filter(({ missing }) => missing?.length);
  const dayFirst = namesWhere(({ dateOrder }) => dateOrder === 'dayFirst');
  const markers = (reading.options.missingMarkers ?? []).map((marker) => marker.trim().toLowerCase());
  return [
    ...layoutOptions(reading),
    '# Further spellings of a blank: for every column in lower case, and for single columns as written.',
    statement('MISSING_MARKERS = ', markers),
    statement('MISSING_LABELS = ', new Map(withMissing.map(({ name, missing }) => [name, missing]))),
    '# Dropped from numbers.',
    statement('UNITS = ', [...new Set(fields.flatMap(({ unit }) => unit ?? []))]),
    '# Columns in which 1,234 is a decimal, and columns whose labels differ by letter case.',
    statement(
      'DECIMAL_COMMA = ',
      namesWhere(({ decimalMark }) => decimalMark === ','),
    ),
    statement(
      'AS_WRITTEN = ',
      namesWhere(({ type }) => type === 'text'),
    ),
    ...(hasDates(sources)
      ? ['# Columns in which 01/02/2024 is in February.', statement('DAY_FIRST = ', dayFirst)]
      : []),
  ].join('\n');
}

function hasDates(sources: Source[]): boolean {
  return sources.some(({ kind }) => kind === 'date');
}

/** The functions that turn a file into typed columns. */
export function readingCode({ format, options }: Reading, sources: Source[]): string[] {
  const texts = sources.some(({ kind }) => kind === 'text');
  const needs = { dates: hasDates(sources), arff: format === 'arff', spaces: options.delimiter === ' ', texts };
  const parts = [
    table,
    format === 'libsvm' ? libsvm : delimited,
    labels,
    numbers,
    ...(needs.dates ? [`${dateConstants()}\n${dates}`] : []),
    examples,
  ];
  return parts.map((part) => tailored(part, needs));
}

export function readingDifferences({ format, archive, options, headerLines = 1 }: Reading): string[] {
  const differences: string[] = [];
  if (format === 'xlsx') differences.push('Spark reads no workbooks: save the sheet as CSV in UTF-8 for --data.');
  else if (format === 'json') differences.push('The job reads no JSON: save the table as CSV or Parquet for --data.');
  else if (archive === 'zip') differences.push('Spark reads no zip archives: unpack the file for --data.');
  if (headerLines > 1)
    differences.push(
      'The job cannot join several header rows: give --data one header row, with the names in FEATURES.',
    );
  if (options.sampleRows !== undefined)
    differences.push(
      'The model was trained on a random sample. The job trains on every row, so its trees will differ.',
    );
  return differences;
}
