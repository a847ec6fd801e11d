import { bytesSource, textSource } from '../data/table/source';
import type { ByteSource } from '../data/table/types';
import { Refusal } from '../messages';
import { quoted } from '../wording';
import type { Content } from './types';

const FILE_NAME = /^[^\n\r]{1,500}\.(?:[ct]sv|txt|xlsx|parquet|arff|json|zip|gz)$/i;

/** Bytes are copied, since they may be read again after the caller has reused the array. */
export function contentSource(content: Content, name: string | undefined, expected: string): ByteSource {
  const label = name ?? 'The data';
  if (typeof content === 'string') {
    if (!FILE_NAME.test(content)) return textSource(label, content);
    throw new Refusal('badOption', `${quoted(content)} looks like a path. Read the file, and pass its content.`);
  }
  if (ArrayBuffer.isView(content))
    return bytesSource(label, new Uint8Array(content.buffer, content.byteOffset, content.byteLength).slice());
  if (content instanceof ArrayBuffer) return bytesSource(label, new Uint8Array(content.slice(0)));
  if (typeof content?.stream !== 'function')
    throw new Refusal('badOption', `Expected ${expected}. If you have a promise of one, await it first.`);
  return {
    name: name ?? content.name ?? label,
    size: content.size,
    stream: () => content.stream() as ReadableStream<Uint8Array>,
    pieces: content.pieces?.bind(content),
  };
}
