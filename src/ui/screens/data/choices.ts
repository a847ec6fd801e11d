import { create } from 'zustand';
import type { Direction, Problem } from '../../../engine/data/features/types';
import type { ColumnType, ReadOptions } from '../../../engine/data/table/types';
import { tunableSettings } from '../../../engine/settings/search';
import type { SettingOverrides } from '../../../engine/settings/types';
import { endpoint } from '../../shared/state/bridge';
import { reportFailure } from '../../shared/state/failures';
import { formulaWorker } from '../../shared/state/formulas';
import { openSource, startingSettings } from '../../shared/state/opening';
import { clearAlerts, columnNames, showAlert, showTab, type Tab, useApp } from '../../shared/state/store';
import { changeProblem, train } from '../../shared/state/training';

export const data = endpoint('data');
const files = endpoint('files');

export type Role = 'feature' | 'ignore' | 'target' | 'weight';

/** A target that was picked, while the worker is still working out what goes with it. */
export const usePicked = create<{ target?: string }>(() => ({}));

let queue: Promise<unknown> = Promise.resolve();

/** Some choices wait for the worker. All take effect in the order in which they were made, Train included. */
export function inTurn(step: (problem: Problem) => unknown): void {
  queue = queue
    .then(() => {
      const { problem } = useApp.getState();
      return problem && step(problem);
    })
    .catch((error) => reportFailure('training', error));
}

function withFeatures(problem: Problem, isFeature: (name: string) => boolean): Problem {
  const names = columnNames({ table: useApp.getState().table, problem });
  return {
    ...problem,
    features: names.filter((name) => name !== problem.target && name !== problem.weight && isFeature(name)),
  };
}

export function suggestionFor({ target, formulas }: Pick<Problem, 'target' | 'formulas'>): Promise<Problem> {
  return formulas?.length ? formulaWorker.problemFor({ target, formulas }) : files.problemFor(target);
}

/** Takes the suggested features, except where the user had overruled the suggestion for `before`. */
export function keepingChoices(suggested: Problem, before: Problem, suggestedBefore: Problem): Problem {
  const [usual, chosen, usualBefore] = [suggested, before, suggestedBefore].map(({ features }) => new Set(features));
  const { categorical, timeColumn, group, formulas, filter } = before;
  const names = new Set(columnNames({ table: useApp.getState().table, problem: before }));
  const weight = before.weight !== suggested.target && names.has(before.weight ?? '') ? before.weight : undefined;
  const { exposure, logTarget, monotone } = before;
  const kept = {
    ...(suggested.target === before.target && { exposure, logTarget, monotone }),
    formulas,
    filter,
    categorical: categorical.filter((name) => names.has(name)),
    weight,
    timeColumn: names.has(timeColumn ?? '') ? timeColumn : undefined,
    group: group !== suggested.target && names.has(group ?? '') ? group : undefined,
  };
  return withFeatures({ ...suggested, ...kept }, (name) =>
    (chosen.has(name) === usualBefore.has(name) ? usual : chosen).has(name),
  );
}

/** The settings that the last change of target put away. They return with their target. */
let putAway: { tableId: number | undefined; target: string; overrides: SettingOverrides } | undefined;

function describeSettings(overrides: SettingOverrides): string {
  return JSON.stringify(Object.entries(overrides).sort());
}

/**
 * Leaves a target that a model was trained for. Its column does not become a feature, since an outcome is seldom known
 * beforehand, and the settings that were chosen for it are reset. Those that hold out rows stay.
 */
function leaveTrainedTarget(old: string, problem: Problem): void {
  const { source, table, recipe, overrides } = useApp.getState();
  const tunable: string[] = tunableSettings(recipe);
  const heldOut = Object.fromEntries(Object.entries(overrides).filter(([name]) => !tunable.includes(name)));
  const fresh = { ...(source && startingSettings(source.origin, recipe)), ...heldOut };
  const isReset = describeSettings(fresh) !== describeSettings(overrides);
  changeProblem({ ...problem, features: problem.features.filter((name) => name !== old) });
  const suitable = useApp.getState().overrides;
  useApp.setState({ overrides: fresh });
  putAway = { tableId: table?.id, target: old, overrides };
  const text = `"${old}" was the target, so it is left out of the features. To learn from it, change its role.`;
  const keep = (): void => {
    useApp.setState({ overrides: suitable });
    showAlert('target', { level: 'info', text });
  };
  showAlert('target', {
    level: 'info',
    text: isReset ? `${text} The settings that were chosen for it have been reset.` : text,
    action: isReset ? { label: 'Keep those settings', run: keep } : undefined,
  });
}

function changeTarget(before: Problem, problem: Problem): void {
  const { run, table, preparing } = useApp.getState();
  const returning = putAway?.tableId === table?.id && putAway?.target === problem.target ? putAway : undefined;
  if (preparing || run?.problem.target === before.target) leaveTrainedTarget(before.target, problem);
  else changeProblem(problem);
  if (!returning || run?.problem.target !== problem.target) return;
  useApp.setState({ overrides: returning.overrides });
  clearAlerts('target');
}

export function chooseTarget(target: string): void {
  usePicked.setState({ target });
  inTurn(async (before) => {
    try {
      const { table } = useApp.getState();
      const [suggested, suggestedBefore] = await Promise.all([
        suggestionFor({ ...before, target }),
        suggestionFor(before),
      ]);
      if (useApp.getState().table !== table || target === before.target) return;
      const task = before.categorical.includes(target) ? 'classification' : suggested.task;
      changeTarget(before, { ...keepingChoices(suggested, before, suggestedBefore), task });
      clearAlerts('training');
    } finally {
      if (usePicked.getState().target === target) usePicked.setState({ target: undefined });
    }
  });
}

export function chooseTask(task: Problem['task']): void {
  inTurn((problem) => changeProblem({ ...problem, task }));
}

/** A column that stops being the weight is left out, until it is made a feature. */
export function chooseWeight(weight: string | undefined): void {
  inTurn((problem) =>
    changeProblem({ ...problem, weight, features: problem.features.filter((name) => name !== weight) }),
  );
}

/** A column that becomes the exposure joins the features, though no tree will ask about it. */
export function chooseExposure(exposure: string | undefined): void {
  inTurn((problem) => {
    const weight = problem.weight === exposure ? undefined : problem.weight;
    const isFeature = (name: string): boolean => name === exposure || problem.features.includes(name);
    changeProblem(withFeatures({ ...problem, weight, exposure }, isFeature));
  });
}

export function chooseLogTarget(logTarget: boolean): void {
  inTurn((problem) => changeProblem({ ...problem, logTarget }));
}

export function chooseDirection(column: string, direction: Direction | undefined): void {
  inTurn(({ monotone = [], ...problem }) => {
    const rules = new Map(monotone.map((rule) => [rule.column, rule]));
    if (direction) rules.set(column, { column, direction });
    else rules.delete(column);
    changeProblem({ ...problem, monotone: [...rules.values()] });
  });
}

export function chooseUse(names: string[], used: boolean): void {
  inTurn((problem) => {
    const [changed, features] = [new Set(names), new Set(problem.features)];
    const weight = names.length === 1 && names[0] === problem.weight ? undefined : problem.weight;
    changeProblem(withFeatures({ ...problem, weight }, (name) => (changed.has(name) ? used : features.has(name))));
  });
}

export function chooseRole(name: string, role: Role): void {
  if (role === 'target') chooseTarget(name);
  else if (role === 'weight') chooseWeight(name);
  else chooseUse([name], role === 'feature');
}

/** Reads the file again. The user's own choices stay where their columns do; the rest is suggested afresh. */
export function chooseReading(change: ReadOptions): void {
  inTurn(async (before) => {
    const { source, overrides } = useApp.getState();
    if (!source) return;
    const suggestedBefore = await suggestionFor(before);
    const options = { ...source.options, ...change };
    const { target, formulas, filter } = before;
    if (!(await openSource({ ...source, options }, { problem: { target, formulas, filter }, overrides }))) return;
    const opened = useApp.getState().problem;
    const suggested = opened && formulas ? await suggestionFor({ ...opened, formulas }) : opened;
    // Formulas outlast the columns that they name, so that a wrong delimiter loses none.
    if (suggested && suggested.target !== target) changeProblem({ ...suggested, formulas, filter });
    if (suggested?.target !== target) return;
    const task = suggested.task === suggestedBefore.task ? before.task : suggested.task;
    changeProblem({ ...keepingChoices(suggested, before, suggestedBefore), task });
  });
}

/** Numbers become a category without another reading, and keep their ascending order. */
export function chooseType(column: { name: string; type: ColumnType }, type: ColumnType): void {
  const { name } = column;
  const coded = column.type === 'number' && type === 'category';
  inTurn((problem) => {
    const categorical = [...problem.categorical.filter((other) => other !== name), ...(coded ? [name] : [])];
    changeProblem({
      ...problem,
      categorical,
      task: coded && name === problem.target ? 'classification' : problem.task,
    });
  });
  if (coded || type === column.type) return;
  const others = useApp.getState().source?.options.columnTypes?.filter(([other]) => other !== name) ?? [];
  chooseReading({ columnTypes: [...others, [name, type]] });
}

export function trainAndShow(tab: Tab): void {
  inTurn(() => {
    void train();
    showTab(tab);
  });
}
