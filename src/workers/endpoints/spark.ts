import { nextRowWithBlank, type RowTrace, traceRow } from '../../engine/data/features/rowTrace';
import type { Input } from '../../engine/data/features/types';
import type { PartName } from '../../engine/evaluation/types';
import { gainImportance } from '../../engine/explanation/importance';
import { javaDouble, toDebugString } from '../../engine/formats/debugString/debugString';
import { decide, predictScores } from '../../engine/model/predict';
import { recordOf } from '../../engine/model/record';
import { lossOf, recipes } from '../../engine/recipes';
import type { LossName } from '../../engine/settings/types';
import { exactnessLimits } from '../../engine/training/spark/exactness';
import { evaluateEachIteration, leafIndices } from '../../engine/training/spark/outputs';
import type { CallContext } from '../protocol';

export interface RowPassage extends RowTrace {
  row: number;
  /** Undefined for a row that has no target, or that a stage dropped. */
  part: PartName | undefined;
  inputs: Pick<Input, 'kind' | 'column'>[];
  nextWithBlank: number | undefined;
  /** What the trees make of the row, unless it was dropped. `leaves` is for the Spark recipe. */
  outcome: { trees: number; scores: number[]; response: number[]; prediction: number; leaves: number[] } | undefined;
}

/** Without a row, one with a blank is shown if there is any, because more happens to it. */
export function passage({ row: asked }: { row: number | undefined }, { session }: CallContext): RowPassage {
  const { model, data, file } = session.requireData();
  const { table } = file;
  const { pipeline } = model;
  const row = Math.min(asked ?? nextRowWithBlank(pipeline, table, 0) ?? 0, table.rowCount - 1);
  const trace = traceRow(pipeline, table, row);
  const scores = Array.from(predictScores(model, data.matrix, { rows: Int32Array.of(row) }));
  const response = lossOf(model).respond(scores);
  const leaves = recipes[model.recipe].matchesMllib ? leafIndices(model, data, row) : [];
  const isDropped = trace.steps.some(({ drops }) => drops);
  return {
    ...trace,
    row,
    part: (['train', 'validation', 'test'] as const).find((part) => data.split[part].includes(row)),
    inputs: pipeline.inputs.map(({ kind, column }) => ({ kind, column })),
    nextWithBlank: nextRowWithBlank(pipeline, table, row + 1),
    outcome: isDropped
      ? undefined
      : { trees: model.roundsInUse * scores.length, scores, response, prediction: decide(model, response), leaves },
  };
}

export function debugString({ byName }: { byName: boolean }, { session }: CallContext): string {
  return toDebugString(session.requireRun().model, { byName });
}

export function importances({ byName }: { byName: boolean }, { session }: CallContext): string {
  const { model } = session.requireRun();
  const label = (feature: number): string => (byName ? model.pipeline.features[feature].name : `feature ${feature}`);
  return gainImportance(model, model.roundsInUse)
    .map((share, feature) => `${label(feature)}: ${javaDouble(share)}\n`)
    .join('');
}

export function eachIteration({ part, loss }: { part: PartName; loss: LossName }, { session }: CallContext): string {
  const { model, data } = session.requireData();
  return evaluateEachIteration(model, data, data.split[part], loss)
    .map((error, tree) => `Tree ${tree}: ${javaDouble(error)}\n`)
    .join('');
}

export function exactness(_: undefined, { session }: CallContext): string[] {
  const { model, data } = session.requireData();
  return exactnessLimits(model.pipeline, recordOf(model).settings, data.split.train.length);
}
