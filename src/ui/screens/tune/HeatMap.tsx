import { max } from 'd3-array';
import type { ReactElement } from 'react';
import { metricsTable } from '../../../engine/settings/metrics';
import { settingsTable } from '../../../engine/settings/table';
import type { Tuning } from '../../../engine/settings/tuning';
import type { SettingName } from '../../../engine/settings/types';
import type { Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import { bandsOf, type Cell, cellsOf } from './heatCells';
import { describePoint, formatScore, formatSpread } from './wording';

const CELL = { width: 62, height: 36 };
const TOP = 18;
const BOTTOM = 34;
/** More bands than this would leave most cells of a random search empty. */
const RANDOM_BANDS = 4;

interface HeatMapProps extends Size {
  tuning: Tuning;
  /** The settings on the two axes; left out, the search's first two. */
  across?: SettingName;
  down?: SettingName;
}

/** Shades follow rank, so that one wild combination does not flatten the rest. */
export function HeatMap({ tuning, width, height, ...chosen }: HeatMapProps): ReactElement {
  const { axes, metric, search } = tuning.plan;
  const across = chosen.across ?? axes[0].name;
  const down = chosen.down ?? axes.find(({ name }) => name !== across)?.name;
  const limit = (room: number): number => Math.min(Math.floor(room), search === 'random' ? RANDOM_BANDS : room);
  const rows = bandsOf(tuning, down, limit((height - TOP - BOTTOM) / CELL.height));
  const left = down ? Math.min(width / 4, max(rows, ({ label }) => textWidth(label)) ?? 0) + 10 : 0;
  const columns = bandsOf(tuning, across, limit((width - left) / CELL.width));
  const cells = cellsOf(tuning, { name: across, bands: columns }, { name: down, bands: rows });
  const finished = cells.filter(({ trial }) => trial.mean !== null);
  const cellWidth = (width - left) / columns.length;
  const cellHeight = (height - TOP - BOTTOM) / rows.length;
  const describe = ({ trial }: Cell): string =>
    `${describePoint(tuning, trial)}: ${trial.failure ?? (trial.mean === null ? 'not scored' : `${formatScore(metric, trial.mean)} ${formatSpread(metric, trial.spread)}`)}`;
  const shade = ({ trial }: Cell): number =>
    0.9 - (0.85 * finished.findIndex((other) => other.trial.mean === trial.mean)) / Math.max(1, finished.length - 1);
  const summary =
    finished.length > 0
      ? `Best is ${describe(finished[0])}. Worst is ${describe(finished[finished.length - 1])}.`
      : 'Nothing is scored yet.';
  return (
    <svg width={width} height={height} role="img" aria-label={`${metricsTable[metric].label} by setting. ${summary}`}>
      <g className="axis">
        {down && <text y={10}>{`↑ ${settingsTable[down].label}`}</text>}
        {rows.map(({ label }, row) => (
          <text key={label} x={left - 6} y={height - BOTTOM - (row + 0.5) * cellHeight} dy="0.32em" textAnchor="end">
            {fitText(label, left - 6)}
          </text>
        ))}
        {columns.map(({ label }, column) => (
          <text key={label} x={left + (column + 0.5) * cellWidth} y={height - BOTTOM + 14} textAnchor="middle">
            {fitText(label, cellWidth - 2)}
          </text>
        ))}
        <text x={width} y={height - 4} textAnchor="end">{`${settingsTable[across].label} →`}</text>
      </g>
      {cells.map((cell) => {
        const { column, row, trial } = cell;
        const isBest = cell === finished[0];
        const spread = formatSpread(metric, trial.spread);
        return (
          <g
            key={`${column} ${row}`}
            transform={`translate(${left + (column + 0.5) * cellWidth},${height - BOTTOM - (row + 0.5) * cellHeight})`}
            textAnchor="middle"
            data-value={trial.mean ?? undefined}
          >
            <title>{describe(cell)}</title>
            <rect
              x={1.5 - cellWidth / 2}
              y={1.5 - cellHeight / 2}
              width={cellWidth - 3}
              height={cellHeight - 3}
              rx={4}
              fill="var(--accent-soft)"
              fillOpacity={trial.mean === null ? 0 : shade(cell)}
              stroke={isBest ? 'var(--text)' : 'var(--line)'}
              strokeWidth={isBest ? 2 : 1}
            />
            {trial.mean === null ? (
              <text className="chart-note" dy="0.32em">
                {trial.failure ? 'refused' : '…'}
              </text>
            ) : (
              <text y={spread ? -2 : 4} fontSize={12} fontWeight={600}>
                {formatScore(metric, trial.mean)}
              </text>
            )}
            {spread && (
              <text y={11} fontSize={10}>
                {spread}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
