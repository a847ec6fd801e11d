import { Gunzip, Inflate } from 'fflate';
import { Refusal } from '../../../messages';
import { joinBytes } from '../source';
import type { Chunk, Content } from '../types';

/** Deflate can grow a slice a thousandfold, so slices are small. */
const SLICE_BYTES = 1 << 14;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** fflate checks no checksum, and a damaged archive would otherwise give wrong digits. */
export function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

export function damaged(name: string): Refusal {
  return new Refusal('fileDamaged', `${name} is damaged or cut short. Download or export it again.`);
}

async function* pump(
  name: string,
  chunks: AsyncIterable<Chunk> | Chunk[],
  stream: Gunzip | Inflate,
  onBytes?: (bytes: Uint8Array) => void,
): AsyncGenerator<Chunk> {
  const ready: Uint8Array[] = [];
  stream.ondata = (bytes: Uint8Array) => {
    onBytes?.(bytes);
    ready.push(bytes);
  };
  const push = (slice: Uint8Array, share: number): Chunk[] => {
    try {
      stream.push(slice, slice.length === 0);
    } catch {
      throw damaged(name);
    }
    return ready.splice(0).map((bytes) => ({ bytes, share }));
  };
  let before = 0;
  for await (const { bytes, share } of chunks) {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      const end = Math.min(bytes.length, at + SLICE_BYTES);
      yield* push(bytes.subarray(at, end), before + ((share - before) * end) / bytes.length);
    }
    before = share;
  }
  yield* push(new Uint8Array(0), 1);
}

export function inflated(name: string, bytes: Uint8Array): AsyncGenerator<Chunk> {
  return pump(name, [{ bytes, share: 1 }], new Inflate());
}

export function gunzipped(content: Content): Content {
  return {
    name: content.name,
    size: undefined,
    async *chunks() {
      let trailer = new Uint8Array(0);
      async function* packed(): AsyncGenerator<Chunk> {
        for await (const chunk of content.chunks()) {
          trailer = joinBytes([trailer, chunk.bytes.subarray(-8)]).slice(-8);
          yield chunk;
        }
      }
      // Files joined with `cat` have several members. The trailer belongs to the last.
      let crc = 0;
      const stream = new Gunzip();
      stream.onmember = () => {
        crc = 0;
      };
      yield* pump(content.name, packed(), stream, (bytes) => {
        crc = crc32(bytes, crc);
      });
      if (trailer.length < 8 || new DataView(trailer.buffer).getInt32(0, true) !== crc) throw damaged(content.name);
    },
  };
}
