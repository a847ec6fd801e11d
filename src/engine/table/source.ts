import type { ByteSource } from './types';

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

/** Safari cannot iterate a stream, so this does. Leaving early cancels the stream. */
export async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const reader = source.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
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

/** The first `limit` bytes, or all of them. */
export async function readBytes(source: ByteSource, limit: number = Infinity): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunksOf(source)) {
    parts.push(chunk.subarray(0, Math.min(chunk.length, limit - length)));
    length += chunk.length;
    if (length >= limit) break;
  }
  return joinBytes(parts);
}
