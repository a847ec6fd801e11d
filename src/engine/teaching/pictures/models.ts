import { deviation, max, mean, min } from 'd3-array';
import { findColumn } from '../../data/table/columns';
import { foldsOf, searchRows } from '../../evaluation/tuning/folds';
import { recordOf } from '../../model/record';
import type { Model, Tree } from '../../model/types';
import { trainModel } from '../../training/train';
import { errorsOf } from '../facts';
import { trainRival } from '../rival';
import { need, type Subject, treeOf } from './subject';

export interface LossView {
  train: number[];
  validation: number[];
  /** The validation curve of the rival, or of each model that the spec lists. */
  others: number[][];
}

export async function lossView(subject: Subject): Promise<LossView> {
  const { model, table, spec, rival } = subject;
  const curveOf = (own: Model): number[] => errorsOf(own, recordOf(own).history.validation);
  const others = rival && !spec.among ? [curveOf(rival)] : [];
  need(!spec.among || subject.data.split.validation.length > 0, subject, 'validation rows');
  for (const settings of spec.among ?? []) others.push(curveOf((await trainRival(subject, table, { settings })).model));
  return { train: errorsOf(model, recordOf(model).history.train), validation: curveOf(model), others };
}

export interface GrowthView {
  features: string[];
  /** The round's tree; before it the rival's, where the spec asks for that. */
  trees: Tree[];
}

export function growthView(subject: Subject): GrowthView {
  const { model, rival, spec } = subject;
  const models = rival && spec.marks.includes('rival') ? [rival, model] : [model];
  const trees = models.map((own) => treeOf({ ...subject, model: own }));
  need(
    trees.every(({ left }) => left.length < 32),
    subject,
    'a tree of at most 16 leaves',
  );
  return { features: model.pipeline.features.map(({ name }) => name), trees };
}

export interface FoldsView {
  /** The first training rows in file order: the fold that holds each out, and whether `by` changes there. */
  rows: { fold: number; startsGroup: boolean }[];
  rowCount: number;
  errors: number[];
  mean: number;
  spread: number;
  lowest: number;
  highest: number;
  /** The mean error of the start alone. */
  baseline: number;
}

const foldCount = 5;
const mostCells = 60;

/** Cross-validates the model's settings on its training rows, with the folds that Tune would use. */
export async function foldsView({ model, table, spec }: Subject): Promise<FoldsView> {
  const request = {
    problem: model.problem,
    recipe: model.recipe,
    settings: { ...recordOf(model).settings, patience: 0 },
  };
  const search = searchRows(table, request);
  const folds = foldsOf(search, foldCount);
  const curves: number[][] = [];
  for (const { train, test } of folds) {
    const trained = await trainModel(table, {
      ...request,
      split: { train, validation: test, test: new Int32Array(0) },
    });
    curves.push(errorsOf(trained.model, recordOf(trained.model).history.validation));
  }
  const errors = curves.map((curve) => curve[curve.length - 1]);
  const column = spec.by === undefined ? undefined : findColumn(table, spec.by);
  const groupOf = (row: number): unknown => column && ('codes' in column ? column.codes : column.values)[row];
  const shown = search.rows.toSorted().slice(0, mostCells);
  return {
    rows: Array.from(shown, (row, index) => ({
      fold: folds.findIndex(({ test }) => test.includes(row)),
      startsGroup: index > 0 && groupOf(row) !== groupOf(shown[index - 1]),
    })),
    ...{ errors, rowCount: search.rows.length, baseline: Number(mean(curves, ([start]) => start)) },
    ...{ mean: Number(mean(errors)), spread: Number(deviation(errors)) },
    ...{ lowest: Number(min(errors)), highest: Number(max(errors)) },
  };
}
