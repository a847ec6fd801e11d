import { ascending } from 'd3-array';
import type { ReactElement } from 'react';
import { metricsTable } from '../../../engine/settings/metrics';
import { rankedTrials } from '../../../engine/settings/search';
import { settingsTable } from '../../../engine/settings/table';
import type { Trial, Tuning } from '../../../engine/settings/tuning';
import type { SettingName } from '../../../engine/settings/types';
import { formatCount } from '../../shared/charts/format';
import { formatScore, formatSpread } from './wording';

type SortKey = SettingName | 'rank' | 'mean' | 'spread';

export interface Sorting {
  key: SortKey;
  descending: boolean;
}

export const bestFirst: Sorting = { key: 'rank', descending: false };

const SHOWN_TRIALS = 200;

interface ResultsTableProps {
  tuning: Tuning;
  sorting?: Sorting;
  /** Makes the headers buttons. */
  onSort?: (sorting: Sorting) => void;
}

function progressOf({ scores, failure }: Trial): string {
  const done = scores.filter((score) => score !== null).length;
  if (failure) return 'refused';
  return done > 0 ? `${done} of ${scores.length} folds` : 'not scored';
}

export function ResultsTable({ tuning, sorting = bestFirst, onSort }: ResultsTableProps): ReactElement {
  const { axes, metric, folds } = tuning.plan;
  const ranked = rankedTrials(tuning).map((trial, index) => ({ ...trial, rank: index + 1 }));
  const { key, descending } = sorting;
  const cellOf = (trial: (typeof ranked)[number]): number | string | boolean | null | undefined =>
    key === 'rank' || key === 'mean' || key === 'spread' ? trial[key] : trial.settings[key];
  const sortable = ranked.filter((trial) => cellOf(trial) !== null);
  sortable.sort((first, second) => (descending ? -1 : 1) * ascending(cellOf(first) ?? 0, cellOf(second) ?? 0));
  const trials = [...sortable, ...ranked.filter((trial) => cellOf(trial) === null)];
  const columns: [SortKey, string][] = [
    ['rank', 'Rank'],
    ...axes.map(({ name }): [SortKey, string] => [name, settingsTable[name].label]),
    ['mean', metricsTable[metric].label],
  ];
  if (folds > 1) columns.push(['spread', 'Spread']);
  return (
    <table className="table tuning-table">
      {trials.length > SHOWN_TRIALS && (
        <caption className="muted">
          The first {SHOWN_TRIALS} of {formatCount(trials.length)} combinations.
        </caption>
      )}
      <thead>
        <tr>
          {columns.map(([own, label]) => (
            <th
              key={own}
              scope="col"
              className="number"
              aria-sort={own !== key ? undefined : descending ? 'descending' : 'ascending'}
            >
              {onSort ? (
                <button
                  type="button"
                  className="quiet"
                  onClick={() => onSort({ key: own, descending: own === key && !descending })}
                >
                  {label}
                  {own === key && <span aria-hidden>{descending ? '\u00a0↓' : '\u00a0↑'}</span>}
                </button>
              ) : (
                label
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {trials.slice(0, SHOWN_TRIALS).map((trial) => (
          <tr
            key={JSON.stringify(trial.settings)}
            className={trial.rank === 1 && trial.mean !== null ? 'best' : undefined}
          >
            <td className="number">{trial.mean === null ? '' : trial.rank}</td>
            {axes.map(({ name }) => (
              <td key={name} className="number">
                {String(trial.settings[name])}
              </td>
            ))}
            <td className="number" data-value={trial.mean ?? undefined}>
              {trial.mean === null ? (
                <span className="muted">{progressOf(trial)}</span>
              ) : (
                formatScore(metric, trial.mean)
              )}
            </td>
            {folds > 1 && <td className="number muted">{formatSpread(metric, trial.spread)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
