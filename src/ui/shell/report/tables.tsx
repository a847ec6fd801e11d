import type { ReactElement } from 'react';
import { settingNames } from '../../../engine/settings/resolve';
import { settingsTable } from '../../../engine/settings/table';
import { counted } from '../../../engine/wording';
import type { ColumnFacts, DataFacts } from '../../../workers/endpoints/report';
import type { RunSummary } from '../../../workers/summaries';
import { formatCount, formatNumber } from '../../shared/charts/format';

function Head({ names }: { names: string[] }): ReactElement {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th key={name} scope="col">
            {name}
          </th>
        ))}
      </tr>
    </thead>
  );
}

function roleOf({ problem }: RunSummary, name: string): string {
  if (name === problem.target) return 'target';
  if (name === problem.weight) return 'weight';
  if (!problem.features.includes(name)) return 'not used';
  return problem.categorical.includes(name) ? 'feature, as codes' : 'feature';
}

function contentOf({ mean, deviation = 0, levels }: ColumnFacts): string {
  if (levels !== undefined) return counted(levels, 'distinct value');
  return mean === undefined ? '' : `mean ${formatNumber(mean)}, standard deviation ${formatNumber(deviation)}`;
}

export function ColumnsTable({ run, facts }: { run: RunSummary; facts: DataFacts }): ReactElement {
  return (
    <table className="table">
      <Head names={['Column', 'Type', 'Role', 'Blanks', 'Holds']} />
      <tbody>
        {facts.columns.map((column) => (
          <tr key={column.name}>
            <th scope="row">{column.name}</th>
            <td>
              {[column.type, run.problem.formulas?.find(({ name }) => name === column.name)?.formula]
                .filter(Boolean)
                .join(' = ')}
            </td>
            <td>{roleOf(run, column.name)}</td>
            <td>{formatCount(column.blanks)}</td>
            <td>{contentOf(column)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SettingsTable({ run: { recipe, settings } }: { run: RunSummary }): ReactElement {
  return (
    <table className="table">
      <Head names={['Setting', 'Name', 'Value', 'Meaning']} />
      <tbody>
        {settingNames(recipe, settings.loss).map((name) => (
          <tr key={name}>
            <th scope="row">{settingsTable[name].label}</th>
            <td>
              <code>{name}</code>
            </td>
            <td>{String(settings[name] ?? 'not recorded')}</td>
            <td className="muted">{settingsTable[name].help}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function RowsTable({ facts: { columns, firstRows } }: { facts: DataFacts }): ReactElement {
  return (
    <table className="table report-rows">
      <Head names={columns.map(({ name }) => name)} />
      <tbody>
        {[...firstRows.entries()].map(([row, cells]) => (
          <tr key={row}>
            {columns.map(({ name }, column) => (
              <td key={name}>{cells[column]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
