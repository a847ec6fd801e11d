import { EntryPlan, entryBytes } from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
import type { TrainingRows } from '../rows';
import type { GrowingNode, LayoutPlan } from '../trainer';

/** Several lists for each thread let one that is done early take over another's. */
function listsFor(threads: number): number {
  return threads > 1 ? 4 * threads : 1;
}

export function entriesBytes({ sparse, threads, maxNodes }: LayoutPlan, trainCount: number): number {
  const filled = sparse.reduce((sum, values) => sum + (values?.rows.length ?? 0), 0);
  return (
    filled &&
    2 * entryBytes * (filled + listsFor(threads)) + trainCount + 8 * maxNodes * listsFor(threads) + 6 * reserveOverhead
  );
}

/** The filled cells of each node, for the sparse features. See assembly/lib/entries.ts. */
export class Entries {
  readonly plan: EntryPlan;
  /** The nodes of this tree whose entries have gone to their children, by id. */
  private readonly divided = new Set<number>();

  /** `ranked` lists the features, and `layouts` points to their records. */
  constructor(
    private readonly rows: TrainingRows,
    private readonly gradients: { pairs: number; shown: Uint8Array | undefined },
    ranked: number[],
    layouts: number,
  ) {
    const { workspace, partition, trainCount } = rows;
    const tasks = listsFor(workspace.seats);
    // The kernels write one entry past the last that they keep.
    const sizes = new Array<number>(tasks).fill(entryBytes);
    for (const [rank, feature] of ranked.entries())
      sizes[rank % tasks] += entryBytes * (rows.features[feature].sparse?.positions.length ?? 0);
    const toSpare = sizes.reduce((sum, size) => sum + size);
    const ranges = workspace.reserve(Uint32Array, 2 * tasks * partition.maxNodes);
    ranges[0] = workspace.reserve(Uint8Array, 2 * toSpare).byteOffset;
    for (let task = 1; task < tasks; task++) ranges[2 * task] = ranges[2 * task - 2] + sizes[task - 1];
    this.plan = workspace.record(EntryPlan, {
      rows: partition.pointer,
      features: layouts,
      featureCount: ranked.length,
      tasks,
      ranges: ranges.byteOffset,
      toSpare,
      wentLeft: workspace.reserve(Uint8Array, trainCount).byteOffset,
    });
  }

  /** Lists a node's entries, and its sibling's. Neither may have been split yet. */
  list({ parent }: GrowingNode): void {
    const { workspace, partition, trainCount } = this.rows;
    const { pointer, tasks } = this.plan;
    if (!parent?.children) {
      this.divided.clear();
      this.plan.largest = workspace.kernels.largestResidual(this.gradients.pairs, trainCount);
      workspace.run('listEntries', tasks, pointer, trainCount, this.gradients.shown?.byteOffset ?? 0);
    } else if (!this.divided.has(parent.id)) {
      this.divided.add(parent.id);
      const [left, right] = parent.children;
      const [larger, smaller] = left.sums.rows >= right.sums.rows ? [left, right] : [right, left];
      workspace.run('markRows', 2 * partition.shards, pointer, left.id, right.id);
      workspace.run('splitEntries', tasks, pointer, parent.id, larger.id, smaller.id, Number(larger === left));
    }
  }
}
