import { scaleLinear } from 'd3-scale';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { counted } from '../../../../engine/wording';
import { AxisLeft, margin } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import { formatPercent } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { afterRounds, capitalised, predictedName, shownClass } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { isAdded, roundsAdded } from '../steps';
import type { Cloud } from './DotCanvas';
import { DotPlot, type DotProps, needsRows, RowRing } from './DotPlot';
import { dotsUnder, pixels } from './placing';
import { useAllRows } from './useAllRows';

function twice<Values extends Float32Array | Uint8Array>(first: Values, second: Values): Values {
  const both = new (first.constructor as new (length: number) => Values)(2 * first.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Spreads the rows of a class over a band near 0 or 1, each always the same way. */
function inBand(actual: number, row: number): number {
  return 0.1 + 0.8 * actual + 0.16 * (((row * 0.618034) % 1) - 0.5);
}

function FitPlot({ scene, dots, size }: DotProps): ReactElement {
  const { run, output, tree, node, picked } = scene;
  const moment = isAdded(scene.progress) ? 'after' : 'before';
  const regression = run.task === 'regression';
  const { x, y, cloud } = useMemo(() => {
    const { along, actual, targetDomain, rows } = dots;
    const { predicted } = dots[moment];
    const x = scaleLinear(along?.axis.domain ?? targetDomain, [margin.left, size.width - margin.right]);
    const y = scaleLinear(targetDomain, [size.height - margin.bottom, margin.top]);
    const across = pixels(x, along?.places ?? predicted);
    const marked = dotsUnder(tree, node, dots.leaf);
    const colors = ['faint', 'accent'];
    const [none, all] = [new Uint8Array(rows.length), new Uint8Array(rows.length).fill(1)];
    let cloud: Cloud;
    if (!regression) {
      const heights = along ? predicted : actual.map((value, dot) => inBand(value, rows[dot]));
      // Rows with one probability would hide each other, so the two kinds lie a hair apart.
      const apart = pixels(y, heights).map((height, dot) => height + (actual[dot] ? -1 : 1));
      cloud = { x: across, y: apart, ink: new Uint8Array(actual), colors, marked };
    } else if (!along) cloud = { x: across, y: pixels(y, actual), ink: all, colors, marked };
    else {
      const heights = twice(pixels(y, actual), pixels(y, predicted));
      cloud = {
        x: twice(across, across),
        y: heights,
        ink: twice(none, all),
        colors,
        marked: marked && twice(marked, marked),
      };
    }
    return { x, y, cloud };
  }, [dots, moment, regression, tree, node, size]);

  const predicted = picked?.[moment].predicted ?? Number.NaN;
  const byClass = !regression && !dots.along;
  const name = byClass
    ? `is it ${shownClass(run, output)}?`
    : `${predictedName(run, output)}${regression ? ' (the target)' : ''}`;
  const height = picked && (byClass ? inBand(picked.actual, picked.row) : regression ? picked.actual : predicted);
  const [low, high] = dots.targetDomain;
  return (
    <DotPlot {...{ scene, dots, size, x, y, cloud }} label={`A dot for each row: ${name}`}>
      {byClass ? (
        <AxisLeft x={x} y={y} label={name} ticks={[0.1, 0.9]} format={(tick) => (tick > 0.5 ? 'yes' : 'no')} />
      ) : (
        <AxisLeft x={x} y={y} label={name} format={regression ? undefined : formatPercent} />
      )}
      {regression && <OutOfRange scene={scene} />}
      {regression && !dots.along && <line className="guide" x1={x(low)} y1={y(low)} x2={x(high)} y2={y(high)} />}
      {picked && (
        <RowRing
          x={x}
          y={y}
          at={[dots.along ? picked.place : predicted, height ?? Number.NaN]}
          glideMs={scene.glideMs}
        />
      )}
    </DotPlot>
  );
}

function sentenceOf({ run, output, dots }: Scene, rounds: number): ReactNode {
  const when = afterRounds(run, rounds);
  if (run.task !== 'regression') {
    return (
      <>
        {capitalised(when)}. Rows of <span className="accent">{shownClass(run, output)}</span> should{' '}
        {dots?.along ? 'rise' : 'go right'}.
      </>
    );
  }
  if (!dots?.along) return `Actual against predicted ${when}; the line is perfect.`;
  return (
    <>
      Actual values (grey) and <span className="accent">predictions</span> {when}.
    </>
  );
}

/** A sum of trees can leave the range of the targets, which surprises people. */
function OutOfRange({ scene }: { scene: Scene }): ReactElement | null {
  const rounds = roundsAdded(scene);
  const { histogram, exact } = useAllRows(scene, rounds);
  if (!exact || !histogram || rounds === 0 || histogram.below + histogram.above === 0) return null;
  const [count, side] = histogram.below > 0 ? [histogram.below, 'below'] : [histogram.above, 'above'];
  return (
    <text className="chart-note halo" x={margin.left + 4} y={margin.top + 12}>
      <title>Trees are added up, so their sum can pass the smallest or the largest target.</title>
      {`${counted(count, 'row')} predicted ${side} every target`}
    </text>
  );
}

export function FitCard({ scene }: { scene: Scene }): ReactElement {
  const { dots, run } = scene;
  const rounds = roundsAdded(scene);
  return (
    <Card
      panel="fit"
      title="Fit so far"
      sentence={dots && sentenceOf(scene, rounds)}
      summary={
        dots && `${counted(dots.rows.length, 'training row')} with their predictions ${afterRounds(run, rounds)}.`
      }
      picture={dots !== undefined}
      error={dots ? undefined : needsRows}
    >
      {dots && <Plot>{(size) => <FitPlot scene={scene} dots={dots} size={size} />}</Plot>}
    </Card>
  );
}
