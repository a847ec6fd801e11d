import type { FileMetaData } from 'hyparquet';

/** What Arrow and pandas note of a column, where Parquet's own types cannot say it. */
export interface Annotation {
  isCategorical?: boolean;
  isIndex?: boolean;
  /** For a duration: how many decimal places of a second its integers count. */
  durationScale?: number;
  /** For a pandas period: its frequency, such as `M` or `Q-DEC`. */
  period?: string;
}

const ARROW_DURATION = 18;
const UNITS = ['s', 'ms', 'us', 'ns'];

/** Reads the top-level fields of an Arrow schema message, which is a FlatBuffer. Slots are as in Arrow's Schema.fbs. */
function arrowFields(base64: string): [string, Annotation][] {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const follow = (at: number): number => at + view.getUint32(at, true);
  /** Where a table keeps a slot; 0 if it does not. */
  const slot = (table: number, index: number): number => {
    const layout = table - view.getInt32(table, true);
    const offset = 4 + 2 * index < view.getUint16(layout, true) ? view.getUint16(layout + 4 + 2 * index, true) : 0;
    return offset && table + offset;
  };
  const message = follow(view.getInt32(0, true) === -1 ? 8 : 4);
  const fields = follow(slot(follow(slot(message, 2)), 1));
  return Array.from({ length: Math.min(view.getUint32(fields, true), bytes.length) }, (_, index) => {
    const field = follow(fields + 4 + 4 * index);
    const name = follow(slot(field, 0));
    const annotation: Annotation = slot(field, 4) ? { isCategorical: true } : {};
    if (bytes[slot(field, 2)] === ARROW_DURATION) {
      const unit = slot(follow(slot(field, 3)), 0);
      annotation.durationScale = 3 * (unit ? bytes[unit] & 3 : 1);
    }
    return [new TextDecoder().decode(bytes.subarray(name + 4, name + 4 + view.getUint32(name, true))), annotation];
  });
}

function pandasFields(json: string): [string, Annotation][] {
  const { columns, index_columns: indices } = JSON.parse(json);
  return columns.map((column: Record<string, string>) => {
    const name = column.field_name ?? column.name;
    const unit = UNITS.indexOf(/^timedelta64\[(\w+)\]$/.exec(column.numpy_type)?.[1] ?? '');
    const annotation: Annotation = {
      isCategorical: column.pandas_type === 'categorical',
      isIndex: indices.includes(name) || undefined,
      durationScale: unit < 0 ? undefined : 3 * unit,
      period: /^period\[(.+)\]$/.exec(column.numpy_type)?.[1],
    };
    return [name, annotation];
  });
}

/** By column name. `damaged` says that some notes could not be read. */
export function annotationsOf(metadata: FileMetaData): { annotations: Map<string, Annotation>; damaged: boolean } {
  const annotations = new Map<string, Annotation>();
  let damaged = false;
  for (const [key, read] of [
    ['pandas', pandasFields],
    ['ARROW:schema', arrowFields],
  ] as const) {
    const text = metadata.key_value_metadata?.find((item) => item.key === key)?.value;
    try {
      for (const [name, more] of text ? read(text) : []) annotations.set(name, { ...annotations.get(name), ...more });
    } catch {
      damaged = true;
    }
  }
  return { annotations, damaged };
}
