import { gunzipSync, gzipSync, unzipSync, zipSync } from 'fflate';
import { isZip } from '../../src/engine/zip';

export type Random = () => number;

const TOKENS = [
  ...'"\',;\t\n\r\\{}[]()<>&%:-.#0\0',
  '""',
  '1e999',
  '-1',
  '4294967296',
  '99999999',
  'NaN',
  '__proto__',
  'é',
];
const ODD_VALUES = [null, -1, 0, 1, 0.5, 2 ** 31, 1e308, '', '__proto__', 'constructor', true, [], {}, [[]], [-1]];

function below(limit: number, random: Random): number {
  return Math.floor(random() * limit);
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[below(items.length, random)];
}

function mutateBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const at = below(bytes.length, random);
  const length = 1 + below(40, random);
  const spliced = (removed: number, ...added: Uint8Array[]): Uint8Array =>
    Buffer.concat([bytes.subarray(0, at), ...added, bytes.subarray(at + removed)]);
  const token = Buffer.from(pick(TOKENS, random));
  const edits = [
    () => spliced(1, Uint8Array.of(below(256, random))),
    () => spliced(1, Uint8Array.of(bytes[at] ^ (1 << below(8, random)))),
    () => spliced(token.length, token),
    () => spliced(0, token),
    () => spliced(length),
    () => spliced(0, ...Array(pick([1, 2, 300], random)).fill(bytes.subarray(at, at + length))),
    () => (random() < 0.3 ? spliced(bytes.length) : spliced(4, Uint8Array.of(255, 255, 255, 127))),
  ];
  return pick(edits, random)();
}

/** Changes one value and keeps the JSON valid, so that the checks behind the parser are reached. */
function mutateJson(bytes: Uint8Array, random: Random): Uint8Array | undefined {
  let root: Record<string, unknown>;
  try {
    root = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
  const slots: [Record<string, unknown>, string][] = [];
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    const entries = Object.entries(node);
    // A few items stand for a long list, which would otherwise get nearly all the changes.
    for (const [key, child] of Array.isArray(node) && entries.length > 3
      ? [0, 1].map(() => pick(entries, random))
      : entries) {
      slots.push([node as Record<string, unknown>, key]);
      visit(child);
    }
  };
  visit(root);
  if (slots.length === 0) return undefined;
  const [parent, key] = pick(slots, random);
  parent[key] = random() < 0.15 ? undefined : pick(ODD_VALUES, random);
  return Buffer.from(JSON.stringify({ ...root, checksum: undefined }));
}

/** One random change. An archive is mostly changed within and packed again, since its checksum would stop anything else. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  if (random() < 0.85) {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) return gzipSync(mutate(gunzipSync(bytes), random), { mtime: 0 });
    if (isZip(bytes)) {
      const files = unzipSync(bytes);
      const name = pick(
        Object.keys(files).filter((path) => files[path].length > 0 && !/theme|docProps|\.crc$/.test(path)),
        random,
      );
      return zipSync({ ...files, [name]: mutate(files[name], random) }, { level: 0, mtime: '2000-01-01' });
    }
    const changed = bytes[0] === 0x7b ? mutateJson(bytes, random) : undefined;
    if (changed) return changed;
  }
  const changed = mutateBytes(bytes, random);
  return random() < 0.4 ? mutateBytes(changed, random) : changed;
}
