import { deflateSync, inflateSync } from 'fflate';

/** Mail programs and course pages cut longer addresses. */
const mostPacked = 12_000;
const mostBytes = 500_000;

/** A file as text for a link. Undefined if it is too large. */
export async function packTable(file: Blob): Promise<string | undefined> {
  if (file.size > mostBytes) return undefined;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const packed = deflateSync(bytes, { level: 9 });
  if (packed.length > mostPacked) return undefined;
  return btoa(String.fromCharCode(...packed))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

/** Undefined if the text is cut short, or unpacks to more than any link was given. */
export function unpackTable(text: string, name: string): File | undefined {
  try {
    const packed = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (sign) => sign.charCodeAt(0));
    const bytes = packed.length > 0 && packed.length <= mostPacked ? inflateSync(packed) : undefined;
    return bytes && bytes.length <= mostBytes ? new File([bytes.slice()], name) : undefined;
  } catch {
    return undefined;
  }
}
