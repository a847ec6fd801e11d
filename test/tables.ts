import { cellText } from '../src/engine/data/table/columns';
import { readRecords, readTable } from '../src/engine/data/table/read';
import { bytesSource } from '../src/engine/data/table/source';
import type { ReadOptions, Table } from '../src/engine/data/table/types';

export function gridOf(table: Table): string[][] {
  const rows = Array.from({ length: table.rowCount }, (_, row) => table.columns.map((column) => cellText(column, row)));
  return [table.columns.map(({ name }) => name), ...rows];
}

/** Reads text or bytes. `cells` is the table as it was understood: `a|b / 1|2`. `written()` gives the original cells. */
export async function read(content: string | Uint8Array, options: ReadOptions = {}, chunkBytes?: number) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const source = bytesSource('data.csv', bytes, chunkBytes);
  const table = await readTable(source, options);
  return {
    table,
    get cells(): string {
      return gridOf(table)
        .map((row) => row.join('|'))
        .join(' / ');
    },
    types: table.columns.map(({ type }) => type).join(' '),
    said: table.notices.map(({ level, text }) => `${level}: ${text}`).join('\n'),
    async written(): Promise<string[][]> {
      const records: string[][] = [];
      for await (const batch of readRecords(source, table.reading)) records.push(...batch);
      return records;
    },
  };
}
