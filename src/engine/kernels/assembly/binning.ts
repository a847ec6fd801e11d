import { at, put } from './lib/access';

// @unmanaged
class Binning {
  /** f64 for each table row. */
  source: usize;
  /** The i32 table row at each position. */
  tableRows: usize;
  count: i32;
  /** f64 for each position. */
  values: usize;
  /** Ascending f64, padded with infinity to 2 * firstStep entries. */
  edges: usize;
  /** A power of two. */
  firstStep: i32;
  missingBin: i32;
  column: usize;
  binBytes: i32;
  /** Set to 1 on meeting a missing value. */
  hasMissing: i32;
}

export const binningRows: i32 = 8192;

export function gatherValues(task: i32, _thread: i32, job: Binning): void {
  const source = job.source;
  const tableRows = job.tableRows;
  const values = job.values;
  for (let row = task * binningRows, end = min(job.count, row + binningRows); row < end; row++) {
    put<f64>(values, row, at<f64>(source, at<i32>(tableRows, row)));
  }
}

function binCodesAs<Bin>(job: Binning, begin: i32, end: i32): void {
  const source = job.source;
  const tableRows = job.tableRows;
  const column = job.column;
  const missingBin = job.missingBin;
  let missing = 0;
  for (let row = begin; row < end; row++) {
    // Adding 2^52 leaves a whole number in the low bits, and NaN far above them.
    const code = reinterpret<u64>(at<f64>(source, at<i32>(tableRows, row)) + 4503599627370496.0) - 0x4330000000000000;
    const isMissing = i32(code >= u64(missingBin));
    store<Bin>(column + usize(row) * sizeof<Bin>(), select<i32>(missingBin, i32(code), isMissing));
    missing |= isMissing;
  }
  if (missing) job.hasMissing = 1;
}

/** A category's bin is its code. */
export function binCodes(task: i32, _thread: i32, job: Binning): void {
  const end = min(job.count, (task + 1) * binningRows);
  if (job.binBytes === 1) binCodesAs<u8>(job, task * binningRows, end);
  else binCodesAs<u16>(job, task * binningRows, end);
}

// @inline
function advance(edge: usize, step: usize, value: f64): usize {
  return edge + (step & (0 - usize(load<f64>(edge + step - 8) < value)));
}

// @inline
function writeBin(job: Binning, row: i32, value: f64, edge: usize): void {
  let bin = i32((edge - job.edges) / 8);
  if (Number.isNaN(value)) {
    bin = job.missingBin;
    job.hasMissing = 1;
  }
  if (job.binBytes === 1) put<u8>(job.column, row, u8(bin));
  else put<u16>(job.column, row, u16(bin));
}

/** A value's bin is the number of edges strictly below it. Four branch-free searches run side by side. */
export function binValues(task: i32, _thread: i32, job: Binning): void {
  const end = min(job.count, (task + 1) * binningRows);
  for (let row = task * binningRows; row < end; row += 4) {
    const a = at<f64>(job.values, row);
    const b = at<f64>(job.values, row + 1);
    const c = at<f64>(job.values, row + 2);
    const d = at<f64>(job.values, row + 3);
    let edgeA = job.edges;
    let edgeB = edgeA;
    let edgeC = edgeA;
    let edgeD = edgeA;
    for (let step = usize(job.firstStep) * 8; step >= 8; step >>= 1) {
      edgeA = advance(edgeA, step, a);
      edgeB = advance(edgeB, step, b);
      edgeC = advance(edgeC, step, c);
      edgeD = advance(edgeD, step, d);
    }
    writeBin(job, row, a, edgeA);
    writeBin(job, row + 1, b, edgeB);
    writeBin(job, row + 2, c, edgeC);
    writeBin(job, row + 3, d, edgeD);
  }
}
