import type { Problem } from '../../../engine/data/features/types';

/** Drops the exposure, log target and monotone rules that the problem's other choices have left without a place. */
export function withoutStrayRules({
  exposure,
  logTarget,
  monotone = [],
  formulas,
  filter,
  ...problem
}: Problem): Problem {
  const fits = (name: string): boolean => problem.features.includes(name) && !problem.categorical.includes(name);
  const isNumber = problem.task === 'regression';
  const kept = isNumber && exposure !== undefined && fits(exposure) ? exposure : undefined;
  const rules = monotone.filter(({ column }) => fits(column) && column !== kept);
  return {
    ...problem,
    ...(formulas?.length && { formulas }),
    ...(filter && { filter }),
    ...(kept !== undefined && { exposure: kept }),
    ...(isNumber && logTarget && { logTarget }),
    ...(rules.length > 0 && { monotone: rules }),
  };
}
