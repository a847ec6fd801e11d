import type { ReactElement, ReactNode } from 'react';
import type { RoundDots } from '../../../../engine/explanation/roundDots';
import { AxisBottom, type Scale } from '../../../shared/charts/Axes';
import { formatCount, formatPercent } from '../../../shared/charts/format';
import type { Size } from '../../../shared/charts/Plot';
import { predictedName } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { type Cloud, DotCanvas } from './DotCanvas';
import { FeatureAxis } from './FeatureAxis';
import { pickNearest, pixels } from './placing';

export interface DotProps {
  scene: Scene;
  dots: RoundDots;
  size: Size;
}

/** What a card says in place of its dots. */
export const needsRows = 'This model is open without its rows. Open the file it was trained on to see them here.';

/** The ring around the picked row. */
export function RowRing({
  x,
  y,
  at,
  glideMs,
}: {
  x: Scale;
  y: Scale;
  at: [number, number];
  glideMs: number;
}): ReactElement | null {
  if (at.some(Number.isNaN)) return null;
  const transform = `translate(${pixels(x, [at[0]])[0]}px, ${pixels(y, [at[1]])[0]}px)`;
  return (
    <circle className="row-ring" r={5.5} data-value={at[1]} style={{ transform, transitionDuration: `${glideMs}ms` }} />
  );
}

interface DotPlotProps extends DotProps {
  x: Scale;
  y: Scale;
  cloud: Cloud;
  label: string;
  children: ReactNode;
}

/** The dots of a round over the chosen horizontal axis. Pressing one picks its row. */
export function DotPlot({ scene, dots, size, x, y, cloud, label, children }: DotPlotProps): ReactElement {
  const { run, output } = scene;
  const total = run.rows?.train ?? 0;
  const regression = run.task === 'regression';
  const sampled = dots.rows.length < total && `showing ${formatCount(dots.rows.length)} of ${formatCount(total)}`;
  // The note follows the axis's name, on the same line.
  const named = sampled ? ` (${sampled})` : '';
  return (
    <>
      <DotCanvas key={`${size.width} ${size.height}`} {...size} cloud={cloud} glideMs={scene.glideMs} />
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the keyboard picks a row by its number or from the table */}
      <svg
        {...size}
        role="img"
        aria-label={label}
        className="dot-plot"
        onClick={(event) => pickNearest(event, cloud, dots.rows)}
      >
        {dots.along ? (
          <FeatureAxis naming={scene} axis={dots.along.axis} x={x} y={y} note={named} />
        ) : (
          <AxisBottom
            x={x}
            y={y}
            label={`${regression ? 'predicted ' : ''}${predictedName(run, output)}${named}`}
            format={regression ? undefined : formatPercent}
          />
        )}
        {children}
      </svg>
    </>
  );
}
