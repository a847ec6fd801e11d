import type { Records } from '../batches';
import { LF, type TextFile } from '../text/blocks';
import type { Dialect } from '../text/fields';
import { RecordReader } from '../text/records';
import type { ScannedChunk } from '../text/scanning';
import type { ReadOptions } from '../types';
import { detectDialect } from './dialect';

/** Less text than this is not worth loading the kernels for. */
const SCANNED_BYTES = 1 << 16;

function suitsKernels({ delimiter, quote, wrapped }: Dialect): boolean {
  return /^[\t,;|~^:]$/.test(delimiter) && quote === '"' && !wrapped;
}

export async function openCsv(
  text: TextFile,
  start: Uint8Array,
  options: ReadOptions,
  threads?: number,
): Promise<Records> {
  const dialect = detectDialect(start.length > 0 ? start : Uint8Array.of(LF), options.delimiter);
  const isScanned = suitsKernels(dialect) && Math.max(start.length, text.content.size ?? 0) >= SCANNED_BYTES;
  const scanned = isScanned
    ? new (await import('../text/scanning')).ScannedFile(text, dialect.delimiter, threads)
    : undefined;
  return {
    format: 'csv',
    get options(): ReadOptions {
      return { encoding: text.encoding ?? 'utf-8', delimiter: dialect.delimiter };
    },
    async *batches(notices, width) {
      const reader = new RecordReader(dialect, width);
      const blocks: AsyncGenerator<ScannedChunk> =
        scanned && width ? scanned.blocks(notices, width) : text.blocks(notices);
      for await (const block of blocks) yield* reader.read(block.bytes, block.share, false, block.scanned);
      yield* reader.read(new Uint8Array(0), 1, true);
      notices.push(...reader.notices());
    },
  };
}
