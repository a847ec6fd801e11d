import type { Records } from '../batches';
import { LF, type TextFile } from '../text/blocks';
import { RecordReader } from '../text/records';
import type { ReadOptions } from '../types';
import { detectDialect } from './dialect';

export function openCsv(text: TextFile, start: Uint8Array, options: ReadOptions): Records {
  const dialect = detectDialect(start.length > 0 ? start : Uint8Array.of(LF), options.delimiter);
  return {
    format: 'csv',
    get options(): ReadOptions {
      return { encoding: text.encoding ?? 'utf-8', delimiter: dialect.delimiter };
    },
    async *batches(notices, width) {
      const reader = new RecordReader(dialect, width);
      for await (const { bytes, share } of text.blocks(notices)) yield* reader.read(bytes, share, false);
      yield* reader.read(new Uint8Array(0), 1, true);
      notices.push(...reader.notices());
    },
  };
}
