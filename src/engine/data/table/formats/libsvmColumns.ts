import { limits } from '../limits';
import { SparseValues } from '../sparse';
import type { Items } from './libsvmLines';

interface Block {
  indices: Int32Array;
  values: Float64Array;
  ends: number[];
}

/** What one pass over a LIBSVM file found. */
export class ItemStore {
  rowCount = 0;
  itemCount = 0;
  lowest = 1;
  highest = 0;
  /** By index: how many values are not 0. */
  private readonly counts = new Int32Array(limits.sparseColumns + 1);
  private readonly blocks: Block[] = [];

  /** Without `keepsValues` only the file's shape is noted. */
  constructor(private readonly keepsValues: boolean) {}

  add({ indices, values, ends, count }: Items): void {
    for (let item = 0; item < count; item++) {
      const index = indices[item];
      if (index < this.lowest) this.lowest = index;
      if (index > this.highest) this.highest = index;
      if (values[item] !== 0) this.counts[index]++;
    }
    this.rowCount += ends.length;
    this.itemCount += count;
    if (this.keepsValues)
      this.blocks.push({ indices: indices.slice(0, count), values: values.slice(0, count), ends: [...ends] });
  }

  /** The values of each index from 0 to `highest`, which may hold NaN (see `Items`). Empties the store. */
  takeColumns(highest: number): SparseValues[] {
    const next = new Int32Array(highest + 2);
    for (let index = 0; index <= highest; index++) next[index + 1] = next[index] + (this.counts[index] ?? 0);
    const rows = new Int32Array(next[highest + 1]);
    const filled = new Float64Array(rows.length);
    const columns = Array.from({ length: highest + 1 }, (_, index) => {
      const [begin, end] = [next[index], next[index + 1]];
      return new SparseValues(this.rowCount, rows.subarray(begin, end), filled.subarray(begin, end));
    });
    let row = 0;
    for (const { indices, values, ends } of this.blocks.splice(0)) {
      for (let item = 0, own = 0; own < ends.length; own++, row++) {
        for (; item < ends[own]; item++) {
          if (values[item] === 0) continue;
          const place = next[indices[item]]++;
          rows[place] = row;
          filled[place] = values[item];
        }
      }
    }
    return columns;
  }
}
