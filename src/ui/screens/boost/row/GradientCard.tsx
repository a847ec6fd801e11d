import { scaleLinear } from 'd3-scale';
import { type ReactElement, useId } from 'react';
import type { LossCurve } from '../../../../engine/explanation/rowPath';
import { recipes } from '../../../../engine/recipes';
import type { PickedRow } from '../../../../workers/endpoints/rounds';
import { AxisBottom, AxisLeft, margin } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import { formatNumber, formatSigned } from '../../../shared/charts/format';
import { Plot, type Size } from '../../../shared/charts/Plot';
import { Term } from '../../../shared/glossary/Term';
import { afterRounds, fitsTarget, residualMeaning, scoreUnit, signClass } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { rowName } from './RowSummary';

interface GradientProps {
  scene: Scene;
  picked: PickedRow;
  curve: LossCurve;
}

const arrowLength = 38;

function GradientPlot({ scene: { run, output }, picked, curve, size }: GradientProps & { size: Size }): ReactElement {
  const id = useId();
  const { points, slope } = curve;
  const [from, to] = [points[0][0], points[points.length - 1][0]];
  const x = scaleLinear([from, to], [margin.left, size.width - margin.right]);
  const y = scaleLinear(
    [0, Math.max(...points.map(([, loss]) => loss)) || 1],
    [size.height - margin.bottom, margin.top],
  );
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const [score, loss] = [picked.before.scores[output], picked.before.loss];
  const reach = (to - from) * 0.22;
  const way = -Math.sign(slope);
  const arrowY = Math.max(top + 14, y(loss) - 16);
  const name = run.lossLabel.replace(/^mean /, '');
  return (
    <svg {...size} role="img" aria-label={`The row's ${name} for any score, with its slope at ${formatNumber(score)}`}>
      <clipPath id={id}>
        <rect x={left} y={top} width={right - left} height={bottom - top + 1} />
      </clipPath>
      <AxisLeft x={x} y={y} label={name} />
      <AxisBottom x={x} y={y} label={run.unit === 'target' ? `predicted ${scoreUnit(run)}` : scoreUnit(run)} />
      <g clipPath={`url(#${id})`}>
        <path
          className="loss-curve"
          d={`M${points.map(([at, value]) => `${x(at).toFixed(1)},${y(value).toFixed(1)}`).join('L')}`}
        />
        <line
          className="now"
          x1={x(score - reach)}
          y1={y(loss - slope * reach)}
          x2={x(score + reach)}
          y2={y(loss + slope * reach)}
          data-slope={slope}
        />
      </g>
      {run.unit === 'target' && (
        <g>
          <line className="guide" x1={x(picked.target)} x2={x(picked.target)} y1={top} y2={bottom} />
          <text className="chart-note" x={x(picked.target)} y={top - 4} textAnchor="middle">
            actual
          </text>
        </g>
      )}
      {way !== 0 && (
        <g className={`push ${signClass(way)}`} transform={`translate(${x(score)},${arrowY})`}>
          <path d={`M${way * 8},0h${way * arrowLength}m${-way * 6},-4l${way * 6},4l${-way * 6},4`} />
          <text className="halo" x={way * 8} y={-7} textAnchor={way > 0 ? 'start' : 'end'}>
            {way > 0 ? 'push up' : 'push down'}
          </text>
        </g>
      )}
      <circle className="row-ring" cx={x(score)} cy={y(loss)} r={5.5} />
    </svg>
  );
}

function GradientSum({ scene: { run, round }, curve }: GradientProps): ReactElement {
  const { slope, gradientFactor, negativeGradient } = curve;
  return (
    <p className="path-sum">
      The <span className="accent">slope</span> (<Term name="gradient" />) is {formatSigned(slope)}. Turn its sign
      {gradientFactor === 2 && ' and halve it'}:{' '}
      <strong className={signClass(negativeGradient)} data-residual={negativeGradient}>
        {formatSigned(negativeGradient)}
      </strong>
      , which is {residualMeaning(run, 2)}, the row's <Term name="residual" />.
      {fitsTarget(run, round) && ` ${recipes[run.recipe].label} fits this from its second tree on.`}
    </p>
  );
}

export function GradientCard({ scene, picked }: Omit<GradientProps, 'curve'>): ReactElement {
  const { curve } = picked;
  return (
    <Card
      panel="gradient"
      title="The slope of the loss"
      sentence={`${rowName(picked)}'s loss for any prediction. The ring is where it stands ${afterRounds(scene.run, Math.max(0, scene.round - 1))}.`}
      error={curve ? undefined : 'This row has no target, so it has no loss.'}
    >
      {curve && <Plot>{(size) => <GradientPlot scene={scene} picked={picked} curve={curve} size={size} />}</Plot>}
      {curve && <GradientSum scene={scene} picked={picked} curve={curve} />}
    </Card>
  );
}
