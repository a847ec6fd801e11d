import type { ReactElement } from 'react';
import { counted } from '../../../engine/wording';
import type { TrialResult } from '../../../workers/endpoints/formulas';
import { formatCount } from '../../shared/charts/format';
import { useApp } from '../../shared/state/store';

type Worked = Extract<TrialResult, { count: number }>;

function Examples({ result: { header, rows }, caption }: { result: Worked; caption: string }): ReactElement {
  return (
    <table className="table formula-examples" aria-label={caption}>
      <thead>
        <tr>
          <th scope="col">{caption}</th>
          {header.map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ row, cells }) => (
          <tr key={row}>
            <th scope="row">{formatCount(row + 1)}</th>
            {cells.map((cell, at) => (
              <td key={header[at]}>{cell || <i className="muted">blank</i>}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function countText(count: number, rowCount: number, isFilter: boolean): string {
  const share = count === rowCount ? 'all' : `${formatCount(count)} of`;
  return isFilter
    ? `Keeps ${share} ${counted(rowCount, 'row')} for training and validation. Every row is still predicted.`
    : `Has a value in ${share} ${counted(rowCount, 'row')}.`;
}

interface FormulaTrialProps {
  result: TrialResult;
  isFilter: boolean;
  /** Whether to show the count and some rows, besides what is wrong. */
  detailed: boolean;
}

/** What a formula gives on the open table, or the place of its fault. */
export function FormulaTrial({ result, isFilter, detailed }: FormulaTrialProps): ReactElement {
  const rowCount = useApp((state) => state.table?.rowCount ?? 0);
  const { formula } = result;
  if (result.fault) {
    const { from, to, text } = result.fault;
    return (
      <div className="notice error">
        <code>
          {formula.slice(0, from)}
          <mark>{formula.slice(from, to) || ' '}</mark>
          {formula.slice(to)}
        </code>
        <p>
          At character {from + 1}: {text}
        </p>
      </div>
    );
  }
  return (
    <>
      {(detailed || isFilter) && <p>{countText(result.count, rowCount, isFilter)}</p>}
      {result.notices.map(({ level, text }) => (
        <p key={text} className={level === 'warning' ? 'notice warning' : 'muted'}>
          {text}
        </p>
      ))}
      {detailed && result.rows.length > 0 && <Examples result={result} caption={isFilter ? 'Left out' : 'Row'} />}
    </>
  );
}
