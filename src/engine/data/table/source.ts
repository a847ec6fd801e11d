import type { ByteSource, Content, FolderSource } from './types';

const CHUNK_BYTES = 1 << 16;
const PIECE_BYTES = 1 << 20;

/** Streams views of `bytes`, without copying them. */
export function bytesSource(name: string, bytes: Uint8Array, chunkBytes: number = CHUNK_BYTES): ByteSource {
  return {
    name,
    size: bytes.length,
    *pieces() {
      for (let offset = 0; offset < bytes.length; offset += chunkBytes)
        yield bytes.subarray(offset, offset + chunkBytes);
    },
    stream(): ReadableStream<Uint8Array> {
      let offset = 0;
      return new ReadableStream({
        pull(controller): void {
          if (offset < bytes.length) controller.enqueue(bytes.subarray(offset, offset + chunkBytes));
          else controller.close();
          offset += chunkBytes;
        },
      });
    },
  };
}

export function textSource(name: string, text: string): ByteSource {
  return bytesSource(name, new TextEncoder().encode(text));
}

export function folderSource(name: string, files: ByteSource[]): FolderSource {
  return { name, files, size: files.reduce((total, { size }) => total + size, 0), stream: () => new Blob().stream() };
}

/** Safari cannot iterate a stream, so this does. Leaving early cancels the stream. */
async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const reader = source.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Chromium collects a reader that waits to fill a buffer unless something else refers to it, and that read never ends. */
const waitingReaders = new Set<ReadableStreamBYOBReader>();

/** Undefined where the stream cannot fill a buffer, as in Safari. */
function fillingReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
}

/** Chunks that overwrite one another. Fresh memory for each takes a quarter of the time of reading a large CSV in a tab. */
async function* piecesOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  if (source.pieces) return yield* source.pieces();
  const reader = source instanceof Blob && source.size > PIECE_BYTES ? fillingReader(source) : undefined;
  if (!reader) return yield* chunksOf(source);
  waitingReaders.add(reader);
  try {
    let piece = new Uint8Array(PIECE_BYTES);
    for (let left = source.size; left > 0; left -= piece.length) {
      const { done, value } = await reader.read(new Uint8Array(piece.buffer));
      if (done) break;
      piece = value;
      yield piece;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
    waitingReaders.delete(reader);
  }
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function contentOf(source: ByteSource | FolderSource): Content & { size: number } {
  return {
    files: 'files' in source ? source.files.map(contentOf) : undefined,
    name: source.name,
    size: source.size,
    async *chunks(reusing) {
      let read = 0;
      for await (const bytes of reusing ? piecesOf(source) : chunksOf(source)) {
        read += bytes.length;
        yield { bytes, share: Math.min(1, read / source.size) };
      }
    },
  };
}

/** The first `limit` bytes, or all of them. */
export async function readBytes(
  source: ByteSource | Content,
  limit: number = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const { bytes } of ('chunks' in source ? source : contentOf(source)).chunks()) {
    parts.push(bytes.subarray(0, Math.min(bytes.length, limit - length)));
    length += bytes.length;
    if (length >= limit) break;
  }
  return joinBytes(parts);
}
