import { sum } from 'd3-array';
import type { ReactElement } from 'react';
import type { ClassDetail, Evaluation } from '../../../engine/evaluation/types';
import { formatCount, formatNumber, formatPercent } from '../../shared/charts/format';
import { formatMetric } from '../../shared/wording/evaluation';
import type { PartProps } from './Headlines';

interface ClassProps {
  evaluation: Evaluation;
  detail: ClassDetail;
}

/** Past this many classes, cells hold only their counts. */
const ROOMY_CLASSES = 4;
/** The strongest shade that text keeps its contrast on. */
const DEEPEST_SHADE = 60;

function formatRows(count: number): string {
  return Number.isInteger(count) ? formatCount(count) : formatNumber(count);
}

/** Rows are actual classes. Shades and percentages are shares of a row, which is what a rate is. */
export function ConfusionMatrix({ evaluation: { classes, task, positiveClass }, detail }: ClassProps): ReactElement {
  const roomy = classes.length <= ROOMY_CLASSES;
  const cellName = (actual: number, predicted: number): string =>
    `${actual === predicted ? 'true' : 'false'} ${predicted === positiveClass ? 'positive' : 'negative'}`;
  return (
    <table
      className={roomy ? 'confusion roomy' : 'confusion'}
      style={roomy ? undefined : { minWidth: `${9 + 4 * classes.length}em` }}
    >
      <thead>
        <tr>
          <td className="muted">actual ↓ predicted →</td>
          {classes.map((label) => (
            <th key={label} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {classes.map((label, actual) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            {classes.map((called, predicted) => {
              const count = detail.confusion[actual][predicted];
              const rate = count / sum(detail.confusion[actual]);
              const shade = actual === predicted ? 'accent-soft' : 'faint';
              const strength = count > 0 ? 12 + (DEEPEST_SHADE - 12) * rate : 0;
              return (
                <td
                  key={called}
                  data-value={count}
                  style={{ background: `color-mix(in srgb, var(--${shade}) ${strength}%, var(--card))` }}
                >
                  {roomy || count > 0 ? <strong>{formatRows(count)}</strong> : <span className="muted">0</span>}
                  {roomy && (
                    <small>
                      {task === 'binary' && `${cellName(actual, predicted)} rate `}
                      {formatPercent(rate, true)}
                    </small>
                  )}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ClassTable({ evaluation: { classes }, detail }: ClassProps): ReactElement {
  return (
    <table className="table">
      <thead>
        <tr>
          <th scope="col">Class</th>
          {['Rows', 'Precision', 'Recall', 'F1', 'False alarms'].map((title) => (
            <th key={title} scope="col" className="number">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {detail.perClass.map((own, label) => (
          <tr key={classes[label]}>
            <th scope="row" className="class-name">
              {classes[label]}
            </th>
            <td className="number">{formatRows(own.support)}</td>
            {(['precision', 'recall', 'f1', 'falsePositiveRate'] as const).map((name) => (
              <td key={name} className="number">
                {formatMetric(name, own[name])}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** `onPick` makes each row's number a button. */
export function WorstRows({
  evaluation: { task, classes },
  part,
  onPick,
}: PartProps & { onPick?: (row: number) => void }): ReactElement {
  if (part.worst.length === 0) return <p className="empty">Every row is predicted correctly.</p>;
  const isNumber = task === 'regression';
  const align = isNumber ? 'number' : 'class-name';
  const text = (value: number): string => (isNumber ? formatNumber(value) : classes[value]);
  return (
    <table className="table worst-rows">
      <thead>
        <tr>
          <th scope="col">Row</th>
          <th scope="col" className={align}>
            Actual
          </th>
          <th scope="col" className={align}>
            Predicted
          </th>
          <th scope="col" className="number">
            {isNumber ? 'Miss' : 'Chance given to actual'}
          </th>
        </tr>
      </thead>
      <tbody>
        {part.worst.map(({ row, actual, predicted, probability }) => (
          <tr key={row}>
            <th scope="row">
              {onPick ? (
                <button
                  type="button"
                  aria-label={`Follow row ${formatCount(row + 1)} on Boost`}
                  onClick={() => onPick(row)}
                >
                  {formatCount(row + 1)}
                </button>
              ) : (
                formatCount(row + 1)
              )}
            </th>
            <td className={align}>{text(actual)}</td>
            <td className={align}>{text(predicted)}</td>
            {probability === undefined ? (
              <td className={predicted < actual ? 'number low' : 'number high'}>
                {formatNumber(Math.abs(actual - predicted))} too {predicted < actual ? 'low' : 'high'}
              </td>
            ) : (
              <td className="number">{formatPercent(probability)}</td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
