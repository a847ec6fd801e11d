import type { Problem } from '../../../engine/data/features/types';
import type { Evaluation } from '../../../engine/evaluation/types';
import type { Fix } from '../../../engine/messages';
import { recipes } from '../../../engine/recipes';
import { metricsTable, usualMetric } from '../../../engine/settings/metrics';
import { counted } from '../../../engine/wording';
import { formatNumber } from '../../shared/charts/format';
import { fairestPart } from '../../shared/state/evaluation';
import { openSource } from '../../shared/state/opening';
import { clearAlerts, showAlert, useApp } from '../../shared/state/store';
import { applyFix, changeProblem, configure } from '../../shared/state/training';
import { formatMetric, partRows } from '../../shared/wording/evaluation';

/** Held-out groups are new to the model, so their column stops being a feature, unless it is the only one. */
export function groupedBy(problem: Problem, group: string | undefined): Problem {
  const others = problem.features.filter((name) => name !== group);
  return { ...problem, group, features: others.length > 0 ? others : problem.features };
}

/** Makes the change that a check offers, and trains again. */
export function applyCheckFix(fix: Fix): void {
  const { problem, source, overrides } = useApp.getState();
  if (!problem || !source) return;
  if (fix.missing) {
    const missingMarkers = [...(source.options.missingMarkers ?? []), ...fix.missing];
    void openSource({ ...source, options: { ...source.options, missingMarkers } }, { problem, overrides, train: true });
    return;
  }
  const { group, timeColumn = problem.timeColumn } = fix;
  changeProblem({ ...(group === undefined ? problem : groupedBy(problem, group)), timeColumn });
  void applyFix(fix);
}

/** Trains on every row for the rounds in use. The held-out score stays on screen, with a way back. */
export async function refit(evaluation: Evaluation): Promise<void> {
  const { run, recipe, overrides } = useApp.getState();
  if (!run) return;
  const rounds = Math.max(1, Math.min(run.roundsInUse, run.roundCount));
  const onAllRows = { ...overrides, rounds, validation: 0, test: 0, ...recipes[recipe].withoutEarlyStopping };
  if (!(await configure(recipe, onAllRows, { refit: true }))) return;
  const part = fairestPart(evaluation);
  const metric = usualMetric(evaluation.task);
  const score = part.aim
    ? `${part.aim.label} ${formatNumber(part.aim.value)}`
    : `${metricsTable[metric].label} ${formatMetric(metric, part.metrics[metric])}`;
  const how = run.members ? `with the same ${counted(run.members.count, 'model')}` : `for ${counted(rounds, 'round')}`;
  const undo = (): void => {
    clearAlerts('model');
    void configure(recipe, overrides);
  };
  showAlert('model', {
    level: 'info',
    text: `Refitted on all rows, ${how}. The score to quote is the earlier one: ${score} on ${partRows(part)}.`,
    action: { label: 'Hold rows out again', run: undo },
  });
}
