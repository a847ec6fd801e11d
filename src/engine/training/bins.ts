import type { Dataset } from '../data/features/types';
import { dense } from '../data/table/sparse';
import { Binning, binningRows } from '../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../kernels/workspace';
import { type BinnedFeature, type BinPlan, binCount } from './binned';
import { sparseBinner, sparseBinsBytes } from './sparseBins';

/** A column takes two bytes a row only if it must. The missing bin is counted in any case. */
function bytesFor(valueBins: number): 1 | 2 {
  return valueBins < 256 ? 1 : 2;
}

export function binningBytes(
  data: Dataset,
  positions: number,
  { binBytes, sparse }: Pick<BinPlan, 'binBytes' | 'sparse'>,
): number {
  const widths = data.pipeline.features
    .filter((_, feature) => !sparse[feature])
    .map(({ levels }) => (levels ? bytesFor(levels.length) : binBytes));
  const columns = widths.reduce((sum, width) => sum + positions * width + reserveOverhead, 0);
  return columns + sparseBinsBytes(data, sparse) + 13 * positions + 8 * (data.matrix.rowCount + 256 ** binBytes) + 1024;
}

/** Bins every feature of `tableRows`, whose first `data.split.train.length` entries are the training rows. */
export async function binFeatures(
  workspace: Workspace,
  data: Dataset,
  tableRows: Int32Array,
  plan: BinPlan,
): Promise<BinnedFeature[]> {
  const count = tableRows.length;
  const tasks = Math.ceil(count / binningRows);
  const source = workspace.reserve(Float64Array, data.matrix.rowCount);
  const values = workspace.reserve(Float64Array, count);
  const paddedEdges = workspace.reserve(Float64Array, 256 ** plan.binBytes);
  const job = workspace.record(Binning, {
    source: source.byteOffset,
    tableRows: workspace.copy(Int32Array, tableRows).byteOffset,
    count,
    values: values.byteOffset,
    edges: paddedEdges.byteOffset,
  });

  function loadEdges(edges: Float64Array): Float64Array {
    job.firstStep = 2 ** (31 - Math.clz32(edges.length | 1));
    paddedEdges.fill(Number.POSITIVE_INFINITY, 0, 2 * job.firstStep).set(edges);
    return edges;
  }

  function findEdges(feature: number): Float64Array {
    workspace.run('gatherValues', tasks, job.pointer);
    return loadEdges(new Float64Array(plan.edgesOf(feature, values.subarray(0, data.split.train.length))));
  }

  /** Bins the first `length` of `values`. */
  function binSome(edges: Float64Array, length: number, bins: Uint8Array): void {
    loadEdges(edges);
    Object.assign(job, { count: length, column: bins.byteOffset, binBytes: 1 });
    workspace.run('binValues', Math.ceil(length / binningRows), job.pointer);
    job.count = count;
  }

  function binFeature(feature: number): BinnedFeature {
    const { levels } = data.pipeline.features[feature];
    source.set(dense(data.matrix.columns[feature]));
    const edges = levels ? undefined : findEdges(feature);
    const valueBins = levels?.length ?? (edges as Float64Array).length + 1;
    const isWide = bytesFor(valueBins) === 2 && (levels || plan.binBytes === 2);
    const column = isWide ? workspace.reserve(Uint16Array, count) : workspace.reserve(Uint8Array, count);
    job.column = column.byteOffset;
    job.binBytes = column.BYTES_PER_ELEMENT;
    job.missingBin = valueBins;
    job.hasMissing = 0;
    workspace.run(edges ? 'binValues' : 'binCodes', tasks, job.pointer);
    const binned = { column, edges, valueBins, hasMissing: job.hasMissing === 1 };
    if (binCount(binned) > 256 ** job.binBytes) throw new Error(`Feature ${feature} has too many bins.`);
    return binned;
  }

  const binSparse = plan.sparse.length > 0 && sparseBinner(workspace, data, { tableRows, values, binSome }, plan);
  const features: BinnedFeature[] = [];
  for (const feature of data.pipeline.features.keys()) {
    const sparse = plan.sparse[feature];
    features.push(sparse && binSparse ? binSparse(feature, sparse) : binFeature(feature));
    await plan.pause?.();
  }
  return features;
}
