import type { FeatureMatrix } from '../../data/features/types';
import { cellText, matchName } from '../../data/table/columns';
import type { Table } from '../../data/table/types';
import { shapValues } from '../../explanation/shap';
import { links } from '../../losses/links';
import type { Model } from '../../model/types';
import { lossOf } from '../../recipes';
import { figure, percent } from '../figures';

/** What a column's SHAP value does to a row whose scores are `scores`: the prediction with it, against without it. */
function effectText(model: Model, scores: number[], shownClass: number, shap: number): string {
  const output = scores.length > 1 ? shownClass : 0;
  const { respond } = links[model.link];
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
  if (lossOf(model).unit === 'target') return `${verb} ${target} by ${figure(Math.abs(shap))}`;
  const subject = model.task === 'regression' ? target : `the odds of ${model.classes[shownClass]}`;
  const ratio = now / without;
  return `${verb} ${subject} ${ratio >= 2 ? `${figure(ratio, 2)}-fold` : `by ${percent(Math.abs(ratio - 1))}`}`;
}

/**
 * For each row, the `count` columns with the largest SHAP values, in words. They speak of the positive class, or among
 * many of the predicted one. A row with fewer columns that matter gets blanks.
 */
export async function reasonsFor(
  model: Model,
  { table, matrix }: { table: Table; matrix: FeatureMatrix },
  { rows, count }: { rows: Int32Array; count: number },
): Promise<string[][]> {
  const { features, inputs } = model.pipeline;
  const names = table.columns.map(({ name }) => name);
  const columnOf = features.map(({ input }) => inputs[input].column);
  const width = features.length;
  const outputs = await Promise.all(
    model.start.map((_, output) => shapValues(model, matrix, { rows, output, rounds: model.roundsInUse })),
  );
  return Array.from(rows, (row, at) => {
    const shaps = outputs.map(({ values }) => values.subarray(at * width, (at + 1) * width));
    const scores = shaps.map((own, output) => own.reduce((sum, value) => sum + value, outputs[output].base));
    const output = scores.indexOf(Math.max(...scores));
    const shownClass = model.task === 'binary' ? model.decision.positiveClass : output;
    const byColumn = new Map<string, number>();
    for (const [feature, shap] of shaps[output].entries())
      if (shap !== 0) byColumn.set(columnOf[feature], (byColumn.get(columnOf[feature]) ?? 0) + shap);
    const ranked = [...byColumn].sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
    return Array.from({ length: count }, (_, rank) => {
      if (rank >= ranked.length) return '';
      const [name, shap] = ranked[rank];
      const column = table.columns[matchName(names, name)];
      const cell = column ? ` = ${cellText(column, row) || 'blank'}` : '';
      return `${name}${cell} ${effectText(model, scores, shownClass, shap)}`;
    });
  });
}
