import type { CSSProperties, ReactElement, ReactNode } from 'react';
import type { ModelSum, RowSum, SumTerm } from '../../../engine/explanation/stage/sum';
import { formatCount, formatNumber, formatSigned } from '../charts/format';
import './sum.css';

/** Draws one term. `reach` is the largest size among all terms. */
export type Face = (values: Float64Array, reach: number, isModel: boolean) => ReactNode;

function termName({ first, last }: SumTerm): string {
  if (first === 0) return 'start';
  return first === last ? `tree ${formatCount(first)}` : `trees ${formatCount(first)} to ${formatCount(last)}`;
}

/** All faces share one vertical scale, so that their heights add up. */
function plainFace(extent: [number, number], example: number | undefined): Face {
  const y = (value: number): number => 4 + (92 * (extent[1] - value)) / (extent[1] - extent[0] || 1);
  return (values, _reach, isModel) => {
    const bars = (wanted: (value: number, at: number) => boolean): string =>
      Array.from(values, (value, at) =>
        wanted(value, at) ? `M${at + 0.1},${y(0)}V${y(value)}h0.8V${y(0)}Z` : '',
      ).join('');
    const steps = Array.from(values, (value, at) =>
      at === 0 ? `M0,${y(value)}` : value === values[at - 1] ? '' : `H${at}V${y(value)}`,
    );
    return (
      <svg viewBox={`0 0 ${values.length} 100`} preserveAspectRatio="none" aria-hidden="true">
        {example !== undefined && <rect className="sum-example" x={example - 0.1} width={1.2} height={100} />}
        <path className={example === undefined ? 'sum-zero' : 'sum-zero firm'} d={`M0,${y(0)}H${values.length}`} />
        {example === undefined ? (
          <path className={isModel ? 'sum-line model' : 'sum-line'} d={`${steps.join('')}H${values.length}`} />
        ) : (
          <>
            <path className={isModel ? 'sum-bars model' : 'sum-bars up'} d={bars((value) => value > 0)} />
            <path className={isModel ? 'sum-bars model' : 'sum-bars down'} d={bars((value) => value < 0)} />
          </>
        )}
      </svg>
    );
  };
}

/** Start + tree + tree = the model. Over rows, one row's numbers are written under the pictures. */
export function SumPicture({ sum, face }: { sum: ModelSum | RowSum; face?: Face }): ReactElement {
  const [start] = sum.terms;
  const example = 'example' in sum ? sum.example : undefined;
  // Bars stand on 0, unless a large start would dwarf the trees. Otherwise heights are measured from the start.
  const spread = Math.max(...sum.total) - Math.min(...sum.total);
  const base = example !== undefined && Math.abs(start.values[0]) <= spread ? 0 : start.values[0];
  const fromStart = (values: Float64Array): Float64Array => values.map((value) => value - base);
  const parts = [
    ...sum.terms.map((term) => ({
      ...{ name: termName(term), sign: term === start ? '' : '+', values: term.values },
      drawn: term === start ? fromStart(term.values) : term.values,
    })),
    { name: 'the model', sign: '=', values: sum.total, drawn: fromStart(sum.total) },
  ];
  const [low, high] = [Math.min, Math.max].map((end) => end(0, ...parts.map(({ drawn }) => end(...drawn))));
  const draw = face ?? plainFace([low, high], example);
  return (
    <ol
      className={face ? 'sum square' : 'sum'}
      aria-label="A model is a sum"
      style={{ '--terms': parts.length } as CSSProperties}
    >
      {parts.map(({ name, sign, values, drawn }) => (
        <li key={name} className={sign === '=' ? 'model' : undefined}>
          <span className="sum-sign">{sign}</span>
          <div className="sum-face">{draw(drawn, Math.max(high, -low), sign === '=')}</div>
          <span className="sum-name">
            {name}
            {(example !== undefined || sign === '') && (
              <strong data-value={values[example ?? 0]}>
                {(sign === '+' ? formatSigned : formatNumber)(values[example ?? 0])}
              </strong>
            )}
          </span>
        </li>
      ))}
    </ol>
  );
}
