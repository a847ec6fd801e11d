import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ColumnType, ReadOptions } from '../node';

export interface ReadFlags {
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  headerRow?: number;
  missing?: string[];
  dateOrder?: ReadOptions['dateOrder'];
  centuryStart?: number;
  sheet?: string;
  sampleRows?: number;
  type?: [string, ColumnType][];
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(
      `Use a whole number from ${min}${max < Number.MAX_SAFE_INTEGER ? ` to ${max}` : ''}.`,
    );
  };
}

/** For a flag that may be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectType(text: string, earlier: [string, ColumnType][] = []): [string, ColumnType][] {
  const [, name, type] = /^(.+)=(number|category|date|duration|text)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Use COLUMN=TYPE, where TYPE is number, category, date, duration or text.');
  return [...earlier, [name, type as ColumnType]];
}

/** The flags that settle what the reader would otherwise detect. */
export function addReadFlags(command: Command): Command {
  return command
    .option('--encoding <name>', 'the text encoding, such as windows-1252')
    .option('--delimiter <character>', 'the field separator; "tab" for a tab')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header-row <n>', 'the line that holds the column names; 0 for none', wholeNumber(0))
    .option('--missing <marker>', 'a further spelling of "missing"; may be repeated', collect)
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dayFirst', 'monthFirst']))
    .option('--century-start <year>', 'two-digit years fall in the 100 years from this one', wholeNumber(1000, 2900))
    .option('--sheet <name>', 'the sheet of a workbook, or the file in a folder or zip archive')
    .option(
      '--type <column=type>',
      'read a column as number, category, date, duration or text; may be repeated',
      collectType,
    )
    .option('--sample-rows <n>', 'read a random sample of at most this many rows', wholeNumber(1));
}

export function readOptionsFrom({
  encoding,
  delimiter,
  decimal,
  headerRow,
  missing,
  dateOrder,
  centuryStart,
  sheet,
  sampleRows,
  type,
}: ReadFlags): ReadOptions {
  return {
    ...{ encoding, headerRow, dateOrder, centuryStart, sheet, sampleRows },
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    decimalMark: decimal,
    missingMarkers: missing,
    columnTypes: type && Object.fromEntries(type),
  };
}
