import { bisectLeft } from 'd3-array';
import type { FeatureMatrix, FeatureValues } from '../data/features/types';
import { gatherRows, SparseValues } from '../data/table/sparse';
import { Forest } from '../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../kernels/workspace';

export interface Batch {
  matrix: FeatureMatrix;
  /** Table rows, one per row of `scores`; undefined for every row. */
  rows: Int32Array | undefined;
  /** Row-major. The first tree adds to `firstOutput`, the next to the output after it, and so on, round and round. */
  scores: Float64Array;
  outputs: number;
  firstOutput: number;
  sign: 1 | -1;
}

/** The features that a block holds, in its order, and the rows that it has room for. */
export interface BlockShape {
  features: number[];
  size: number;
}

/** Rows that ascend let a sparse column be read by its filled cells, and a run lets a dense one be copied in one go. */
function orderOf(rows: Int32Array): 'run' | 'ascending' | 'any' {
  for (let index = 1; index < rows.length; index++) if (rows[index] <= rows[index - 1]) return 'any';
  return rows[rows.length - 1] - rows[0] === rows.length - 1 ? 'run' : 'ascending';
}

/** Some rows of a batch in the kernels' memory: the features that the trees ask about, and the scores. */
export class RowBlock {
  readonly forest: Forest;
  private readonly values: Float64Array;
  private readonly scores: Float64Array;
  private readonly columns: FeatureValues[];
  private readonly size: number;
  /** The cells of sparse columns that are not 0. */
  private readonly filled: number[] = [];
  private begin = 0;

  static bytes({ features, size }: BlockShape, outputs: number): number {
    return 8 * size * (features.length + outputs + 1) + Forest.bytes + 5 * reserveOverhead;
  }

  constructor(
    workspace: Workspace<unknown>,
    { features, size }: BlockShape,
    private readonly batch: Batch,
    trees: Pick<Forest, 'roots' | 'treeCount'>,
  ) {
    const { matrix, outputs, firstOutput } = batch;
    this.size = size;
    this.columns = features.map((feature) => matrix.columns[feature]);
    this.values = workspace.reserve(Float64Array, size * features.length);
    this.scores = workspace.reserve(Float64Array, size * outputs);
    this.forest = workspace.record(Forest, {
      ...trees,
      values: this.values.byteOffset,
      scores: this.scores.byteOffset + 8 * firstOutput,
      outputs,
      rows: workspace.reserve(Int32Array, size).byteOffset,
      spare: workspace.reserve(Int32Array, size).byteOffset,
    });
  }

  /** Writes only the filled cells. `rows` ascend, and are undefined for `count` rows from `first`. */
  private scatter(column: SparseValues, start: number, first: number, count: number, rows?: Int32Array): void {
    const last = rows ? rows[count - 1] : first + count - 1;
    for (let at = column.seek(first); at < column.rows.length && column.rows[at] <= last; at++) {
      const row = column.rows[at];
      const place = rows ? bisectLeft(rows, row) : row - first;
      if (rows && rows[place] !== row) continue;
      this.values[start + place] = column.filled[at];
      this.filled.push(start + place);
    }
  }

  /** Takes the batch's rows from `begin` on, as many as fit. */
  load(begin: number): void {
    const { values, size, filled } = this;
    const { rows, scores, outputs, matrix } = this.batch;
    const count = Math.min(size, (rows?.length ?? matrix.rowCount) - begin);
    const some = rows?.subarray(begin, begin + count);
    const first = some ? some[0] : begin;
    const order = some ? orderOf(some) : 'run';
    const scattered = order === 'run' ? undefined : some;
    for (const cell of filled.splice(0)) values[cell] = 0;
    for (const [index, column] of this.columns.entries()) {
      const start = index * size;
      if (column instanceof SparseValues) {
        if (order !== 'any') this.scatter(column, start, first, count, scattered);
        else {
          const gathered = gatherRows(column, some as Int32Array, values.subarray(start));
          for (let place = 0; place < count; place++) if (gathered[place] !== 0) filled.push(start + place);
        }
      } else if (scattered) gatherRows(column, scattered, values.subarray(start));
      else values.set(column.subarray(first, first + count), start);
    }
    this.scores.set(scores.subarray(begin * outputs, (begin + count) * outputs));
    this.begin = begin;
    this.forest.rowCount = count;
  }

  /** Gives the scores back to the batch. */
  store(): void {
    const { scores, outputs } = this.batch;
    scores.set(this.scores.subarray(0, this.forest.rowCount * outputs), this.begin * outputs);
  }
}
