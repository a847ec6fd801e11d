import type { Dataset } from '../data/features/types';
import { fittedValue } from '../losses';
import { Refusal } from '../messages';
import type { Model, Tree } from '../model/types';
import { lossOf } from '../recipes';
import { Grower } from './grow';
import { openLearner } from './learner';
import { Replay } from './replay';
import type { TrainingRows } from './rows';
import type { GrowingNode } from './trainer';
import type { Inspector, NodeAddress, NodeEvidence, Pause } from './types';

function otherRows(): Refusal {
  return new Refusal(
    'notTrainingRows',
    'These rows did not grow this tree, so its splits cannot be worked through. Open the file that the model was trained on, or train again.',
  );
}

/** The nodes from the root down to `node`. */
function ancestry(tree: Tree, node: number): number[] {
  const path = [node];
  for (let parent = node - 1; parent >= 0; parent--) {
    if (tree.left[parent] === path[0] || tree.right[parent] === path[0]) path.unshift(parent);
  }
  return path;
}

/** Grows the tree again as far as `target`, and checks on the way down that it comes out the same. */
function regrow(grower: Grower, tree: Tree, target: number): GrowingNode {
  let grown = grower.nodes[0];
  const path = ancestry(tree, target);
  for (const [depth, node] of path.entries()) {
    const isSplit = tree.feature[node] >= 0;
    if (grown.sums.rows !== tree.rows[node] || grown.sums.sumResiduals !== tree.sumResiduals[node]) throw otherRows();
    if (isSplit && (grown.split?.feature !== tree.feature[node] || grown.split.gain !== tree.gain[node])) {
      throw otherRows();
    }
    if (node === target) break;
    while (!grown.children) if (!grower.advance()) throw otherRows();
    grown = grown.children[tree.left[node] === path[depth + 1] ? 0 : 1];
  }
  return grown;
}

function residualsAt(
  model: Model,
  { target }: Dataset,
  rows: TrainingRows,
  positions: Int32Array,
  { round, output }: NodeAddress,
): Float64Array {
  const loss = lossOf(model);
  const residuals = new Float64Array(positions.length);
  const scores = new Float64Array(rows.scores.length);
  for (let index = 0; index < positions.length; index++) {
    const position = positions[index];
    for (let each = 0; each < scores.length; each++) scores[each] = rows.scores[each][position];
    residuals[index] = fittedValue(loss, round, target[rows.tableRows[position]], scores, output);
  }
  return residuals;
}

/** For a model with a record, `data` must hold its training rows; `evidence` refuses where they do not give its trees. */
export async function createInspector(model: Model, data: Dataset, pause?: Pause): Promise<Inspector> {
  if (!model.training) return (await import('./recomputed')).recomputingInspector(model, data);
  const trainingOnly = { ...data, split: { ...data.split, validation: new Int32Array(0) } };
  const input = {
    data: trainingOnly,
    settings: model.training.settings,
    loss: lossOf(model),
    outputs: model.start.length,
  };
  const { learner, rows } = await openLearner(model.recipe, input, 1, pause);
  const replay = new Replay(model, rows);
  let disposed = false;
  let sought = 0;

  async function seek(round: number, pause: Pause): Promise<void> {
    // Overlapping calls all head for the newest round, so that they cannot undo each other's progress.
    sought = Math.min(round - 1, model.rounds.length);
    while (!disposed && replay.stepToward(sought)) await pause();
  }

  function evidence({ round, output, node }: NodeAddress): NodeEvidence {
    if (disposed) throw new Error('The inspector has been disposed.');
    const tree: Tree | undefined = model.rounds[round - 1]?.[output];
    if (tree?.feature[node] === undefined)
      throw new Refusal('unknownNode', `Round ${round} has no node ${node}. Pick another.`);
    if (!replay.moveTo(round - 1)) throw otherRows();
    learner.measure();
    const search = learner.beginTree(round, output);
    const grown = regrow(new Grower(search, rows.partition), tree, node);
    const positions = rows.partition.shownPositions(grown.id);
    return {
      rows: positions.map((position) => rows.tableRows[position]),
      residuals: residualsAt(model, data, rows, positions, { round, output, node }),
      sums: { ...grown.sums, value: tree.value[node] },
      features: search.cuts(grown),
    };
  }

  function dispose(): void {
    if (!disposed) rows.workspace.release();
    disposed = true;
  }

  return { seek, evidence, dispose };
}
