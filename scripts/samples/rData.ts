import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** An R vector or list. R's NA is null. */
export interface RObject {
  values: (RObject | string | number | null)[];
  attributes: Map<string, RObject>;
}

const [SYMBOL, PAIRS, CHARACTERS, LOGICAL, INTEGER, REAL, STRINGS, LIST, NIL, REFERENCE] = [
  1, 2, 9, 10, 13, 14, 16, 19, 254, 255,
];
const INTEGER_NA = -(2 ** 31);

/** Reads version 3 of R's XDR serialisation, as far as data frames need it. */
function unserialize(bytes: Buffer): RObject {
  // The header ends with the name of an encoding, whose length stands at byte 14.
  let offset = 18 + bytes.readInt32BE(14);
  const symbols: RObject[] = [];
  const take = (count: number): Buffer => {
    offset += count;
    return bytes.subarray(offset - count, offset);
  };
  const integer = (): number => take(4).readInt32BE();

  function element(type: number): RObject['values'][number] {
    if (type === LIST) return item();
    if (type === STRINGS) return item().values[0];
    if (type !== REAL && type !== INTEGER && type !== LOGICAL) throw new Error(`R type ${type} is not supported`);
    const value = type === REAL ? take(8).readDoubleBE() : integer();
    return Number.isNaN(value) || value === INTEGER_NA ? null : value;
  }

  function item(): RObject {
    const flags = integer();
    const type = flags & 0xff;
    if (type === NIL) return { values: [], attributes: new Map() };
    if (type === REFERENCE) return symbols[(flags >> 8) - 1];
    if (type === SYMBOL) return symbols[symbols.push(item()) - 1];
    if (type === PAIRS) {
      const [tag, value, rest] = [item(), item(), item()];
      return { values: [], attributes: rest.attributes.set(String(tag.values[0]), value) };
    }
    const length = integer();
    if (type === CHARACTERS) return { values: [length < 0 ? null : take(length).toString()], attributes: new Map() };
    const values = Array.from({ length }, () => element(type));
    return { values, attributes: flags & 0x200 ? item().attributes : new Map() };
  }

  return item();
}

function named(list: RObject): Map<string, RObject> {
  const names = list.attributes.get('names')?.values ?? [];
  return new Map(names.map((name, index) => [String(name), list.values[index] as RObject]));
}

/** A data frame from the lazy-load database of an installed R package, as a header and rows. Needs `xz`. */
export function readDataFrame(packageFolder: string, name: string): (string | number | null)[][] {
  const index = named(unserialize(gunzipSync(readFileSync(`${packageFolder}/data/Rdata.rdx`))));
  const entry = named(index.get('variables') as RObject).get(name);
  if (!entry) throw new Error(`${packageFolder} has no data frame called ${name}`);
  const [start, length] = entry.values as number[];
  // An entry is its unpacked length in four bytes, the letter Z, then a raw LZMA2 stream.
  const input = readFileSync(`${packageFolder}/data/Rdata.rdb`).subarray(start + 5, start + length);
  const frame = named(
    unserialize(execFileSync('xz', ['-d', '--format=raw', '--lzma2=dict=64MiB'], { input, maxBuffer: 1 << 26 })),
  );
  const columns = [...frame.values()].map(({ values, attributes }) => {
    const levels = attributes.get('levels')?.values;
    return values.map(
      (value) => (levels && value !== null ? levels[Number(value) - 1] : value) as string | number | null,
    );
  });
  return [[...frame.keys()], ...columns[0].map((_, row) => columns.map((column) => column[row]))];
}
