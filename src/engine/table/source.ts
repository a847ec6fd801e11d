import type { ByteSource, Content } from './types';

const CHUNK_BYTES = 1 << 16;

/** Streams views of `bytes`, without copying them. */
export function bytesSource(name: string, bytes: Uint8Array, chunkBytes: number = CHUNK_BYTES): ByteSource {
  return {
    name,
    size: bytes.length,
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

const LENT_BYTES = 1 << 20;

/** Only a byte stream can fill a buffer that it is given. */
function fillingReader(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | undefined {
  try {
    return stream.getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
}

async function* intoOneBuffer(reader: ReadableStreamBYOBReader): AsyncGenerator<Uint8Array> {
  let next = await reader.read(new Uint8Array(LENT_BYTES));
  for (; !next.done; next = await reader.read(new Uint8Array(next.value.buffer))) yield next.value;
}

async function* intoNewBuffers(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

/** Safari cannot iterate a stream, so this does. Leaving early cancels the stream. */
async function* chunksOf(source: ByteSource, lent: boolean): AsyncGenerator<Uint8Array> {
  const stream = source.stream();
  const filling = lent ? fillingReader(stream) : undefined;
  const reader = filling ?? stream.getReader();
  try {
    yield* filling ? intoOneBuffer(filling) : intoNewBuffers(reader as ReadableStreamDefaultReader<Uint8Array>);
  } finally {
    await reader.cancel().catch(() => undefined);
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

export function contentOf(source: ByteSource): Content {
  return {
    name: source.name,
    size: source.size,
    async *chunks({ lent } = { lent: false }) {
      let read = 0;
      for await (const bytes of chunksOf(source, lent)) {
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
