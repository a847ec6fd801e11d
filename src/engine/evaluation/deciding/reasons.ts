import { groups, maxIndex } from 'd3-array';
import { withInputFormulas } from '../../data/features/replay';
import type { FeatureMatrix } from '../../data/features/types';
import { cellText, matchName } from '../../data/table/columns';
import type { Column, Table } from '../../data/table/types';
import { treeShap } from '../../explanation/shap';
import { linkOf } from '../../losses/links';
import { predictScores } from '../../model/predict';
import type { Model } from '../../model/types';
import { figure, percent } from '../figures';

/** What a column's SHAP value does to a row whose scores are `scores`: the prediction with it, against without it. */
function effectText(model: Model, scores: number[], shownClass: number, shap: number): string {
  const output = scores.length > 1 ? shownClass : 0;
  const { respond, unit } = linkOf(model);
  // Odds, unlike a probability, show a strong reason as strong in a row that is certain anyway.
  const amountOf = (own: number[]): number => {
    const response = respond(own);
    const others = response.reduce((sum, chance, label) => (label === shownClass ? sum : sum + chance), 0);
    return model.task === 'regression' ? response[0] : response[shownClass] / others;
  };
  // Between two classes the ratio of odds is the same at any score, and at 0 no digit is lost.
  const from = model.task === 'binary' ? [shap] : scores;
  const [now, without] = [from, from.with(output, from[output] - shap)].map(amountOf);
  const verb = now > without ? 'raises' : 'lowers';
  const { target } = model.problem;
  if (unit === 'target') return `${verb} ${target} by ${figure(Math.abs(shap))}`;
  const ratio = now / without;
  const change = ratio >= 2 ? `${figure(ratio, 2)}-fold` : `by ${percent(Math.abs(ratio - 1))}`;
  if (model.task !== 'regression') return `${verb} the odds of ${model.classes[shownClass]} ${change}`;
  return `${verb} ${target} ${change}, from ${figure(without)} to ${figure(now)}`;
}

/** A cell as the file has it. A formula's number has every digit, so it is rounded. */
function quotedCell({ pipeline }: Model, column: Column, row: number): string {
  const text = cellText(column, row);
  const isWorkedOut = column.type === 'number' && pipeline.formulas?.some(({ name }) => name === column.name);
  if (!text || !isWorkedOut || Number.isInteger(Number(text))) return text || 'blank';
  return String(Number(Number(text).toPrecision(6)));
}

/** The places of the `count` values furthest from 0, the furthest first; no place of a 0. A tie keeps its order. */
function strongest(values: Float64Array, count: number): number[] {
  const places: number[] = [];
  for (let place = 0; place < values.length; place++) {
    const size = Math.abs(values[place]);
    let rank = places.length;
    while (rank > 0 && size > Math.abs(values[places[rank - 1]])) rank--;
    if (size === 0 || rank === count) continue;
    places.splice(rank, 0, place);
    places.length = Math.min(places.length, count);
  }
  return places;
}

/** The columns behind some features, and each feature's place among them. */
function columnsBehind({ pipeline }: Model, features: Int32Array): { names: string[]; places: number[] } {
  const known = new Map<string, number>();
  const places = Array.from(features, (feature) => {
    const { column } = pipeline.inputs[pipeline.features[feature].input];
    known.set(column, known.get(column) ?? known.size);
    return known.get(column) as number;
  });
  return { names: [...known.keys()], places };
}

/**
 * For each row, the `count` columns with the largest SHAP values, in words. They speak of the positive class, or among
 * many of the predicted one. A row with fewer columns that matter gets blanks.
 */
export async function reasonsFor(
  model: Model,
  { table: file, matrix }: { table: Table; matrix: FeatureMatrix },
  { rows, count, threads }: { rows: Int32Array; count: number; threads?: number },
): Promise<string[][]> {
  const table = withInputFormulas(model.pipeline, file);
  const tableNames = table.columns.map(({ name }) => name);
  const outputs = model.start.length;
  const allScores = predictScores(model, matrix, { rows });
  const scoresAt = (at: number): number[] => Array.from(allScores.subarray(at * outputs, (at + 1) * outputs));
  const reasons = new Array<string[]>(rows.length);
  for (const [output, group] of groups(rows.keys(), (at) => Math.max(0, maxIndex(scoresAt(at))))) {
    const question = { rows: Int32Array.from(group, (at) => rows[at]), output, rounds: model.roundsInUse, threads };
    const { features, values } = await treeShap(model, matrix, question);
    const shownClass = model.task === 'binary' ? model.decision.positiveClass : output;
    const { names, places } = columnsBehind(model, features);
    const inTable: number[] = [];
    const byColumn = new Float64Array(names.length);
    for (const [index, at] of group.entries()) {
      byColumn.fill(0);
      for (let own = 0; own < places.length; own++) byColumn[places[own]] += values[index * places.length + own];
      const scores = scoresAt(at);
      const texts = strongest(byColumn, count).map((place) => {
        inTable[place] ??= matchName(tableNames, names[place]);
        const column = table.columns[inTable[place]];
        const cell = column ? ` = ${quotedCell(model, column, rows[at])}` : '';
        return `${names[place]}${cell} ${effectText(model, scores, shownClass, byColumn[place])}`;
      });
      while (texts.length < count) texts.push('');
      reasons[at] = texts;
    }
  }
  return reasons;
}
