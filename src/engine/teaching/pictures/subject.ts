import type { Dataset } from '../../data/features/types';
import type { Table } from '../../data/table/types';
import { Refusal } from '../../messages';
import { predictScores } from '../../model/predict';
import type { Model, Tree } from '../../model/types';
import { lossOf } from '../../recipes';
import type { Viewpoint } from '../facts';
import type { PictureSpec } from './spec';

/** What a picture is drawn from. */
export interface Subject {
  spec: PictureSpec;
  model: Model;
  data: Dataset;
  table: Table;
  viewpoint: Viewpoint;
  /** The feature along the x axis. */
  feature: string | undefined;
  /** Where the student has put the picture's one movable mark. */
  marker: number | undefined;
  rival: Model | undefined;
}

/** Refuses a picture that does not suit the lesson's data. `what` completes "It needs ...". */
export function need(holds: unknown, { spec }: Subject, what: string): asserts holds {
  if (!holds) throw new Refusal('badLesson', `The picture "${spec.name}" needs ${what}.`);
}

export function treeOf(subject: Subject): Tree {
  const tree = subject.model.rounds[subject.viewpoint.round - 1]?.[subject.viewpoint.output];
  need(tree, subject, 'a round from 1 on');
  return tree;
}

export function rowOf(subject: Subject): number {
  need(subject.viewpoint.row !== undefined, subject, 'a row, as in "select: {row: 1}"');
  return subject.viewpoint.row;
}

/** The named feature, or else the first that is a number. */
export function axisFeature(subject: Subject): number {
  const { model, feature } = subject;
  const found = model.pipeline.features.findIndex(({ name, levels }) => !levels && (feature ?? name) === name);
  need(found >= 0, subject, `a number feature for its axis${feature ? `, which ${feature} is not` : ''}`);
  return found;
}

/** The predicted numbers, or the probabilities of the second class. */
export function predictionsOf(model: Model, matrix: Dataset['matrix'], rounds: number, rows?: Int32Array): number[] {
  const { respond } = lossOf(model);
  const scores = predictScores(model, matrix, { rows, rounds: Math.max(0, Math.min(rounds, model.rounds.length)) });
  return Array.from(scores, (score) => respond([score]).at(-1) as number);
}

/** A feature's value in a row, as a student reads it. */
export function cellOf({ model, data }: Subject, feature: number, row: number): string | number {
  const value = data.matrix.columns[feature][row];
  return Number.isNaN(value) ? 'blank' : (model.pipeline.features[feature].levels?.[value] ?? value);
}
