import { lossesFor } from '../../../engine/losses';
import type { Task } from '../../../engine/model/types';
import { recipes } from '../../../engine/recipes';
import { type MetricName, tunableMetrics, usualMetric } from '../../../engine/settings/metrics';
import { ruleOf, type SettingValue } from '../../../engine/settings/resolve';
import { parseValues, tunableSettings } from '../../../engine/settings/search';
import type { Axis, TuningPlan } from '../../../engine/settings/tuning';
import type { SettingName } from '../../../engine/settings/types';
import { settingValue, shapeOf } from './settingValues';
import type { AppState } from './store';

/** A setting with its values as they were typed. */
export interface AxisText {
  name: SettingName;
  text: string;
}

/** The search as the user set it up. What is left undefined follows the recipe and the task. */
export interface Form extends Pick<TuningPlan, 'search' | 'draws' | 'folds'> {
  axes: AxisText[] | undefined;
  metric: MetricName | undefined;
}

export const firstForm: Form = { axes: undefined, search: 'grid', draws: 20, folds: 5, metric: undefined };

export function axisText({ name, values }: Axis): AxisText {
  return { name, text: values.join(', ') };
}

export function taskOf({ run, problem }: AppState): Task {
  if (run && run.problem.target === problem?.target && run.problem.task === problem.task) return run.task;
  return problem?.task === 'classification' ? 'multiclass' : 'regression';
}

function otherValues(app: AppState, name: SettingName, now: SettingValue): SettingValue[] {
  const usual = recipes[app.recipe].usualAxes.find((axis) => axis.name === name);
  const allowed = ruleOf(app.recipe, name)?.allowed;
  if (usual || !allowed) return usual?.values ?? [];
  if (allowed.kind === 'boolean') return [false, true];
  if (allowed.kind === 'text') return ['all', 'sqrt'];
  if (allowed.kind === 'choice') {
    // The other regression losses take only some targets.
    const losses: string[] = lossesFor(shapeOf(app).classes).slice(0, 2);
    return allowed.choices.map(({ value }) => value).filter((value) => name !== 'loss' || losses.includes(value));
  }
  const around = now === 0 ? [allowed.kind === 'integer' ? 10 : 0.1] : [Number(now) / 2, Number(now) * 2];
  return around
    .map((value) => (allowed.kind === 'integer' ? Math.round(value) : Number(value.toPrecision(3))))
    .map((value) => Math.max(allowed.min, Math.min(allowed.max, value)))
    .filter((value) => !allowed.open || value !== allowed[allowed.open]);
}

/** Values worth trying. The one in use is among them, so that the best is never worse than it. */
export function suggestedAxis(app: AppState, name: SettingName): AxisText {
  const now = settingValue(app, name) as SettingValue;
  const values = [...new Set([...otherValues(app, name, now), now])];
  return axisText({ name, values: typeof now === 'number' ? values.sort((a, b) => Number(a) - Number(b)) : values });
}

/** The form's axes that the recipe has. */
export function axesOf({ axes }: Form, app: AppState): AxisText[] {
  const tunable = tunableSettings(app.recipe);
  const kept = axes?.filter(({ name }) => tunable.includes(name)) ?? [];
  return kept.length > 0 ? kept : recipes[app.recipe].usualAxes.map(({ name }) => suggestedAxis(app, name));
}

/** The plan that the form describes, and for each axis that cannot be read, why. */
export function readForm(form: Form, app: AppState): { plan: TuningPlan; mistakes: Map<SettingName, string> } {
  const mistakes = new Map<SettingName, string>();
  const axes = axesOf(form, app).map(({ name, text }): Axis => {
    try {
      const values = parseValues(app.recipe, name, text);
      if (values.length === 0) mistakes.set(name, 'Give at least one value. Separate several with commas.');
      return { name, values };
    } catch (error) {
      mistakes.set(name, (error as Error).message);
      return { name, values: [] };
    }
  });
  const task = taskOf(app);
  const metric = form.metric && tunableMetrics(task).includes(form.metric) ? form.metric : usualMetric(task);
  return { plan: { ...form, axes, metric }, mistakes };
}
