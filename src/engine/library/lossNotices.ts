import type { DerivedTable } from '../data/formulas/types';
import { findColumn } from '../data/table/columns';
import { losses, lossNames } from '../losses';
import { suggestLoss } from '../losses/suggest';
import type { Notice } from '../messages';
import { recipes } from '../recipes';
import type { TrainingRequest } from '../training/types';

function idleParameters({ settings }: TrainingRequest): Notice[] {
  return lossNames.flatMap((loss) =>
    Object.keys(losses[loss].parameters)
      .filter((name) => name in settings && loss !== settings.loss)
      .map((name): Notice => {
        const text = `The setting ${name} has no effect, because it belongs to the ${loss} loss. Set loss=${loss} too.`;
        return { code: 'settingIdle', level: 'warning', text };
      }),
  );
}

function suggestion(table: DerivedTable, { problem, recipe, settings }: TrainingRequest): Notice[] {
  const column = findColumn(table, problem.target);
  const hasChosen = settings.loss !== undefined || problem.logTarget || problem.exposure !== undefined;
  if (hasChosen || problem.task !== 'regression' || column.type !== 'number' || recipes[recipe].matchesMllib) return [];
  const kept = table.derived?.kept;
  const found = suggestLoss(column.name, kept ? column.values.filter((_, row) => kept[row]) : column.values);
  if (!found) return [];
  const how = 'loss' in found.change ? `--set loss=${found.change.loss}` : '--log-target';
  return [{ code: 'lossSuggested', level: 'info', text: `${found.text} To try it: ${how}.`, column: column.name }];
}

/** Remarks on the choice of loss. */
export function lossNotices(table: DerivedTable, request: TrainingRequest): Notice[] {
  return [...idleParameters(request), ...suggestion(table, request)];
}
