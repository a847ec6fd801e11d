import { type Notice, Refusal } from '../../../messages';
import { isZip } from '../../../zip';
import type { Records } from '../batches';
import { limits } from '../limits';
import { readBytes } from '../source';
import { TextFile } from '../text/blocks';
import { byteText, decode, encodingNamed, markedEncoding, utf8Text } from '../text/decoding';
import type { Content, ReadOptions, ReadProgress } from '../types';
import { openCsv } from './csv';
import { refuseKnownBinary, refuseOtherText, startsJsonRecords } from './signatures';

const START_BYTES = 4096;
const ARCHIVE_DEPTH = 2;
const LIBSVM_LINE = /^[-+]?[\d.][^\s:;/]*(?:[ \t]+(?:qid|\d+):[^\s:,;]+)*$/;

/** For formats that keep their directory at the end. */
async function wholeFile(content: Content): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = (content.size ?? 0) > limits.packedBytes ? undefined : await readBytes(content, limits.packedBytes + 1);
  if (bytes && bytes.length <= limits.packedBytes) return bytes;
  throw new Refusal(
    'packedTooLarge',
    `${content.name} is larger than 1 GB, the limit for zip, xlsx and Parquet files. Use plain or gzipped CSV, or keep fewer rows.`,
  );
}

function isLibsvm(start: string): boolean {
  // A row of zeros is its label alone, and any number of those may come first.
  const lines = start
    .slice(Math.max(0, start.search(/^(?![-+\d.]*[ \t]*$|#)/m)))
    .split(/[\r\n]+/, 200)
    .map((line) => line.replace(/#.*/, '').trim())
    .filter(Boolean)
    .slice(0, 20);
  const fitting = lines.filter((line) =>
    LIBSVM_LINE.test(line.slice(0, 1900) + line.slice(1900, 2000).replace(/\s.*/, '')),
  );
  // 2024-01-31 10:30 is a date and a time.
  return (
    fitting[0] === lines[0] &&
    fitting.length > lines.length / 2 &&
    fitting.some((line) => /^[-+]?[\d.,]+(?:e[-+]?\d+)?\s+\w+:/i.test(line))
  );
}

async function openText(
  content: Content,
  start: Uint8Array,
  options: ReadOptions,
  progress: ReadProgress,
): Promise<Records> {
  const marked = markedEncoding(start);
  const named = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const encoding = named?.startsWith('utf-16') && marked?.startsWith('utf-16') ? marked : (named ?? marked);
  const beginning = decode(start, encoding?.startsWith('utf-16') ? encoding : 'utf-8');
  if (startsJsonRecords(beginning))
    return (await import('./json')).openJson(content, encoding ?? 'utf-8', options, progress);
  refuseOtherText(content.name, beginning);
  const text = new TextFile(content, encoding, options.sampleRows !== undefined);
  let block: Uint8Array = new Uint8Array(0);
  for await (const { bytes } of text.blocks([])) {
    block = bytes;
    break;
  }
  const opening = utf8Text(block.subarray(0, 1 << 17));
  const firstLine = /^[ \t]*[^%\s].*/m.exec(opening)?.[0] ?? '';
  if (/^\s*@relation\s/i.test(firstLine)) return (await import('./arff')).openArff(text, options);
  if (options.delimiter === undefined && isLibsvm(opening))
    return (await import('./libsvm')).openLibsvm(text, options, progress);
  return openCsv(text, block, options, progress.threads);
}

/** Tells the format by the file's bytes, never by its name. The code for each format loads when a file needs it. */
export async function openRecords(
  content: Content,
  options: ReadOptions,
  notices: Notice[],
  progress: ReadProgress,
  depth = 0,
): Promise<Records> {
  const openAmong = async (files: NonNullable<Content['files']>): Promise<Records> =>
    (await import('./folder')).openFolder(content.name, files, options, notices, (file, inner, found) =>
      openRecords(file, inner, found, progress, depth + 1),
    );
  if (content.files) return openAmong(content.files);
  const start = await readBytes(content, START_BYTES);
  if (start.length === 0)
    throw new Refusal('emptyFile', `${content.name} is empty. Export the table again, or choose another file.`);
  const magic = byteText(start.subarray(0, 4));
  const archive = magic.startsWith('\x1f\x8b') ? 'gzip' : isZip(start) ? 'zip' : undefined;
  if (archive && depth > ARCHIVE_DEPTH)
    throw new Refusal('unsupportedFile', `${content.name} is an archive within archives. Unpack it first.`);
  if (archive === 'gzip') {
    const inner = (await import('./inflate')).gunzipped(content);
    return Object.assign(await openRecords(inner, options, notices, progress, depth + 1), { archive });
  }
  if (archive === 'zip') {
    const { zipEntries, refuseDocuments } = await import('./zip');
    const entries = zipEntries(content.name, await wholeFile(content));
    if (entries.some(({ name }) => name === 'xl/workbook.xml')) {
      return (await import('./xlsx/workbook')).openWorkbook(content.name, entries, options, notices);
    }
    refuseDocuments(content.name, entries);
    return Object.assign(await openAmong(entries), { archive });
  }
  if (magic === 'PAR1' && start.subarray(4, 16).some((byte) => byte < 9 || byte === 0x15)) {
    return (await import('./parquet/parquet')).openParquet(content.name, await wholeFile(content), options, notices);
  }
  refuseKnownBinary(content.name, start);
  return openText(content, start, options, progress);
}
