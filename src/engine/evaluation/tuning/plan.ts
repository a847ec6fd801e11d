import { Refusal } from '../../messages';
import type { Task } from '../../model/types';
import { type Random, seededRandom } from '../../random';
import { tunableMetrics } from '../../settings/metrics';
import { checkSetting, ruleOf } from '../../settings/resolve';
import { MAX_FOLDS, MAX_TRIALS, trialCount, tunableSettings } from '../../settings/search';
import type { Axis, TuningPlan } from '../../settings/tuning';
import type { RecipeName, SettingOverrides } from '../../settings/types';

const SEARCH_STREAM = 7002;
/** A narrow range of whole numbers may hold fewer points than were asked for, so drawing must give up. */
const TRIES_PER_DRAW = 20;

function checkAxes(recipe: RecipeName, axes: Axis[]): void {
  if (axes.length === 0)
    throw new Refusal('badSearch', 'There is nothing to search. Add a setting and the values to try.');
  for (const [index, { name, values }] of axes.entries()) {
    if (values.length === 0) throw new Refusal('badSearch', `${name} has no values to try. Give it at least one.`);
    for (const value of values) checkSetting(recipe, name, value);
    if (!tunableSettings(recipe).includes(name)) {
      throw new Refusal(
        'badSearch',
        `${name} chooses the held-out rows, so it cannot be searched. Give it one fixed value.`,
      );
    }
    if (axes.findIndex((axis) => axis.name === name) < index) {
      throw new Refusal('badSearch', `${name} is listed twice. Put all its values in one list.`);
    }
  }
}

export function checkPlan(plan: TuningPlan, recipe: RecipeName, task: Task): void {
  checkAxes(recipe, plan.axes);
  if (!Number.isInteger(plan.folds) || plan.folds < 1 || plan.folds > MAX_FOLDS) {
    throw new Refusal('badSearch', `There cannot be ${plan.folds} folds. Use 2 to ${MAX_FOLDS}, or 1 for one split.`);
  }
  const count = trialCount(plan);
  if (!Number.isInteger(count) || count < 1 || count > MAX_TRIALS) {
    throw new Refusal(
      'badSearch',
      `A search can try from 1 to ${MAX_TRIALS} combinations, not ${count}. Change the values or draws.`,
    );
  }
  const metrics = tunableMetrics(task);
  if (!metrics.includes(plan.metric)) {
    throw new Refusal(
      'badSearch',
      `This target cannot be tuned on "${plan.metric}". Use one of ${metrics.join(', ')}.`,
    );
  }
}

/** Numbers are drawn on the scale of the setting's slider, and rounded to three digits. */
function draw(recipe: RecipeName, { name, values }: Axis, random: Random): Axis['values'][number] {
  const allowed = ruleOf(recipe, name)?.allowed;
  if (allowed?.kind !== 'number' && allowed?.kind !== 'integer') return values[Math.floor(random() * values.length)];
  const low = Math.min(...(values as number[]));
  const high = Math.max(...(values as number[]));
  const whole = allowed.kind === 'integer';
  const end = whole ? high + 1 : high;
  const value = allowed.slider?.log && low > 0 ? low * (end / low) ** random() : low + (end - low) * random();
  return Math.min(high, Math.max(low, whole ? Math.floor(value) : Number(value.toPrecision(3))));
}

/** The distinct points of a search, in order. */
export function candidatesOf(plan: TuningPlan, recipe: RecipeName, seed: number): SettingOverrides[] {
  if (plan.search === 'grid') {
    return plan.axes.reduce<SettingOverrides[]>(
      (points, { name, values }) =>
        points.flatMap((point) => [...new Set(values)].map((value) => ({ ...point, [name]: value }))),
      [{}],
    );
  }
  const random = seededRandom(seed, SEARCH_STREAM);
  const points = new Map<string, SettingOverrides>();
  for (let tries = 0; points.size < plan.draws && tries < plan.draws * TRIES_PER_DRAW; tries++) {
    const point = Object.fromEntries(plan.axes.map((axis) => [axis.name, draw(recipe, axis, random)]));
    points.set(JSON.stringify(point), point);
  }
  return [...points.values()];
}
