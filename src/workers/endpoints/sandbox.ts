import { type ModelSum, sumOf } from '../../engine/explanation/stage/sum';
import { leafOf } from '../../engine/model/predict';
import { type RoundArithmetic, roundArithmetic } from '../../engine/sandbox/arithmetic';
import { gridFor, responseField, treeField } from '../../engine/sandbox/field';
import { generatePoints, type Point, type SandboxId, type Scatter } from '../../engine/sandbox/shapes';
import { perRun } from '../cache';
import type { CallContext } from '../protocol';
import type { Run } from '../session';
import { stepped } from '../subject';

const side = 10;

/** Cells along each axis, for one feature and for two. */
const pictureGrid = perRun(({ model }: Run) => gridFor(model, side, model.pipeline.inputs.length === 1 ? 500 : 100));
const thumbnailGrid = perRun(({ model }: Run) => gridFor(model, side, model.pipeline.inputs.length === 1 ? 60 : 30));

export function generate({ id, scatter }: { id: SandboxId; scatter: Scatter }): Point[] {
  return generatePoints(id, scatter);
}

export interface Picture {
  rounds: number;
  classes: string[];
  field: Float64Array[];
  /** For a curve: what it was one round earlier. */
  earlier: Float64Array | undefined;
  heldOut: number[];
}

export function picture({ rounds }: { rounds: number }, { session }: CallContext): Picture {
  const { model, data } = stepped(session.requireData());
  const grid = pictureGrid(stepped(session.requireRun()));
  return {
    rounds,
    classes: model.classes,
    field: responseField(model, grid, rounds),
    earlier: model.task === 'regression' && rounds > 0 ? responseField(model, grid, rounds - 1)[0] : undefined,
    heldOut: [...data.split.validation, ...data.split.test],
  };
}

/** What one tree adds, as a share of the most that any tree of the first round adds. */
export function thumbnail(
  { round, output }: { round: number; output: number },
  { session }: CallContext,
): Float64Array {
  const run = stepped(session.requireRun());
  const { rounds } = run.model;
  const largest = Math.max(
    Number.MIN_VALUE,
    ...rounds[0].flatMap((tree) => tree.value.map((value) => Math.abs(value * tree.scale))),
  );
  return treeField(rounds[round - 1][output], thumbnailGrid(run)).map((value) => value / largest);
}

export function arithmetic({ round }: { round: number }, { session }: CallContext): RoundArithmetic {
  const { model, data } = stepped(session.requireData());
  return roundArithmetic(model, data, round);
}

/** The leaf of one tree in each cell of the picture. */
export function treeCells(
  { round, output }: { round: number; output: number },
  { session }: CallContext,
): { round: number; leaves: Int32Array } {
  const run = stepped(session.requireRun());
  const grid = pictureGrid(run);
  const tree = run.model.rounds[round - 1]?.[output];
  return {
    round,
    leaves: Int32Array.from({ length: grid.rowCount }, (_, cell) => (tree ? leafOf(tree, grid, cell) : 0)),
  };
}

export function sum({ round, output }: { round: number; output: number }, { session }: CallContext): ModelSum {
  const run = stepped(session.requireRun());
  return sumOf(run.model, { matrix: pictureGrid(run) }, { round, output });
}
