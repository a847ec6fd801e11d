import { Refusal } from '../../../messages';
import { utf8Text } from '../text/decoding';
import type { Content } from '../types';
import { crc32, damaged, inflated } from './inflate';
import { looksLike } from './signatures';

export type ZipEntry = Content & { size: number };

const IN_ZIP64 = 0xffffffff;

/** The entry that the directory describes at `at`. */
function entryAt(archive: string, bytes: Uint8Array, view: DataView, at: number): ZipEntry {
  const [flags, method, nameLength, extraLength] = [8, 10, 28, 30].map((field) => view.getUint16(at + field, true));
  const name = utf8Text(bytes.subarray(at + 46, at + 46 + nameLength));
  let wide = at + 46 + nameLength;
  while (wide < at + 46 + nameLength + extraLength && view.getUint16(wide, true) !== 1)
    wide += 4 + view.getUint16(wide + 2, true);
  let wideCount = 0;
  const [size, packedSize, header] = [24, 20, 42].map((field) => {
    const value = view.getUint32(at + field, true);
    return value === IN_ZIP64 ? Number(view.getBigUint64(wide + 4 + 8 * wideCount++, true)) : value;
  });
  const start = header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
  const packed = bytes.subarray(start, start + packedSize);
  return {
    name,
    size,
    async *chunks() {
      if (flags & 1) throw new Refusal('unsupportedFile', `${archive} is protected by a password. Unpack it first.`);
      if (method !== 0 && method !== 8)
        throw new Refusal('unsupportedFile', `${archive} is packed by a method other than deflate. Unpack it first.`);
      let [crc, length] = [0, 0];
      for await (const chunk of method === 8 ? inflated(archive, packed) : [{ bytes: packed, share: 1 }]) {
        length += chunk.bytes.length;
        if (length > size) throw damaged(archive);
        crc = crc32(chunk.bytes, crc);
        yield chunk;
      }
      if (crc !== view.getInt32(at + 16, true)) throw damaged(archive);
    },
  };
}

/** Reads the directory itself, since fflate gives out neither the checksums nor one entry as a stream. */
export function zipEntries(archive: string, bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    let end = bytes.length - 22;
    while (view.getUint32(end, true) !== 0x06054b50) end--;
    let at = view.getUint32(end + 16, true);
    if (at === IN_ZIP64) at = Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) + 48, true));
    const entries: ZipEntry[] = [];
    while (view.getUint32(at, true) === 0x02014b50) {
      entries.push(entryAt(archive, bytes, view, at));
      at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    }
    return entries;
  } catch {
    throw damaged(archive);
  }
}

export function refuseDocuments(archive: string, entries: ZipEntry[]): void {
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  if (has(/^(?:word|ppt)\/.*\.xml$/)) throw looksLike(archive, 'a Word or PowerPoint document');
  if (has(/^(?:content\.xml|xl\/workbook\.bin|Index\/Document\.iwa)$/)) {
    throw looksLike(archive, 'an OpenDocument, Numbers or binary Excel file', 'Save it as .xlsx or CSV.');
  }
  if (has(/(?:^|\/)treesMetadata\//))
    throw looksLike(archive, 'a saved Spark model', 'Open it as a model, not as data.');
}
