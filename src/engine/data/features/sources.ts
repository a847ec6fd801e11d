import { Refusal } from '../../messages';
import { findColumn, numbersOf } from '../table/columns';
import type { SparseValues } from '../table/sparse';
import type { Table } from '../table/types';
import { usefulDateParts } from './dates';
import { isNumber, type Labels, labelsOf } from './labels';
import type { DatePart, Problem } from './types';

/** An input slot before anything is fitted. For a date part, `values` holds the whole times. Codes keep their order. */
export type Source =
  | { kind: 'number'; column: string; values: Float64Array | SparseValues }
  | { kind: 'date'; column: string; part: DatePart; values: Float64Array }
  | { kind: 'category'; column: string; labels: Labels; areCodes: boolean };

function checkFeatures({ features, target }: Problem): void {
  if (features.length === 0) {
    throw new Refusal(
      'noFeatures',
      `There is no feature to predict "${target}" from. Choose at least one other column as a feature.`,
    );
  }
  if (features.includes(target)) {
    throw new Refusal(
      'targetIsFeature',
      `"${target}" is the target, so it cannot be a feature too. Take it out of the features.`,
      {
        fixes: [{ label: `Leave out ${target}`, drop: [target] }],
      },
    );
  }
  const seen = new Set<string>();
  for (const name of features) {
    if (seen.has(name))
      throw new Refusal('featureRepeated', `The feature "${name}" is listed twice. List each feature once.`);
    seen.add(name);
  }
}

/** The input slots that a problem asks for, in order. A date column gives several. */
export function sourcesOf(table: Table, problem: Problem): Source[] {
  checkFeatures(problem);
  const categorical = new Set(problem.categorical.map((name) => findColumn(table, name).name));
  return problem.features.flatMap((name): Source | Source[] => {
    const found = findColumn(table, name);
    const column = found.name;
    if ('codes' in found || categorical.has(column)) {
      const labels = labelsOf(found);
      return { kind: 'category', column, labels, areCodes: categorical.has(column) && labels.levels.every(isNumber) };
    }
    if (found.type === 'number') return { kind: 'number', column, values: numbersOf(found) };
    const { values } = found;
    return usefulDateParts(found).map((part) => ({ kind: 'date', column, part, values }));
  });
}
