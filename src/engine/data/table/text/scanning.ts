import { canUseThreads, defaultThreads } from '../../../kernels/threads';
import type { Notice } from '../../../messages';
import type { Chunk } from '../types';
import type { TextFile } from './blocks';
import { PlainScanner, type ScannedBlock } from './plainRows';
import { MOST_FIELDS, ScanMemory } from './scanMemory';

/** A smaller file is read before a helper has started. */
const THREADED_BYTES = 16 << 20;
/** The main thread fetches the text and fills the columns, and cannot keep more helpers busy. */
const MOST_THREADS = 4;

export interface ScannedChunk extends Chunk {
  /** Absent where the block is too large for the kernels. */
  scanned?: ScannedBlock;
}

/** Puts the next raw block in the kernels' memory, as UTF-8. */
async function loaded(text: TextFile, { bytes, share }: Chunk, block: ScannedBlock): Promise<ScannedChunk> {
  let fits = block.load(bytes);
  const utf8 = fits && block.isAscii ? bytes : await text.toUtf8(bytes);
  if (utf8 !== bytes) fits = block.load(utf8);
  return fits ? { bytes: block.bytes, share, scanned: block } : { bytes: utf8.slice(), share };
}

/**
 * While the caller uses one group of blocks, the helpers scan the next. They take every line for the start of a record,
 * and the caller ignores those that prove to lie inside a quoted cell.
 */
async function* scannedAhead(
  text: TextFile,
  raw: AsyncGenerator<Chunk>,
  { memory, blocks }: PlainScanner,
): AsyncGenerator<ScannedChunk> {
  const { helpers, pass } = memory;
  const size = blocks.length / 2;
  let failure: { error: unknown } | undefined;
  let [ready, scanning]: ScannedChunk[][] = [[], []];

  async function fill(block: ScannedBlock): Promise<ScannedChunk | undefined> {
    try {
      const next = failure ? undefined : await raw.next();
      return next?.done === false ? await loaded(text, next.value, block) : undefined;
    } catch (error) {
      // A fault in the blocks before this one must be the one that is reported.
      failure = { error };
      return undefined;
    }
  }

  try {
    for (let first = 0; ; first = size - first) {
      const filled: ScannedChunk[] = [];
      // Each block is filled again as soon as it is used, since a browser has only so much of a file waiting.
      for (let at = 0; at < size; at++) {
        if (at < ready.length) yield ready[at];
        const chunk = await fill(blocks[first + at]);
        if (chunk) filled.push(chunk);
      }
      helpers?.finish();
      if (filled.length + scanning.length === 0) break;
      if (filled.length > 0) helpers?.post('scanBlock', filled.length, [pass.pointer, blocks[first].record.pointer]);
      [ready, scanning] = [scanning, filled];
    }
  } finally {
    helpers?.finish();
  }
  if (failure) throw failure.error;
}

/** A delimited file's blocks, each with its plain lines found and its numbers read, on several threads if it is large. */
export class ScannedFile {
  private readonly threads: number;

  constructor(
    private readonly text: TextFile,
    private readonly delimiter: string,
    wantedThreads: number = defaultThreads(),
  ) {
    const isLarge = (text.content.size ?? 0) >= THREADED_BYTES;
    this.threads = isLarge && canUseThreads() ? Math.min(wantedThreads, MOST_THREADS) : 1;
    // The helpers start while the header is being found.
    if (this.threads > 1) ScanMemory.open(this.threads).release();
  }

  /** Each block may be overwritten once the next is asked for. */
  async *blocks(notices: Notice[], width: number): AsyncGenerator<ScannedChunk> {
    const { text } = this;
    if (width > MOST_FIELDS) return yield* text.blocks(notices);
    const scanner = new PlainScanner(ScanMemory.open(this.threads), this.delimiter.charCodeAt(0), width);
    const raw = text.rawBlocks(notices);
    try {
      for await (const chunk of raw) {
        yield await loaded(text, chunk, scanner.blocks[0]);
        // The first block has shown which fields are wanted as numbers.
        if (this.threads > 1) yield* scannedAhead(text, raw, scanner);
      }
    } finally {
      scanner.close();
    }
  }
}
