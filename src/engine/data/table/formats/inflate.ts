import { Gunzip, Inflate } from 'fflate';
import { Refusal } from '../../../messages';
import { joinBytes } from '../source';
import type { Chunk, Content } from '../types';

/** Deflate can grow a slice a thousandfold, so slices are small. */
const SLICE_BYTES = 1 << 14;

/** Room for a member's header, which lies between a trailer and the moment at which it is checked. */
const HEADER_BYTES = 1 << 17;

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
  // A gzip file's trailer shows whether it is whole.
  if (stream instanceof Inflate) yield* push(new Uint8Array(0), 1);
}

export function inflated(name: string, bytes: Uint8Array): AsyncGenerator<Chunk> {
  return pump(name, [{ bytes, share: 1 }], new Inflate());
}

/** The length of `bytes` without the zeros at its end. */
function unpadded(bytes: Uint8Array): number {
  return bytes.findLastIndex((byte) => byte !== 0) + 1;
}

/** Files joined with `cat` have several members, each with its own trailer. Tapes and some servers pad the last with zeros. */
export function gunzipped(content: Content): Content {
  return {
    name: content.name,
    size: undefined,
    async *chunks() {
      let recent: Uint8Array = new Uint8Array(0);
      let [passed, zeros, crc, length] = [0, 0, 0, 0];
      /** Holds zeros back until it is known that they are no padding. */
      async function* packed(): AsyncGenerator<Chunk> {
        for await (const { bytes, share } of content.chunks()) {
          const end = unpadded(bytes);
          if (end > 0) {
            const next = joinBytes([new Uint8Array(zeros), bytes.subarray(0, end)]);
            recent = joinBytes([recent.subarray(-HEADER_BYTES), next]);
            passed += next.length;
            zeros = 0;
            yield { bytes: next, share };
          }
          zeros += bytes.length - end;
        }
      }
      const trailer = (): Uint8Array =>
        Uint8Array.from({ length: 8 }, (_, at) => (at < 4 ? crc : length) >> (8 * (at & 3)));
      const endsAt = (offset: number, expected: Uint8Array): boolean =>
        expected.every((byte, at) => recent[recent.length - (passed - offset) - expected.length + at] === byte);
      const stream = new Gunzip();
      stream.onmember = (offset) => {
        if (!endsAt(offset, trailer())) throw damaged(content.name);
        [crc, length] = [0, 0];
      };
      yield* pump(content.name, packed(), stream, (bytes) => {
        crc = crc32(bytes, crc);
        length = (length + bytes.length) | 0;
      });
      const last = trailer().subarray(0, unpadded(trailer()));
      if (!endsAt(passed, last) || zeros < 8 - last.length) throw damaged(content.name);
    },
  };
}
