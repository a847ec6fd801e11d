import type { FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { binaryHex, GroveJob, type Kernels, memoryFlagsAt } from '../kernels/generated/explain';
import { canUseThreads, defaultThreads } from '../kernels/threads';
import { reserveOverhead, Workspace } from '../kernels/workspace';
import type { Tree } from '../model/types';
import { type Grove, grovesOf } from './grove';
import { type Monitor, nodeCount } from './monitor';

/** Each keeps its own spare workspace, so that a small job on one thread does not send the helpers home. */
const binaries = { alone: { binaryHex, memoryFlagsAt }, threaded: { binaryHex, memoryFlagsAt } };

/** What one kernel needs of a grove. */
export interface GroveKernel {
  /** For each feature, the kernel gets a line of cells from each of these, which are equally long. */
  rows: Int32Array[];
  /** How many lines of sums it gives for each feature. */
  sumLines: number;
  /** For a large job. By default, all that the host has. */
  threads?: number;
  scratchBytes(grove: Grove, blockRows: number): number;
  run(workspace: Workspace<Kernels>, tasks: number, job: number): void;
  /** Takes the sums of `count` rows from the `first`, in lines of `stride`. They are gone when it returns. */
  take(grove: Grove, sums: Float64Array, batch: Batch): void;
}

export interface Batch {
  first: number;
  count: number;
  stride: number;
}

const mostBlockRows = 64;
const mostScratchBytes = 2 ** 23;
const mostBatchCells = 2 ** 20;
/** Nodes times points times rows that a thread gets through between two pauses: about 20 ms. */
const batchSteps = 2 ** 25;
/** Fewer nodes times rows than this are done before a helper thread could start. */
const stepsWorthThreads = 4e6;
/** Every batch asks for at least this, so that one workspace and its threads serve them all. */
const leastBytes = 2 ** 25;

/** The rows of a task, and of all the tasks between two pauses. */
function sizesFor(grove: Grove, kernel: GroveKernel, threads: number): { blockRows: number; batchRows: number } {
  const lines = grove.features.length * (kernel.rows.length + kernel.sumLines);
  const quick = (threads * batchSteps) / (grove.nodeCount * grove.points);
  const wanted = Math.min(kernel.rows[0].length, Math.max(16 * threads, Math.min(quick, mostBatchCells / lines)));
  let mostRows = mostBlockRows;
  while (mostRows > 2 && kernel.scratchBytes(grove, mostRows) > mostScratchBytes) mostRows /= 2;
  const tasks = threads * Math.ceil(wanted / threads / mostRows);
  const blockRows = 2 * Math.ceil(wanted / tasks / 2);
  return { blockRows, batchRows: blockRows * tasks };
}

/**
 * Runs a kernel over all the trees and rows, on every thread. A row's sums do not depend on the other rows or on the
 * number of threads. No workspace is held over a pause, so that explanations which take turns share one.
 */
export async function runOnGroves(
  trees: Tree[],
  matrix: FeatureMatrix,
  kernel: GroveKernel,
  monitor: Monitor,
): Promise<{ expected: number }> {
  const rowCount = kernel.rows[0].length;
  const isLarge = nodeCount(trees) * rowCount >= stepsWorthThreads;
  const threads = isLarge && canUseThreads() ? (kernel.threads ?? defaultThreads()) : 1;
  let [expected, treesDone] = [0, 0];
  for (const grove of grovesOf(trees)) {
    expected += grove.expected;
    const { blockRows, batchRows } = sizesFor(grove, kernel, threads);
    for (let first = 0; first < rowCount; first += batchRows) {
      const count = Math.min(batchRows, rowCount - first);
      const batch = { first, count, stride: blockRows * Math.ceil(count / blockRows) };
      runBatch(grove, matrix, kernel, { ...batch, blockRows, threads });
      monitor.onProgress((treesDone + (grove.treeCount * (first + count)) / rowCount) / trees.length);
      await monitor.pause();
    }
    treesDone += grove.treeCount;
  }
  return { expected };
}

function runBatch(
  grove: Grove,
  matrix: FeatureMatrix,
  kernel: GroveKernel,
  { blockRows, threads, ...batch }: Batch & { blockRows: number; threads: number },
): void {
  const { first, count, stride } = batch;
  const { features, nodes, trees, bits, rules, treeCount } = grove;
  const scratchBytes = 64 * Math.ceil(kernel.scratchBytes(grove, blockRows) / 64);
  const lineCells = features.length * stride;
  const numbers = rules.length + lineCells * (kernel.rows.length + kernel.sumLines);
  const bytes = nodes.length + trees.length + bits.length + 8 * numbers + threads * scratchBytes + 16 * reserveOverhead;
  const workspace = Workspace.open<Kernels>(
    Math.max(bytes, leastBytes),
    threads,
    binaries[threads > 1 ? 'threaded' : 'alone'],
  );
  try {
    const cells = workspace.reserve(Float64Array, lineCells * kernel.rows.length);
    const sums = workspace.reserve(Float64Array, lineCells * kernel.sumLines);
    const sources = kernel.rows.map((rows) => rows.subarray(first, first + count));
    let next = 0;
    for (const feature of features) {
      for (const rows of sources)
        gatherRows(matrix.columns[feature], rows, cells.subarray(stride * next, stride * ++next));
    }
    const job = workspace.record(GroveJob, {
      ...{ treeCount, stride, blockRows, scratchBytes, cells: cells.byteOffset, sums: sums.byteOffset },
      nodes: workspace.copy(Uint8Array, nodes).byteOffset,
      trees: workspace.copy(Uint8Array, trees).byteOffset,
      bits: workspace.copy(Uint8Array, bits).byteOffset,
      rules: workspace.copy(Float64Array, rules).byteOffset,
      scratch: workspace.reserve(Uint8Array, threads * scratchBytes).byteOffset,
    });
    kernel.run(workspace, stride / blockRows, job.pointer);
    kernel.take(grove, sums, batch);
  } finally {
    workspace.release();
  }
}
