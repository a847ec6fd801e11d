import { Refusal } from '../../../messages';
import { quoted } from '../../../wording';
import type { Records } from '../batches';
import { checkWidth } from '../limits';
import { LineTally } from '../notices';
import type { TextFile } from '../text/blocks';
import type { ColumnType } from '../types';

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(.*)$`, 'i');
const CELL = new RegExp(String.raw`\s*((?:\d+\s+)?(?:${QUOTED})(?=\s*(?:,|$))|[^,]*)\s*(,|$)`, 'gy');
const WORD = new RegExp(String.raw`${QUOTED}|\S+`, 'g');

interface Attribute {
  name: string;
  type?: ColumnType;
  /** What a sparse row means by leaving the attribute out. */
  zero: string;
}

function unquoted(text: string): string {
  return /^(['"]).*\1$/.test(text) ? text.slice(1, -1).replace(/\\([\\'"%])/g, '$1') : text;
}

function splitCells(text: string): string[] {
  const cells: string[] = [];
  for (const [, cell, comma] of text.matchAll(CELL)) {
    cells.push(cell.trim());
    if (comma === '') break;
  }
  return cells;
}

async function readHeader(text: TextFile): Promise<{ attributes: Attribute[]; dataLine: number }> {
  const { name } = text.content;
  const attributes: Attribute[] = [];
  for await (const { lines, first } of text.lines([])) {
    for (const [at, line] of lines.entries()) {
      if (/^\s*@data\b/i.test(line) && attributes.length > 0) return { attributes, dataLine: first + at };
      const [, written, kind] = ATTRIBUTE.exec(line.trim()) ?? [];
      if (!written) continue;
      if (/^relational/i.test(kind))
        throw new Refusal(
          'unsupportedFile',
          `${name} has the relational attribute ${quoted(written)}. Flatten it into plain attributes.`,
        );
      const levels = /^\{(.*)\}/.exec(kind)?.[1];
      const type = levels !== undefined ? 'category' : /^(?:numeric|real|integer)/i.test(kind) ? 'number' : undefined;
      attributes.push({ name: unquoted(written), type, zero: levels ? unquoted(splitCells(levels)[0]) : '0' });
      checkWidth(name, attributes.length);
    }
  }
  throw new Refusal(
    'fileDamaged',
    `${name} starts like an ARFF file, but lacks its @attribute or @data lines. Export it again.`,
  );
}

export async function openArff(text: TextFile): Promise<Records> {
  const { attributes, dataLine } = await readHeader(text);

  function sparseRecord(items: string, line: number): string[] {
    const record = attributes.map(({ zero }) => zero);
    for (const item of splitCells(items).filter(Boolean)) {
      const [, index, value] = /^(\d+)\s+(.+)$/.exec(item) ?? [];
      if (!(Number(index) < record.length)) {
        throw new Refusal(
          'badLine',
          `Line ${line} of ${text.content.name} has ${quoted(item)}. A sparse item is an attribute's index and its value.`,
        );
      }
      record[Number(index)] = unquoted(value);
    }
    return record;
  }

  return {
    format: 'arff',
    storesNumbers: true,
    options: { encoding: text.encoding ?? 'utf-8' },
    declared: attributes,
    async *batches(notices) {
      const [spareCommas, weighted] = [new LineTally(), new LineTally()];
      function recordOf(written: string, line: number): string[] {
        const row = written.replace(/,\s*\{[\d.\s]+\}$/, '');
        if (row !== written) weighted.add(line);
        if (row.startsWith('{') && row.endsWith('}')) return sparseRecord(row.slice(1, -1), line);
        const cells = row.includes(',') ? splitCells(row) : (row.match(WORD) ?? []);
        // ARFF writes a missing value as ?, so an empty cell can only be a comma too many.
        const spare = cells.length > attributes.length && cells.filter(Boolean).length === attributes.length;
        if (spare) spareCommas.add(line);
        return (spare ? cells.filter(Boolean) : cells).map(unquoted);
      }
      for await (const { lines, first, share } of text.lines(notices)) {
        const rows = lines
          .map((row, at) => ({ row: row.trim(), line: first + at }))
          .filter(({ row, line }) => line > dataLine && /^[^%]/.test(row));
        for (let from = 0; from < rows.length; from += 200) {
          const part = rows.slice(from, from + 200);
          yield {
            records: part.map(({ row, line }) => recordOf(row, line)),
            lines: part.map(({ line }) => line),
            share,
          };
        }
      }
      notices.push(
        ...spareCommas.notice('raggedRows', 'warning', (lines) => `A comma too many was ignored on ${lines}.`),
        ...weighted.notice(
          'arffWeightsIgnored',
          'warning',
          (lines) => `The row weights in braces on ${lines} were ignored. To use them, make them an attribute.`,
        ),
      );
    },
  };
}
