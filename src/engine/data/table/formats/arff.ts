import { Refusal } from '../../../messages';
import { listed, quoted } from '../../../wording';
import type { Declaration, Records } from '../batches';
import { labelKey, tidyLabel } from '../columns';
import { isLegacy } from '../legacy';
import { checkWidth } from '../limits';
import { LineTally } from '../notices';
import type { TextFile } from '../text/blocks';
import type { ReadOptions } from '../types';

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(.*)$`, 'i');
const CELL = new RegExp(String.raw`\s*((?:\d+\s+)?(?:${QUOTED})(?=\s*(?:,|$))|[^,]*)\s*(,|$)`, 'gy');
const WORD = new RegExp(String.raw`${QUOTED}|\S+`, 'g');
const UNTIL_COMMENT = new RegExp(String.raw`(?<![^\s,{])(?:${QUOTED})|(?<=[\s'"}])%.*`, 'g');

interface Attribute extends Declaration {
  levels?: Set<string>;
  /** What a sparse row means by leaving the attribute out. */
  zero: string;
}

function unquoted(text: string): string {
  return /^(['"]).*\1$/.test(text) ? text.slice(1, -1).replace(/\\([\\'"%])/g, '$1') : text;
}

function withoutComment(line: string): string {
  return (line.includes('%') ? line.replace(UNTIL_COMMENT, (found) => (found[0] === '%' ? '' : found)) : line).trim();
}

function splitCells(text: string): string[] {
  const cells: string[] = [];
  for (const [, cell, comma] of text.matchAll(CELL)) {
    cells.push(cell.trim());
    if (comma === '') break;
  }
  return cells;
}

function attributeOf(name: string, kind: string, legacy: boolean): Attribute {
  const listing = /^\{(.*)\}/.exec(kind)?.[1];
  if (listing !== undefined) {
    const levels = splitCells(listing).map(unquoted);
    const declared = !legacy && { missing: ['?'], levels: new Set(levels.map(tidyLabel)) };
    return { name, type: 'category', zero: levels[0] || '0', ...declared };
  }
  const pattern = legacy ? undefined : /^date\b\s*(.*)/i.exec(kind)?.[1];
  if (pattern !== undefined) return { name, type: 'date', datePattern: unquoted(pattern), zero: '0' };
  return { name, type: /^(?:numeric|real|integer)/i.test(kind) ? 'number' : undefined, zero: '0' };
}

async function readHeader(text: TextFile, legacy: boolean): Promise<{ attributes: Attribute[]; dataLine: number }> {
  const { name } = text.content;
  const attributes: Attribute[] = [];
  for await (const { lines, first } of text.lines([])) {
    for (const [at, line] of lines.entries()) {
      if (/^\s*@data\b/i.test(line) && attributes.length > 0) return { attributes, dataLine: first + at };
      const [, written, kind] = ATTRIBUTE.exec(withoutComment(line)) ?? [];
      if (!written) continue;
      if (/^relational/i.test(kind))
        throw new Refusal(
          'unsupportedFile',
          `${name} has the relational attribute ${quoted(written)}. Flatten it into plain attributes.`,
        );
      attributes.push(attributeOf(unquoted(written), kind, legacy));
      checkWidth(name, attributes.length);
    }
  }
  throw new Refusal(
    'fileDamaged',
    `${name} starts like an ARFF file, but lacks its @attribute or @data lines. Export it again.`,
  );
}

export async function openArff(text: TextFile, options: ReadOptions): Promise<Records> {
  const { attributes, dataLine } = await readHeader(text, isLegacy(options, 'arff'));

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
      const undeclared = new LineTally();
      const strangers = new Set<string>();
      /** A value that differs from just one declared level, and only in spelling, is that level. */
      function checked(cell: string, { levels }: Partial<Attribute> = {}, line: number): string {
        if (!levels || levels.has(cell) || levels.has(tidyLabel(cell)) || /^\s*\??\s*$/.test(cell)) return cell;
        const alike = [...levels].filter((level) => labelKey(level) === labelKey(cell));
        if (alike.length === 1) return alike[0];
        undeclared.add(line);
        if (strangers.size < 5) strangers.add(quoted(cell));
        return cell;
      }
      for await (const { lines, first, share } of text.lines(notices)) {
        const rows = lines
          .map((row, at) => ({ row: withoutComment(row), line: first + at }))
          .filter(({ row, line }) => line > dataLine && /^[^%]/.test(row));
        for (let from = 0; from < rows.length; from += 200) {
          const part = rows.slice(from, from + 200);
          yield {
            records: part.map(({ row, line }) =>
              recordOf(row, line).map((cell, field) => checked(cell, attributes[field], line)),
            ),
            lines: part.map(({ line }) => line),
            share,
          };
        }
      }
      notices.push(
        ...spareCommas.notice('raggedRows', 'warning', (lines) => `A comma too many was ignored on ${lines}.`),
        ...undeclared.notice(
          'undeclaredLevels',
          'warning',
          (lines) =>
            `Values on ${lines} are not among the declared levels: ${listed([...strangers])}. They were kept as levels of their own.`,
        ),
        ...weighted.notice(
          'arffWeightsIgnored',
          'warning',
          (lines) => `The row weights in braces on ${lines} were ignored. To use them, make them an attribute.`,
        ),
      );
    },
  };
}
