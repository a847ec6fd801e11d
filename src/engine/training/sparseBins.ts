import type { Dataset } from '../data/features/types';
import { SparseValues } from '../data/table/sparse';
import type { Workspace } from '../kernels/workspace';
import { type BinnedFeature, type BinPlan, binOf } from './binned';

/** The shares of filled cells below which lists beat histograms. Features with one value but 0 go eight to a byte. */
const mostFilled = { numbers: 1 / 12, flags: 1 / 64 };
/** Lists cost a pass over the rows at each level, which a few features do not repay. */
const fewestFeatures = 64;

function isSparseEnough({ length, filled }: SparseValues): boolean {
  return filled.length <= length * mostFilled[filled.every((value) => value === filled[0]) ? 'flags' : 'numbers'];
}

/** By feature, the values of those that training keeps sparse. The model does not depend on this choice. */
export function sparseFeatures({ matrix }: Dataset): (SparseValues | undefined)[] {
  const found = matrix.columns.map((values) =>
    values instanceof SparseValues && isSparseEnough(values) ? values : undefined,
  );
  return found.filter(Boolean).length < fewestFeatures ? [] : found;
}

/** Where counts were divided, a row is both a training and a validation row. */
function mostCells({ split }: Dataset, sparse: BinPlan['sparse']): number {
  return (split.counts ? 2 : 1) * sparse.reduce((sum, values) => sum + (values?.rows.length ?? 0), 0);
}

export function sparseBinsBytes(data: Dataset, sparse: BinPlan['sparse']): number {
  return 5 * mostCells(data, sparse) + 1024;
}

interface Bench {
  tableRows: Int32Array;
  /** Room in the workspace for a number per position. */
  values: Float64Array;
  /** Writes the bins of the first `count` values. */
  binSome(edges: Float64Array, count: number, bins: Uint8Array): void;
}

/** Returns the function that bins one sparse feature. */
export function sparseBinner(
  workspace: Workspace,
  data: Dataset,
  { tableRows, values, binSome }: Bench,
  plan: BinPlan,
): (feature: number, column: SparseValues) => BinnedFeature {
  const trainCount = data.split.train.length;
  const [inTraining, inValidation] = [0, 1].map(() => new Int32Array(data.matrix.rowCount).fill(-1));
  for (let position = 0; position < tableRows.length; position++)
    (position < trainCount ? inTraining : inValidation)[tableRows[position]] = position;
  const allPositions = workspace.reserve(Int32Array, mostCells(data, plan.sparse));
  const allBins = workspace.reserve(Uint8Array, allPositions.length);
  const positions = new Int32Array(tableRows.length);
  const bins = workspace.reserve(Uint8Array, tableRows.length);
  const starts = new Int32Array(258);
  let used = 0;

  function gather({ rows, filled }: SparseValues, positionOf: Int32Array, first: number): number {
    let count = first;
    for (let cell = 0; cell < rows.length; cell++) {
      if (positionOf[rows[cell]] < 0) continue;
      positions[count] = positionOf[rows[cell]];
      values[count++] = filled[cell];
    }
    return count;
  }

  return (feature, column) => {
    const trained = gather(column, inTraining, 0);
    const count = gather(column, inValidation, trained);
    const edges = new Float64Array(plan.edgesOf(feature, values.subarray(0, trained), positions));
    const zeroBin = binOf(edges, 0);
    const valueBins = edges.length + 1;
    // A counting sort: up to the bin of 0, down to it from the last, and then the validation rows.
    const slotOf = (cell: number): number =>
      cell >= trained ? valueBins : bins[cell] < zeroBin ? bins[cell] : valueBins + zeroBin - bins[cell];
    starts.fill(0, 0, valueBins + 2);
    binSome(edges, count, bins);
    for (let cell = 0; cell < count; cell++) if (bins[cell] !== zeroBin) starts[1 + slotOf(cell)]++;
    for (let bin = 0; bin <= valueBins; bin++) starts[bin + 1] += starts[bin];
    const first = used;
    used += starts[valueBins + 1];
    for (let cell = 0; cell < count; cell++) {
      if (bins[cell] === zeroBin) continue;
      const place = first + starts[slotOf(cell)]++;
      allPositions[place] = positions[cell];
      allBins[place] = bins[cell];
    }
    const sparse = { positions: allPositions.subarray(first, used), zeroBin };
    return { column: allBins.subarray(first, used), sparse, edges, valueBins, hasMissing: false };
  };
}
