import { ruleOf } from '../../../engine/settings/resolve';
import type { RunSummary } from '../../../workers/summaries';
import type { AppState, LastDecision } from './store';

/**
 * What is remembered once this model is open or adjusted. The usual decision is remembered only after another one for
 * the same target, so that an untouched model is the one that the command gives.
 */
export function lastDecisionOf(run: RunSummary, last: LastDecision | undefined): LastDecision | undefined {
  const { task, problem, classes, decision, settings } = run;
  const isUsual = decision.positiveClass === 1 && decision.threshold === 0.5;
  if (task !== 'binary' || (isUsual && last?.target !== problem.target)) return last;
  return { target: problem.target, classes, decision, thresholds: settings.thresholds };
}

/**
 * The positive class and threshold that the next model inherits, provided that it has the same classes. A change to
 * the `thresholds` setting asks for a threshold of its own.
 */
export function inheritedDecision({ lastDecision, problem, recipe, overrides }: AppState): LastDecision | undefined {
  if (!lastDecision || lastDecision.target !== problem?.target) return undefined;
  const rule = ruleOf(recipe, 'thresholds');
  return rule && (overrides.thresholds ?? rule.default) !== lastDecision.thresholds ? undefined : lastDecision;
}
