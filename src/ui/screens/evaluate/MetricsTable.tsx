import type { ReactElement } from 'react';
import { type MetricRow, metricsFor, metricsTable } from '../../../engine/settings/metrics';
import { counted } from '../../../engine/wording';
import { formatMetric, partLabels } from '../../shared/wording/evaluation';
import type { PartProps } from './Headlines';

/** Metrics of the given groups for every part side by side, and the baseline on the rows of `part`. */
export function MetricsTable({ evaluation, part, groups }: PartProps & { groups: MetricRow['group'][] }): ReactElement {
  return (
    <table className="table metrics-table">
      <thead>
        <tr>
          <th scope="col">Metric</th>
          {evaluation.parts.map(({ name, rows }) => (
            <th key={name} scope="col" className="number">
              {partLabels[name]}
              <small>{counted(rows, 'row')}</small>
            </th>
          ))}
          <th scope="col" className="number">
            Baseline
            <small>on {partLabels[part.name].toLowerCase()}</small>
          </th>
          <th scope="col">Definition</th>
        </tr>
      </thead>
      <tbody>
        {metricsFor(evaluation.task)
          .filter((metric) => groups.includes(metricsTable[metric].group))
          .map((metric) => (
            <tr key={metric} data-metric={metric}>
              <th scope="row">{metricsTable[metric].label}</th>
              {evaluation.parts.map(({ name, metrics }) => (
                <td
                  key={name}
                  className={name === part.name ? 'number shown' : 'number'}
                  data-part={name}
                  data-value={String(metrics[metric])}
                >
                  {formatMetric(metric, metrics[metric])}
                </td>
              ))}
              <td className="number muted" data-part="baseline" data-value={String(part.baseline[metric])}>
                {formatMetric(metric, part.baseline[metric])}
              </td>
              <td className="metric-help">{metricsTable[metric].help}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
