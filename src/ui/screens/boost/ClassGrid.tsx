import { scaleLinear } from 'd3-scale';
import { type MouseEvent, type ReactElement, useCallback, useMemo } from 'react';
import { counted } from '../../../engine/wording';
import { AxisBottom, margin } from '../../shared/charts/Axes';
import { CanvasLayer } from '../../shared/charts/CanvasLayer';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { Plot, type Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import { themeColor } from '../../shared/charts/theme';
import { select } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { roundsEndpoint, type Scene } from './scene';
import { goToRound } from './transport/moves';

const pageRounds = 40;

function Grid({
  scene,
  first,
  gains,
  most,
  size,
}: {
  scene: Scene;
  first: number;
  gains: number[][];
  most: number;
  size: Size;
}): ReactElement {
  const { classes } = scene.run;
  const { x, y } = useMemo(() => {
    const left = Math.min(size.width * 0.3, Math.max(...classes.map((name) => textWidth(name))) + 8);
    return {
      x: scaleLinear([first - 0.5, first + Math.max(1, gains.length) - 0.5], [left, size.width - margin.right]),
      y: scaleLinear([0, classes.length], [2, size.height - margin.bottom]),
    };
  }, [classes, first, gains, size]);
  const [width, height] = [x(1) - x(0), y(1) - y(0)];
  const draw = useCallback(
    (context: CanvasRenderingContext2D) => {
      context.fillStyle = themeColor('accent');
      for (const [index, trees] of gains.entries()) {
        for (const [output, gain] of trees.entries()) {
          context.globalAlpha = 0.07 + 0.93 * Math.min(1, Math.sqrt(gain / (most || 1)));
          context.fillRect(x(first + index - 0.5) + 0.5, y(output) + 0.5, width - 1, height - 1);
        }
      }
    },
    [gains, most, first, x, y, width, height],
  );
  const open = (event: MouseEvent<SVGSVGElement>): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const [round, output] = [
      Math.round(x.invert(event.clientX - box.left)),
      Math.floor(y.invert(event.clientY - box.top)),
    ];
    if (round >= first) goToRound(round);
    if (classes[output] !== undefined) select({ output });
  };
  return (
    <>
      <CanvasLayer {...size} draw={draw} />
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the Round and Class controls open the same trees */}
      <svg {...size} role="img" aria-label="A cell for each tree" className="waterfall" onClick={open}>
        {classes.map((name, output) => (
          <text
            key={name}
            x={x.range()[0] - 6}
            y={y(output + 0.5)}
            dy="0.32em"
            textAnchor="end"
            fontWeight={output === scene.output ? 600 : 400}
          >
            {fitText(name, x.range()[0] - 7)}
          </text>
        ))}
        <AxisBottom x={x} y={y} label="round" ticks={x.ticks(8).filter(Number.isInteger)} format={formatCount} />
        {scene.round >= first && scene.round < first + gains.length && (
          <rect className="row-ring" x={x(scene.round - 0.5)} y={y(scene.output)} width={width} height={height} />
        )}
      </svg>
    </>
  );
}

/** With many classes a round is several trees: one cell each. */
export function ClassGrid({ scene }: { scene: Scene }): ReactElement {
  const { run, round } = scene;
  const page = Math.floor(Math.max(0, round - 1) / pageRounds);
  const last = Math.min(run.roundCount, (page + 1) * pageRounds);
  const { data, error } = useQuery(roundsEndpoint.treeGains, { first: Math.max(1, last - pageRounds + 1), last });
  const count = run.classes.length;
  return (
    <Card
      panel="classes"
      title="Rounds by class"
      sentence={`Each round grows a tree for each class: ${formatCount(run.roundCount)} × ${count} = ${counted(run.roundCount * count, 'tree')}. A stronger cell gained more; press one to open it.`}
      error={error}
    >
      <Plot height={Math.max(200, count * 13 + margin.bottom)}>
        {(size) => data && <Grid scene={scene} {...data} size={size} />}
      </Plot>
    </Card>
  );
}
