import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { counted } from '../../../../engine/wording';
import { formatNumber } from '../../../shared/charts/format';
import { Figure, halves, Label, type PictureProps, stairs } from './Figure';
import { heightsOf, Points } from './FitPicture';

const partsShown = 4;

/** Each way's first trees in small, and below them in large what they make together. */
export function BaggingPicture({ view, facts }: PictureProps<'bagging'>): ReactElement {
  const trees = Math.max(1, Math.min(facts.round, view.bagged.errors.length));
  const heights = heightsOf(view.points, []);
  const reach = (heights[1] - heights[0]) / 4;
  const sides = [
    { name: 'Bagging: the average', ensemble: view.bagged, sign: ',', range: heights },
    { name: 'Boosting: the sum', ensemble: view.boosted, sign: '+', range: [-reach, reach] },
  ];
  const errorOf = ({ ensemble }: (typeof sides)[number]): string => formatNumber(ensemble.errors[trees - 1]);
  return (
    <Figure
      title={`${counted(trees, 'tree')}, used in two ways`}
      sentence={`The first trees, and what all make together: ${view.yName} against ${view.xName}.`}
      summary={sides.map((side) => `${side.name} has a validation error of ${errorOf(side)}.`).join(' ')}
    >
      {(whole) =>
        halves(whole).map((room, half) => {
          const { name, ensemble, sign, range } = sides[half];
          const { width, height, em } = room;
          const [boxTop, boxBottom] = [1.7 * em, 1.7 * em + 0.18 * height];
          const box = (width - 2 * em) / partsShown;
          const x = scaleLinear(view.domain, [2, width - 2]);
          const y = scaleLinear(heights, [height - 2, boxBottom + 0.5 * em]);
          return (
            <g key={name} transform={room.transform}>
              <Label room={room} x={0} y={em} side="right">
                {name}
              </Label>
              {ensemble.parts.slice(0, Math.min(trees, partsShown)).map((part, place) => {
                const across = scaleLinear(view.domain, [place * box, (place + 1) * box - em]);
                const up = scaleLinear(range, [boxBottom, boxTop]).clamp(true);
                return (
                  <g key={across.range()[0]}>
                    <rect
                      className="wash"
                      x={place * box}
                      y={boxTop}
                      width={box - em}
                      height={boxBottom - boxTop}
                      rx={5}
                    />
                    <path className="curve thin" d={stairs(part, across, up)} />
                    {place < trees - 1 && (
                      <text x={(place + 1) * box - 0.85 * em} y={(boxTop + boxBottom + em * 0.7) / 2}>
                        {place === partsShown - 1 ? `${sign} …` : sign}
                      </text>
                    )}
                  </g>
                );
              })}
              <rect
                className="frame"
                x={1}
                y={y.range()[1]}
                width={width - 2}
                height={y.range()[0] - y.range()[1]}
                rx={5}
              />
              <Points {...{ room, x, y }} points={view.points} />
              {half === 0 && (
                <path
                  className="curve crowd"
                  d={ensemble.parts
                    .slice(0, trees)
                    .map((part) => stairs(part, x, y))
                    .join('')}
                />
              )}
              <path className="curve" d={stairs(ensemble.wholes[trees - 1], x, y)} />
              <Label
                room={room}
                x={8}
                y={height - 10}
                side="right"
                className="validation"
              >{`validation error ${errorOf(sides[half])}`}</Label>
            </g>
          );
        })
      }
    </Figure>
  );
}
