import { scaleLinear } from 'd3-scale';
import { memo, type ReactElement, useMemo } from 'react';
import type { Feature } from '../../../../engine/data/features/types';
import type { ResidualHistogram } from '../../../../engine/explanation/residualHistogram';
import { leafIsMeanResidual } from '../../../../engine/recipes/working';
import { counted } from '../../../../engine/wording';
import { AxisLeft, margin, type Scale } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import { formatCount, formatNumber } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { shapeOf } from '../../../shared/charts/treeShape';
import { Select } from '../../../shared/controls/Choice';
import { useBoostView } from '../../../shared/state/boostView';
import { select } from '../../../shared/state/store';
import { afterRounds, residualMeaning, signClass } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { hasLeafValues } from '../steps';
import { DotPlot, type DotProps, needsRows, RowRing } from './DotPlot';
import { levelsOf, maxLevels } from './levels';
import { dotsUnder, pixels, residualCloud } from './placing';
import { useAllRows } from './useAllRows';

const histogramWidth = 46;

interface Counts {
  histogram: ResidualHistogram | undefined;
  exact: boolean;
}

/** Bars that share the dots' vertical axis. */
function SideHistogram({ histogram, exact, y, left }: Counts & { y: Scale; left: number }): ReactElement | null {
  if (!histogram) return null;
  const { from, width, counts } = histogram;
  const most = Math.max(1, ...counts);
  return (
    <g className="side-histogram" data-exact={exact} transform={`translate(${left},0)`}>
      {counts.map((count, bar) => {
        const [low, high] = [from + bar * width, from + (bar + 1) * width];
        const [bottom, top] = pixels(y, [low, high]);
        const length = count > 0 ? Math.max(1, (count / most) * (histogramWidth - 6)) : 0;
        return (
          <rect
            key={low}
            className={signClass(low + high)}
            y={top}
            height={Math.max(0.5, bottom - top - 0.5)}
            width={length}
            data-count={count}
          >
            <title>{`${formatNumber(low)} to ${formatNumber(high)}: ${counted(count, exact ? 'row' : 'dot')}`}</title>
          </rect>
        );
      })}
      <text className="chart-note" x={histogramWidth - 4} y={y.range()[1] - 8} textAnchor="end">
        {exact ? 'all rows' : 'dots'}
      </text>
    </g>
  );
}

function ResidualPlot({ scene, dots, size, counts }: DotProps & { counts: Counts }): ReactElement {
  const { run, round, tree, node, picked, progress } = scene;
  const guessing = useBoostView((view) => view.guessing);
  const moment = progress.phase === 'add' ? 'after' : 'before';
  const { x, y, cloud } = useMemo(() => {
    const x = scaleLinear(dots.along?.axis.domain ?? dots.targetDomain, [margin.left, size.width - histogramWidth - 8]);
    const y = scaleLinear(dots.residualDomain, [size.height - margin.bottom, margin.top]);
    const across = pixels(x, dots.along?.places ?? dots[moment].predicted);
    return {
      x,
      y,
      cloud: { ...residualCloud(across, y, dots[moment].residual), marked: dotsUnder(tree, node, dots.leaf) },
    };
  }, [dots, moment, tree, node, size]);
  const levels = guessing ? [] : levelsOf(scene, dots, cloud.x);
  const meaning = residualMeaning(run, moment === 'after' ? round + 1 : round);
  return (
    <DotPlot {...{ scene, dots, size, x, y, cloud }} label={`A dot for each row: ${meaning}`}>
      <AxisLeft x={x} y={y} label={meaning} />
      <SideHistogram {...counts} y={y} left={size.width - histogramWidth} />
      {levels.map(({ node: end, from, to, residual }) => (
        <line
          key={end}
          className={levels.length > 8 ? 'level thin' : 'level'}
          x1={from - 2}
          x2={to + 2}
          data-node={end}
          data-value={residual}
          style={{ transform: `translateY(${pixels(y, [residual])[0]}px)` }}
        />
      ))}
      {picked && (
        <RowRing
          x={x}
          y={y}
          at={[dots.along ? picked.place : picked[moment].predicted, picked[moment].residual]}
          glideMs={scene.glideMs}
        />
      )}
    </DotPlot>
  );
}

function linesMeaning({ run, tree, progress, round }: Scene): string {
  if (!tree || progress.phase === 'add') return `: what tree ${formatCount(round + 1)} must fit`;
  if (progress.phase === 'shrink') return '; lines are the shrunk steps';
  if (!hasLeafValues(progress)) return "; lines are each box's mean";
  if (shapeOf(tree).leaves[0] > maxLevels) return "; lines: the largest leaves' means";
  return leafIsMeanResidual(run) ? `; lines are tree ${formatCount(round)}'s leaves` : "; lines are each leaf's mean";
}

function summaryOf({ counts, from, width }: ResidualHistogram, when: string): string {
  const total = (sign: number): number =>
    counts.reduce((sum, count, bar) => sum + (sign * (from + (bar + 0.5) * width) > 0 ? count : 0), 0);
  return `Residuals ${when}: ${formatCount(total(1))} at or above zero and ${formatCount(total(-1))} below.`;
}

const AxisPicker = memo(function AxisPicker({ features, value }: { features: Feature[]; value: number }): ReactElement {
  return (
    <Select
      label="Horizontal axis"
      hideLabel
      value={value}
      options={[
        { value: -1, label: 'by prediction' },
        ...features.map(({ name }, index) => ({ value: index, label: `by ${name}` })),
      ]}
      onChange={(index) => select({ feature: index < 0 ? null : features[index].name })}
    />
  );
});

export function ResidualCard({ scene }: { scene: Scene }): ReactElement {
  const { dots, run, round, progress } = scene;
  const rounds = progress.phase === 'add' ? round : Math.max(0, round - 1);
  const counts = useAllRows(scene, rounds);
  const sentence = (
    <>
      <span className="low">↑ Too low</span> and <span className="high">↓ too high</span>
      {linesMeaning(scene)}.
    </>
  );
  return (
    <Card
      panel="residuals"
      title={`Residuals ${afterRounds(run, rounds)}`}
      sentence={dots && sentence}
      summary={counts.histogram && counts.exact && summaryOf(counts.histogram, afterRounds(run, rounds))}
      controls={dots && <AxisPicker features={run.features} value={dots.along?.axis.feature ?? -1} />}
      picture={dots !== undefined}
      error={dots ? undefined : needsRows}
    >
      {dots && <Plot>{(size) => <ResidualPlot scene={scene} dots={dots} size={size} counts={counts} />}</Plot>}
    </Card>
  );
}
