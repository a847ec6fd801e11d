import type { Dataset, FeatureValues } from '../data/features/types';
import { canUseThreads } from '../kernels/threads';
import { Workspace } from '../kernels/workspace';
import { exposureOf, offsetOf } from '../model/exposure';
import { binFeatures, binningBytes } from './bins';
import { Partition, partitionBytes } from './partition';
import type { TrainingRows } from './rows';
import { sparseFeatures } from './sparseBins';
import type { LearnerInput, Trainer } from './trainer';
import type { Pause } from './types';

/** Below these sizes, handing work to another thread costs more than it saves. */
const cellsPerThread = 100_000;
const rowsPerShard = 2048;
const maxThreads = 16;

function usefulThreads(data: Dataset, wanted: number): number {
  if (!canUseThreads()) return 1;
  const cells = data.split.train.length * data.pipeline.features.length;
  return Math.max(1, Math.floor(Math.min(wanted, maxThreads, cells / cellsPerThread)));
}

function gather(workspace: Workspace, source: Float64Array, tableRows: Int32Array): Float64Array {
  const values = workspace.reserve(Float64Array, tableRows.length);
  for (let position = 0; position < values.length; position++) values[position] = source[tableRows[position]];
  return values;
}

/** The caller releases `workspace`. */
export async function layOutRows(
  trainer: Trainer,
  input: LearnerInput,
  wantedThreads: number,
  pause?: Pause,
): Promise<TrainingRows> {
  const { data, settings, outputs } = input;
  const { train, validation } = data.split;
  const tableRows = new Int32Array(train.length + validation.length);
  tableRows.set(train);
  tableRows.set(validation, train.length);
  const count = tableRows.length;

  const threads = usefulThreads(data, wantedThreads);
  const shards = trainer.sumsInRowOrder ? 1 : Math.max(1, Math.min(threads, Math.floor(train.length / rowsPerShard)));
  const leaves = Math.min(settings.maxLeaves || train.length, Math.ceil(train.length / settings.minLeafRows));
  const maxNodes = Math.min(2 ** (settings.maxDepth + 1), 2 * leaves + 1);
  const sparse = trainer.searchesSparse ? sparseFeatures(data) : [];
  const shape = { trainCount: train.length, validationCount: validation.length, shards, maxNodes };
  const { binBytes, bytes } = trainer.needs(input, { threads, shards, maxNodes, sparse });
  const sharedBytes = binningBytes(data, count, { binBytes, sparse }) + partitionBytes(shape);
  const rowBytes = (2 + outputs) * (8 * count + 128);
  const workspace = Workspace.open(bytes + sharedBytes + rowBytes, threads, undefined, trainer.binary);
  try {
    const features = await binFeatures(workspace, data, tableRows, {
      binBytes,
      sparse,
      edgesOf: trainer.edgeFinder(input, workspace),
      pause,
    });
    const { portableLog } = workspace.kernels;
    const target = gather(workspace, data.target, tableRows);
    if (input.loss.logsTarget) target.set(target.map((y) => portableLog(y)));
    const exposures: FeatureValues | undefined = data.matrix.columns[exposureOf(data.pipeline)];
    return {
      workspace,
      tableRows,
      trainCount: train.length,
      target,
      offsets: exposures && Float64Array.from(tableRows, (row) => offsetOf(exposures[row], portableLog)),
      weights: data.weights && gatherWeights(workspace, data, data.weights, tableRows),
      scores: Array.from({ length: outputs }, () => workspace.reserve(Float64Array, count)),
      features,
      partition: new Partition(workspace, features, shape),
    };
  } catch (error) {
    workspace.release();
    throw error;
  }
}

/** Where counts were divided, a row is laid out twice, each time with the cases that it has in that part. */
function gatherWeights(
  workspace: Workspace,
  { split }: Dataset,
  byRow: Float64Array,
  tableRows: Int32Array,
): Float64Array {
  const weights = gather(workspace, byRow, tableRows);
  const { counts } = split;
  if (counts)
    for (let at = split.train.length; at < tableRows.length; at++) weights[at] = counts.validation[tableRows[at]];
  return weights;
}
