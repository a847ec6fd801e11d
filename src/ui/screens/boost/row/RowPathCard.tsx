import { scaleLinear } from 'd3-scale';
import type { MouseEvent, ReactElement } from 'react';
import { counted } from '../../../../engine/wording';
import type { PickedRow } from '../../../../workers/endpoints/rounds';
import { AxisBottom, AxisLeft, margin, type Scale } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import {
  formatCount,
  formatNumber,
  formatPercent,
  formatPrediction,
  formatSigned,
} from '../../../shared/charts/format';
import { Plot, type Size } from '../../../shared/charts/Plot';
import { textWidth } from '../../../shared/charts/text';
import { select } from '../../../shared/state/store';
import { linkName, scoreUnit, shownClass, signClass } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { goToRound } from '../transport/moves';
import { RowPicker } from './RowPicker';
import { actualText, rowName } from './RowSummary';

interface RowPathProps {
  scene: Scene;
  picked: PickedRow;
}

const maxBars = 300;

/**
 * The rounds from which and to which bars are drawn. The axis takes in more a few times only, so that early bars are
 * wide and the chart mostly holds still; after that it turns pages.
 */
function roundsShown(round: number, roundCount: number): [from: number, to: number] {
  const to = Math.min(
    roundCount,
    [12, 30, 100].find((enough) => round <= enough) ?? Math.ceil(round / maxBars) * maxBars,
  );
  return [Math.max(0, to - maxBars), to];
}

/** The score that would predict the row's target exactly, where there is one. */
function perfectScore({ run }: Scene, { target }: PickedRow): number {
  if (run.unit === 'target') return target;
  return run.unit === 'logTarget' && target > 0 ? Math.log(target) : Number.NaN;
}

/** The probabilities that some scores stand for, down the right side. */
function ProbabilityScale({ y, left, factor }: { y: Scale; left: number; factor: number }): ReactElement {
  const [bottom, top] = y.range();
  const marks: { share: number; at: number }[] = [];
  const shares = scaleLinear(
    y.domain().map((score) => 1 / (1 + Math.exp(-factor * score))),
    [0, 1],
  ).ticks(6);
  for (const share of [0.5, ...shares, 0.95, 0.05, 0.99, 0.01, 0.999, 0.001]) {
    const at = y(Math.log(share / (1 - share)) / factor);
    if (at >= top && at <= bottom && marks.every((mark) => Math.abs(mark.at - at) > 18)) marks.push({ share, at });
  }
  return (
    <g className="axis">
      <text x={left + 40} y={top - 8} textAnchor="end">
        probability ↑
      </text>
      {marks.map(({ share, at }) => (
        <text key={share} x={left + 5} y={at} dy="0.32em">
          {formatPercent(share)}
        </text>
      ))}
    </g>
  );
}

function Waterfall({ scene, picked, size }: RowPathProps & { size: Size }): ReactElement {
  const { run, round } = scene;
  const [first, last] = roundsShown(round, picked.steps.length);
  const steps = [...picked.steps.subarray(first, last)];
  const totals = [picked.steps.subarray(0, first).reduce((total, step) => total + step, picked.start)];
  for (const step of steps) totals.push(totals[totals.length - 1] + step);
  const perfect = perfectScore(scene, picked);
  const heights = [...totals, perfect].filter(Number.isFinite);
  const [low, high] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  const room = (high - low) * 0.14 || 1;
  const right = size.width - (run.task === 'binary' ? 42 : margin.right);
  const x = scaleLinear([first - 0.5, last + 0.5], [margin.left, right]);
  const y = scaleLinear([low - room, high + room], [size.height - margin.bottom, margin.top]);
  const slot = x(1) - x(0);
  const width = slot > 5 ? Math.min(46, slot * 0.8) : slot;
  const open = (event: MouseEvent<SVGSVGElement>): void => {
    select({ row: picked.row });
    goToRound(Math.round(x.invert(event.clientX - event.currentTarget.getBoundingClientRect().left)));
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the arrow keys open the same trees
    <svg {...size} role="img" aria-label="The row's score after each tree" className="waterfall" onClick={open}>
      <rect
        className="current"
        x={x(round) - Math.max(2, slot / 2)}
        width={Math.max(4, slot)}
        y={margin.top}
        height={y.range()[0] - margin.top}
      />
      <AxisLeft x={x} y={y} label={run.unit === 'target' ? `predicted ${scoreUnit(run)}` : scoreUnit(run)} />
      <AxisBottom
        x={x}
        y={y}
        label="tree"
        ticks={x.ticks(Math.min(14, size.width / 40)).filter((tick) => Number.isInteger(tick) && tick >= 0)}
        format={(tick) => (tick === 0 ? 'start' : formatCount(tick))}
      />
      {run.task === 'binary' && <ProbabilityScale y={y} left={right} factor={run.unit === 'halfLogOdds' ? 2 : 1} />}
      <line
        className="level"
        x1={x(first) - width / 2}
        x2={x(first) + width / 2}
        y1={y(totals[0])}
        y2={y(totals[0])}
        data-start={totals[0]}
      />
      {steps.map((step, index) => {
        const [at, from, to] = [first + index + 1, y(totals[index]), y(totals[index + 1])];
        const text = formatSigned(step);
        return (
          <g key={at} className={at > round ? 'ahead' : undefined}>
            <rect
              className={signClass(step)}
              x={x(at) - width / 2}
              width={width}
              y={Math.min(from, to)}
              height={Math.max(1, Math.abs(to - from))}
              data-round={at}
              data-step={step}
            >
              {slot > 5 && <title>{`Tree ${at}: ${text}`}</title>}
            </rect>
            {at <= round && textWidth(text, 10) < slot + 2 && (
              <text className="halo" x={x(at)} y={Math.max(from, to) + 14} fontSize={10} textAnchor="middle">
                {text}
              </text>
            )}
          </g>
        );
      })}
      {Number.isFinite(perfect) && (
        <g>
          <line className="guide" x1={margin.left} x2={right} y1={y(perfect)} y2={y(perfect)} />
          <text className="halo" x={margin.left + 4} y={y(perfect) - 4}>{`actual ${actualText(scene, picked)}`}</text>
        </g>
      )}
      <circle className="row-ring" cx={x(round)} cy={y(totals[round - first])} r={3.5} />
    </svg>
  );
}

function Sum({ scene, picked }: RowPathProps): ReactElement {
  const { run, round, output } = scene;
  const score = picked.after.scores[output];
  const added = score - picked.start;
  const link = linkName(run);
  return (
    <p className="path-sum">
      Start {formatNumber(picked.start)} {added < 0 ? '−' : '+'} {formatNumber(Math.abs(added))} from{' '}
      {counted(round, 'tree')} = <strong data-score={score}>{formatNumber(score)}</strong>
      {link && (
        <>
          {' '}
          → {link} →{' '}
          <strong data-prediction={picked.after.predicted}>{formatPrediction(run, picked.after.predicted)}</strong>
          {run.task !== 'regression' && ` for ${shownClass(run, output)}`}
        </>
      )}
      . Actual: {actualText(scene, picked)}.
    </p>
  );
}

const partNames = {
  training: 'a training row',
  validation: 'a validation row, which no tree saw',
  test: 'a test row, which no tree saw',
  unused: 'left out of training',
};

export function RowPathCard({ scene, picked }: RowPathProps): ReactElement {
  return (
    <Card
      panel="row"
      title="One row's path"
      sentence={`${rowName(picked)} is ${partNames[picked.part]}. Each bar is what one tree adds; press it to open that tree.`}
      controls={<RowPicker scene={scene} row={picked.row} />}
    >
      <Plot>{(size) => <Waterfall scene={scene} picked={picked} size={size} />}</Plot>
      <Sum scene={scene} picked={picked} />
    </Card>
  );
}
