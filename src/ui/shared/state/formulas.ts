import { useMemo } from 'react';
import type { Formula } from '../../../engine/data/formulas/types';
import type { TableSummary } from '../../../workers/summaries';
import { endpoint } from './bridge';
import { useApp } from './store';
import { useQuery } from './useQuery';

export const formulaWorker = endpoint('formulas');

const none: Formula[] = [];

export function useFormulas(): Formula[] {
  return useApp((state) => state.problem?.formulas ?? none);
}

/** The open table with its formula columns. A new one counts as a number until the worker has looked. */
export function useTable(): TableSummary | undefined {
  const table = useApp((state) => state.table);
  const formulas = useFormulas();
  const { data: typed } = useQuery(formulaWorker.columns, formulas, { scope: 'table', enabled: formulas.length > 0 });
  return useMemo(() => {
    if (!table || formulas.length === 0) return table;
    const added = formulas.map(
      ({ name }) => typed?.find((one) => one.name === name) ?? { name, type: 'number' as const },
    );
    return { ...table, columns: [...table.columns, ...added] };
  }, [table, formulas, typed]);
}
