import { max } from 'd3-array';
import type { ReactElement } from 'react';
import type { Feature } from '../../../engine/data/features/types';
import type { Measure } from './measures';

interface Column {
  measure: Measure;
  longest: number;
  /** Of the longest figure, so that all the column's bars start in line. */
  textLength: number;
}

function spreadText({ spread, format }: Measure, feature: number): string {
  return spread ? ` ±${format(spread[feature]).replace('+', '')}` : '';
}

function columnOf(measure: Measure, listed: number[]): Column {
  const { values, spread, format } = measure;
  if (!values) return { measure, longest: 0, textLength: 0 };
  return {
    measure,
    longest: max(values, (value, feature) => value + (spread?.[feature] ?? 0)) ?? 0,
    textLength: max(listed, (feature) => (format(values[feature]) + spreadText(measure, feature)).length) ?? 0,
  };
}

function MeasureCell({ measure, longest, textLength, feature }: Column & { feature: number }): ReactElement {
  const value = measure.values?.[feature];
  if (value === undefined) return <td className="muted">–</td>;
  const spread = measure.spread?.[feature];
  const along = (amount: number): number => (longest > 0 ? (100 * Math.max(0, amount)) / longest : 0);
  return (
    <td data-measure={measure.name} data-value={value}>
      <div className="importance-cell">
        <svg height={12} aria-hidden="true">
          <rect className="bar" height="100%" rx={2} width={`${along(value)}%`} />
          {spread !== undefined && (
            <line
              className="whisker"
              y1="50%"
              y2="50%"
              x1={`${along(value - spread)}%`}
              x2={`${along(value + spread)}%`}
            />
          )}
        </svg>
        <span style={{ flexBasis: `${textLength + 1}ch` }}>
          {measure.format(value)}
          <span className="muted">{spreadText(measure, feature)}</span>
        </span>
      </div>
    </td>
  );
}

interface ImportanceTableProps {
  features: Feature[];
  measures: Measure[];
  /** The features to list, in order. */
  listed: number[];
  sortedBy: Measure['name'];
  /** Makes headings and names into buttons. */
  actions?: { chosen: number; onSort: (name: Measure['name']) => void; onChoose: (feature: number) => void };
}

/** The measures side by side, each scaled to its own largest value. */
export function ImportanceTable({ features, measures, listed, sortedBy, actions }: ImportanceTableProps): ReactElement {
  const columns = measures.map((measure) => columnOf(measure, listed));
  return (
    <table className="table importance-table">
      <thead>
        <tr>
          <th scope="col">
            <span>Feature</span>
          </th>
          {measures.map(({ name, unit, values }) => (
            <th key={name} scope="col" data-measure={name} aria-sort={name === sortedBy ? 'descending' : undefined}>
              {actions && values ? (
                <button type="button" onClick={() => actions.onSort(name)}>
                  {name}
                  {name === sortedBy && <span aria-hidden="true"> ↓</span>}
                </button>
              ) : (
                <span>{name}</span>
              )}
              <small>{unit}</small>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {listed.map((feature) => {
          const { name } = features[feature];
          return (
            <tr key={feature} data-feature={name}>
              <th scope="row">
                {actions ? (
                  <button
                    type="button"
                    aria-pressed={feature === actions.chosen}
                    onClick={() => actions.onChoose(feature)}
                  >
                    {name}
                  </button>
                ) : (
                  name
                )}
              </th>
              {columns.map((column) => (
                <MeasureCell key={column.measure.name} {...column} feature={feature} />
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
