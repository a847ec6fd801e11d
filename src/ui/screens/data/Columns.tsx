import { type ReactElement, useId, useState } from 'react';
import type { Problem } from '../../../engine/data/features/types';
import type { ColumnType } from '../../../engine/data/table/types';
import { counted } from '../../../engine/wording';
import type { ColumnFacts } from '../../../workers/endpoints/data';
import type { TableSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatPercent } from '../../shared/charts/format';
import { useQuery } from '../../shared/state/useQuery';
import { chooseRole, chooseType, chooseUse, data, type Role } from './choices';
import { Spread } from './Spread';

const PAGE = 40;
const types: ColumnType[] = ['number', 'category', 'date', 'duration', 'text'];
const roleLabels: Record<Role, string> = {
  feature: 'feature',
  ignore: 'set aside',
  target: 'target',
  weight: 'row weight',
};

function roleOf(name: string, { target, weight, features }: Problem): Role {
  if (name === target || name === weight) return name === target ? 'target' : 'weight';
  return features.includes(name) ? 'feature' : 'ignore';
}

interface RowProps {
  column: TableSummary['columns'][number];
  facts: ColumnFacts | undefined;
  problem: Problem;
  rowCount: number;
}

function ColumnRow({ column, facts, problem, rowCount }: RowProps): ReactElement {
  const id = useId();
  const { name } = column;
  const role = roleOf(name, problem);
  const formula = problem.formulas?.find((one) => one.name === name)?.formula;
  // A formula decides its own type, but its numbers may be codes.
  const offered = types.filter(
    (type) => formula === undefined || type === column.type || (type === 'category' && column.type === 'number'),
  );
  const roles: Role[] =
    role === 'target'
      ? [role]
      : ['feature', 'ignore', 'target', ...(column.type === 'number' ? (['weight'] as const) : [])];
  return (
    <tr className={`data-${role}`}>
      <th scope="row">
        <span id={id}>{name}</span>
        {formula && <small>= {formula}</small>}
        {name === problem.exposure && <small>The exposure: it multiplies the prediction.</small>}
        {facts?.reason && role === 'ignore' && <small>Set aside, as {facts.reason}</small>}
      </th>
      <td>
        <select
          aria-label="Type"
          aria-describedby={id}
          value={problem.categorical.includes(name) ? 'category' : column.type}
          onChange={({ target }) => chooseType(column, target.value as ColumnType)}
        >
          {offered.map((type) => (
            <option key={type}>{type}</option>
          ))}
        </select>
      </td>
      <td>
        <select
          aria-label="Role"
          aria-describedby={id}
          value={role}
          onChange={({ target }) => chooseRole(name, target.value as Role)}
        >
          {roles.map((value) => (
            <option key={value} value={value}>
              {roleLabels[value]}
            </option>
          ))}
        </select>
      </td>
      <td className="number data-missing" title={facts && counted(facts.missing, 'row')}>
        {facts && (facts.missing > 0 ? formatPercent(facts.missing / rowCount) : <span className="muted">0%</span>)}
      </td>
      <td>{facts?.distribution && <Spread distribution={facts.distribution} filled={rowCount - facts.missing} />}</td>
    </tr>
  );
}

export function Columns({ table, problem }: { table: TableSummary; problem: Problem }): ReactElement {
  const [search, setSearch] = useState('');
  const [page, setPage] = useState(0);
  const found = table.columns.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  const first = page * PAGE < found.length ? page * PAGE : 0;
  const shown = found.slice(first, first + PAGE);
  const namesOf = (columns: typeof found): string[] => columns.map(({ name }) => name);
  const { data: facts, error } = useQuery(
    data.columnFacts,
    { names: namesOf(shown), target: problem.target, formulas: problem.formulas },
    { scope: 'table' },
  );
  const aside = table.columns.length - problem.features.length - 1 - Number(problem.weight !== undefined);
  const scope = search.trim() ? 'these' : 'all';
  return (
    <Card
      panel="columns"
      title="Columns"
      sentence={`${counted(table.columns.length, 'column')}: ${formatCount(problem.features.length)} used as features, ${formatCount(aside)} set aside. Check each type and role.`}
      picture={false}
      error={error}
      className="data-columns"
    >
      {table.columns.length > 8 && (
        <div className="row">
          <input
            type="search"
            aria-label="Find a column"
            placeholder="Find a column"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <button type="button" onClick={() => chooseUse(namesOf(found), true)}>
            Use {scope}
          </button>
          <button type="button" onClick={() => chooseUse(namesOf(found), false)}>
            Set {scope} aside
          </button>
          {found.length > PAGE && (
            <span className="row data-pager">
              <button
                type="button"
                aria-label="Earlier columns"
                disabled={first === 0}
                onClick={() => setPage(first / PAGE - 1)}
              >
                ‹
              </button>
              {formatCount(first + 1)} to {formatCount(first + shown.length)} of {formatCount(found.length)}
              <button
                type="button"
                aria-label="Later columns"
                disabled={first + PAGE >= found.length}
                onClick={() => setPage(first / PAGE + 1)}
              >
                ›
              </button>
            </span>
          )}
        </div>
      )}
      <div className="data-column-list" key={first}>
        <table className="table">
          <thead>
            <tr>
              <th scope="col">Name</th>
              <th scope="col">Type</th>
              <th scope="col">Role</th>
              <th scope="col" className="number">
                Missing
              </th>
              <th scope="col">Values</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((column) => (
              <ColumnRow
                key={column.name}
                column={column}
                facts={facts?.find(({ name }) => name === column.name)}
                problem={problem}
                rowCount={table.rowCount}
              />
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <p className="empty">No column has that in its name.</p>}
      </div>
    </Card>
  );
}
