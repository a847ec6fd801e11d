/** All zero between uses. */
let spread = new Float64Array(0);

/**
 * Numbers that are nearly all 0. `values[row]` works as on an array, but takes a search, so a loop over many rows should
 * go through `rows` and `filled`, or use `gatherRows` or `dense`.
 */
export class SparseValues implements ArrayLike<number> {
  readonly [row: number]: number;

  constructor(
    readonly length: number,
    /** Ascending. */
    readonly rows: Int32Array,
    /** Finite, and never 0. */
    readonly filled: Float64Array,
  ) {}

  /** The index into `rows` of the first that is not below `row`. */
  seek(row: number): number {
    let low = 0;
    for (let high = this.rows.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(row: number): number {
    const at = this.seek(row);
    return this.rows[at] === row ? this.filled[at] : 0;
  }

  gather(rows: ArrayLike<number>, into: Float64Array): Float64Array {
    if (spread.length < this.length) spread = new Float64Array(this.length);
    const cells = spread;
    for (let at = 0; at < this.rows.length; at++) cells[this.rows[at]] = this.filled[at];
    for (let at = 0; at < rows.length; at++) into[at] = cells[rows[at]];
    for (let at = 0; at < this.rows.length; at++) cells[this.rows[at]] = 0;
    return into;
  }

  /** The values of some rows, as rows of their own. `placeOf` gives each row's new place, or -1, and keeps their order. */
  picked(placeOf: Int32Array, length: number): SparseValues {
    const isKept = (_: number, at: number): boolean => placeOf[this.rows[at]] >= 0;
    const rows = this.rows.filter(isKept).map((row) => placeOf[row]);
    return new SparseValues(length, rows, this.filled.filter(isKept));
  }

  some(test: (value: number) => boolean): boolean {
    return (this.rows.length < this.length && test(0)) || this.filled.some(test);
  }

  /** A dense copy of some rows. */
  subarray(begin = 0, end = this.length): Float64Array {
    const values = new Float64Array(Math.min(end, this.length) - begin);
    for (let at = this.seek(begin); at < this.rows.length && this.rows[at] < end; at++)
      values[this.rows[at] - begin] = this.filled[at];
    return values;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.subarray().values();
  }
}

// Only a key that the class lacks comes this far, so its own members cost nothing extra.
Object.setPrototypeOf(
  SparseValues.prototype,
  new Proxy(
    {},
    {
      get(base, key, self: SparseValues): unknown {
        const row = typeof key === 'string' ? Number(key) : Number.NaN;
        return row >= 0 && row < self.length ? self.at(row) : Reflect.get(base, key, self);
      },
    },
  ),
);

export function dense<Values>(values: Values | SparseValues): Values | Float64Array {
  return values instanceof SparseValues ? values.subarray() : values;
}

/** Writes the values of `rows`, which may come in any order, to the start of `into`. */
export function gatherRows(
  values: ArrayLike<number>,
  rows: ArrayLike<number>,
  into: Float64Array = new Float64Array(rows.length),
): Float64Array {
  if (values instanceof SparseValues) return values.gather(rows, into);
  for (let at = 0; at < rows.length; at++) into[at] = values[rows[at]];
  return into;
}

/** `values[row]`, without the detour that this takes on sparse values. */
export function valueAt(values: ArrayLike<number>, row: number): number {
  return values instanceof SparseValues ? values.at(row) : values[row];
}
