type NumberReader = [bytes: number, read: (view: DataView, at: number) => number];

const numberTypes: Record<string, NumberReader | undefined> = {
  i: [1, (view, at) => view.getInt8(at)],
  U: [1, (view, at) => view.getUint8(at)],
  I: [2, (view, at) => view.getInt16(at)],
  l: [4, (view, at) => view.getInt32(at)],
  L: [8, (view, at) => Number(view.getBigInt64(at))],
  d: [4, (view, at) => view.getFloat32(at)],
  D: [8, (view, at) => view.getFloat64(at)],
};

const constants: Record<string, boolean | null | undefined> = { T: true, F: false, Z: null };

/** Reads Universal Binary JSON as XGBoost writes it. Throws a RangeError on anything else, and on a file that is cut short. */
export function parseUbjson(bytes: Uint8Array): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const decoder = new TextDecoder();
  let at = 0;
  const marker = (): string => String.fromCharCode(view.getUint8(at++));
  const takes = (wanted: string): boolean => {
    const matches = view.getUint8(at) === wanted.charCodeAt(0);
    if (matches) at++;
    return matches;
  };

  function number(type: string): number {
    const reader = numberTypes[type];
    if (!reader) throw new RangeError(`No UBJSON value starts with ${type}.`);
    at += reader[0];
    return reader[1](view, at - reader[0]);
  }

  function length(): number {
    const count = number(marker());
    if (!(count >= 0 && count <= bytes.length - at)) throw new RangeError('A length runs past the end.');
    return count;
  }

  function text(): string {
    const count = length();
    at += count;
    return decoder.decode(bytes.subarray(at - count, at));
  }

  function items<Item>(end: string, item: (type?: string) => Item): Item[] {
    const type = takes('$') ? marker() : undefined;
    if (takes('#')) return Array.from({ length: length() }, () => item(type));
    const found: Item[] = [];
    while (!takes(end)) found.push(item());
    return found;
  }

  function value(type = marker()): unknown {
    if (type === '{') return Object.fromEntries(items('}', (inner) => [text(), value(inner)]));
    if (type === '[') return items(']', value);
    if (type === 'S') return text();
    return type in constants ? constants[type] : number(type);
  }

  return value();
}
