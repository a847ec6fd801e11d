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
  const [now, without] = [scores, scores.with(output, scores[output] - shap)].map((own) => respond(own)[shownClass]);
  const rises = now === without ? shap > 0 === (shownClass === 1 || model.task !== 'binary') : now > without;
  const verb = rises ? 'raises' : 'lowers';
  const change = Math.abs(now - without);
  if (model.task !== 'regression')
    return `${verb} the chance of ${model.classes[shownClass]} by ${figure(100 * change, 2)} points`;
  return `${verb} ${model.problem.target} by ${lossOf(model).unit === 'target' ? figure(change) : percent(change / without)}`;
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
