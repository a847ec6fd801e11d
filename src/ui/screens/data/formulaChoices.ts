import type { Problem } from '../../../engine/data/features/types';
import type { Formula } from '../../../engine/data/formulas/types';
import { formulaWorker } from '../../shared/state/formulas';
import { withoutStrayRules } from '../../shared/state/rules';
import { clearAlerts, useApp } from '../../shared/state/store';
import { changeProblem } from '../../shared/state/training';
import { inTurn, keepingChoices, suggestionFor } from './choices';

/** Columns that the change makes usable, or ties to the target, take their suggested role. The user's own choices stay. */
async function changeFormulas(before: Problem, formulas: Formula[]): Promise<void> {
  const { table } = useApp.getState();
  const after = { ...before, formulas };
  const [suggested, suggestedBefore] = await Promise.all([suggestionFor(after), suggestionFor(before)]);
  if (useApp.getState().table !== table) return;
  const task = suggested.task === suggestedBefore.task ? before.task : suggested.task;
  changeProblem({ ...keepingChoices(suggested, after, suggestedBefore), task });
}

/** The problem with a formula column under another name, in each of its roles. */
function renamed(problem: Problem, from: string, to: string): Problem {
  const swap = <Name extends string | undefined>(name: Name): Name | string => (name === from ? to : name);
  const { target, features, categorical, weight, exposure, timeColumn, group, monotone, formulas } = problem;
  return {
    ...problem,
    ...{ target: swap(target), features: features.map(swap), categorical: categorical.map(swap) },
    ...{ weight: swap(weight), exposure: swap(exposure), timeColumn: swap(timeColumn), group: swap(group) },
    monotone: monotone?.map((rule) => ({ ...rule, column: swap(rule.column) })),
    formulas: formulas?.map((one) => ({ ...one, name: swap(one.name) })),
  };
}

async function isFree(name: string, others: Formula[]): Promise<boolean> {
  return (await formulaWorker.checkName({ name, others: others.map((one) => one.name) })) === null;
}

export function addFormula(): void {
  inTurn(async (problem) => {
    const { formulas = [] } = problem;
    let number = formulas.length + 1;
    while (!(await isFree(`formula_${number}`, formulas))) number++;
    await changeFormulas(problem, [...formulas, { name: `formula_${number}`, formula: '' }]);
  });
}

// A formula is known by its place, since a change of its name may still be waiting its turn.

/** A name that is taken changes nothing. Its field says why. */
export function nameFormula(at: number, name: string): void {
  inTurn(async (problem) => {
    const { table } = useApp.getState();
    const { formulas = [] } = problem;
    if (!formulas[at] || !(await isFree(name, formulas.toSpliced(at, 1))) || useApp.getState().table !== table) return;
    const { formulas: written, filter } = await formulaWorker.renamed({
      formulas,
      filter: problem.filter,
      from: formulas[at].name,
      to: name,
    });
    if (useApp.getState().table === table)
      useApp.setState({
        problem: withoutStrayRules(renamed({ ...problem, formulas: written, filter }, formulas[at].name, name)),
      });
  });
}

export function chooseFormula(at: number, formula: string): void {
  inTurn((problem) => {
    const { formulas = [] } = problem;
    clearAlerts('training');
    return formulas[at] && changeFormulas(problem, formulas.with(at, { ...formulas[at], formula }));
  });
}

export function removeFormula(at: number): void {
  inTurn((problem) => {
    const { formulas = [], target } = problem;
    clearAlerts('training');
    return formulas[at]?.name !== target && changeFormulas(problem, formulas.toSpliced(at, 1));
  });
}

export function chooseFilter(filter: string): void {
  inTurn((problem) => {
    clearAlerts('training');
    changeProblem({ ...problem, filter });
  });
}
