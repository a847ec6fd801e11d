import { Refusal } from '../../../messages';
import { quoted } from '../../../wording';
import type { Records } from '../batches';
import { checkWidth, limits, tooManyCells, tooMuchText } from '../limits';
import type { Content, ReadOptions, ReadProgress } from '../types';
import { JSON_ADVICE, looksLike } from './signatures';
import { storedText } from './stored';

const BATCH_CELLS = 1 << 16;
const MOST_DEPTH = 100;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

interface JsonRecord {
  text: string;
  line: number;
  inArray: boolean;
}

/** Cuts the text into its outermost objects, whether they stand in an array or one after another. Comments and code fences between them are passed over. */
async function* objectsOf(content: Content, encoding: string): AsyncGenerator<{ found: JsonRecord[]; share: number }> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let [line, firstLine, depth, carried] = [1, 1, 0, ''];
  let [inString, escaped, inArray, inComment] = [false, false, false, false];
  const refuse = (at: number, fault: string): Refusal =>
    new Refusal('badLine', `Line ${at} of ${content.name} ${fault}`);
  const decoded = (bytes: Uint8Array): string => {
    try {
      return decoder.decode(bytes, { stream: true });
    } catch {
      throw new Refusal(
        'badLine',
        `${content.name} is JSON, but not in ${encoding}. Save it as UTF-8, or set the encoding.`,
      );
    }
  };
  for await (const { bytes, share } of content.chunks()) {
    const text = decoded(bytes);
    const found: JsonRecord[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const letter = text[at];
      if (letter === '\n') line++;
      if (inComment) inComment = letter !== '\n' && letter !== '\r';
      else if (escaped) escaped = false;
      else if (inString) {
        escaped = letter === '\\';
        inString = letter !== '"';
      } else if (depth === 0) {
        if (letter === '{') [start, firstLine, depth] = [at, line, 1];
        else if (letter === (inArray ? ']' : '[')) inArray = !inArray;
        else if ('#/`'.includes(letter)) inComment = true;
        else if (!/[\s,]/.test(letter))
          throw refuse(line, `has ${quoted(text.slice(at, at + 20))} where a record should start. ${JSON_ADVICE}`);
      } else if (letter === '"') inString = true;
      else if (letter === '{' || letter === '[') {
        if (++depth > MOST_DEPTH)
          throw refuse(firstLine, `starts a record that is nested more than ${MOST_DEPTH} deep. Flatten it.`);
      } else if ((letter === '}' || letter === ']') && --depth === 0) {
        found.push({ text: carried + text.slice(start, at + 1), line: firstLine, inArray });
        carried = '';
      }
    }
    if (depth > 0) carried += text.slice(start);
    if (carried.length > limits.lineBytes)
      throw refuse(firstLine, `starts a record of more than 16 MB. ${JSON_ADVICE}`);
    yield { found, share };
  }
  if (depth > 0 || inArray)
    throw refuse(
      depth > 0 ? firstLine : line,
      'has JSON that is never closed. The file may be cut short: export it again.',
    );
}

/** Long whole numbers keep their digits as strings, and the NaN that Python writes is missing. */
function parsed(name: string, { text, line }: JsonRecord): object {
  const exact = /\d{16}/.test(text)
    ? text.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token))
    : text;
  const standard = /NaN|Infinity/.test(exact)
    ? exact.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, (token) => (token[0] === '"' ? token : 'null'))
    : exact;
  try {
    return JSON.parse(standard);
  } catch {
    throw new Refusal(
      'badLine',
      `The record that starts on line ${line} of ${name} is not valid JSON. Mend or remove it.`,
    );
  }
}

/** A nested object gives columns such as `address.city`. */
function flattened(record: object, prefix = '', cells = new Map<string, unknown>()): Map<string, unknown> {
  for (const [key, value] of Object.entries(record)) {
    if (typeof value === 'object' && value !== null && !Array.isArray(value))
      flattened(value, `${prefix}${key}.`, cells);
    else cells.set(prefix + key, value);
  }
  return cells;
}

/** JSON Lines, or an array of records. The columns are all the keys, in order of appearance. */
export async function openJson(
  content: Content,
  encoding: string,
  options: ReadOptions,
  progress: ReadProgress,
): Promise<Records> {
  const { name } = content;
  if (!options.sampleRows && (content.size ?? 0) > limits.textBytes) throw tooMuchText(name);
  const kinds = new Map<string, Set<string>>();
  let [rowCount, isDocument] = [0, false];
  for await (const { found, share } of objectsOf(content, encoding)) {
    for (const record of found) {
      const object = parsed(name, record);
      // One object that holds lists or objects is a document: a model, or a table in another arrangement.
      isDocument =
        ++rowCount === 1 &&
        !record.inArray &&
        Object.values(object).some((value) => value && typeof value === 'object');
      for (const [key, value] of flattened(object)) {
        if (!kinds.has(key)) kinds.set(key, new Set());
        if (value !== null) kinds.get(key)?.add(typeof value);
      }
      if (!isDocument) checkWidth(name, kinds.size);
    }
    await progress.pause?.();
    progress.signal?.throwIfAborted();
    if (!options.sampleRows && rowCount * kinds.size > limits.cells)
      throw tooManyCells(name, (rowCount * kinds.size) / share);
  }
  const isTrained = options.trainedOn?.fields?.some((field) => kinds.has(field.name));
  if (kinds.size === 0 || (isDocument && !isTrained))
    throw looksLike(name, 'a JSON file that is not a list of records', JSON_ADVICE);
  const keys = [...kinds.keys()];
  const batchRows = Math.ceil(BATCH_CELLS / keys.length);
  return {
    format: 'json',
    storesNumbers: true,
    options: { encoding },
    declared: [...kinds].map(([key, met]) => ({
      name: key,
      type: met.size === 1 && met.has('number') ? 'number' : undefined,
      hasStrings: met.has('string'),
    })),
    async *batches() {
      for await (const { found, share } of objectsOf(content, encoding)) {
        for (let from = 0; from < found.length; from += batchRows) {
          const part = found.slice(from, from + batchRows);
          const rows = part.map((record) => flattened(parsed(name, record)));
          yield {
            records: rows.map((row) => keys.map((key) => storedText(row.get(key)))),
            lines: part.map(({ line }) => line),
            share,
          };
        }
      }
    },
  };
}
