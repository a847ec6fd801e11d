import { max, range, sum } from 'd3-array';
import { type ReactElement, useId, useState } from 'react';
import { lossOf } from '../../../../engine/recipes';
import { counted } from '../../../../engine/wording';
import { AxisBottom, AxisLeft } from '../../../shared/charts/Axes';
import { formatNumber, formatSigned } from '../../../shared/charts/format';
import { useApp } from '../../../shared/state/store';
import { moveMarker, useLessons } from '../course/store';
import { Figure, Label, type PictureProps, pathThrough, Slider, scalesIn, valueAt, wayOf } from './Figure';

/** The loss as a hill, with the prediction as a ball on it. Its slope and bend are the loss's own formulas. */
export function BallPicture({ view, spec, facts }: PictureProps<'ball'>): ReactElement | null {
  const clip = useId();
  const run = useApp((state) => state.run);
  const marker = useLessons((state) => state.marker);
  const [trail, setTrail] = useState<number[]>([]);
  if (!run) return null;
  const { rows, origin, domain, ofLeaf } = view;
  const loss = lossOf(run);
  const [isNewton, isPenalised] = [spec.marks.includes('parabola'), spec.marks.includes('penalty')];
  const l2 = isPenalised ? facts.settings.l2 : 0;
  const total = (part: 'value' | 'residual' | 'hessian', at: number): number =>
    sum(rows, ({ y, score }) => loss[part](y, [score + at - origin], 0));
  const plainHeight = (at: number): number => total('value', at) / loss.gradientFactor;
  const heightAt = (at: number): number => plainHeight(at) + (l2 * (at - origin) ** 2) / 2;
  const ball = marker ?? origin;
  const slope = l2 * (ball - origin) - total('residual', ball);
  const bend = total('hessian', ball) + l2;
  const stride = isNewton || isPenalised ? -slope / bend : -slope * facts.settings.learningRate;
  const landing = Math.max(domain[0], Math.min(domain[1], ball + stride));
  const places = range(161).map((step) => domain[0] + (step * (domain[1] - domain[0])) / 160);
  const heights: [number, number] = [0, 1.05 * Number(max(places, plainHeight))];
  const place = (at: number): void => {
    setTrail([]);
    moveMarker(at);
  };
  const step = (): void => {
    setTrail([...trail, ball]);
    moveMarker(landing);
  };
  const axis = ofLeaf ? 'value of the leaf' : loss.unit === 'target' ? 'prediction' : 'score';
  const verdict =
    Math.abs(slope) < 1e-3 ? 'The ground is level.' : `Downhill is to the ${slope < 0 ? 'right' : 'left'}.`;
  return (
    <Figure
      title={ofLeaf ? `The loss of a leaf’s ${counted(rows.length, 'row')}` : `The loss of row ${facts.row}`}
      sentence={`At ${formatNumber(ball)} the slope is ${formatSigned(Number(slope.toFixed(6)))}${isNewton ? `, and the bend ${formatNumber(bend)}` : ''}. ${verdict}`}
      onDrag={(room, left) => place(valueAt(scalesIn(room, domain, heights).x, left))}
      controls={
        <>
          <Slider label="Ball" domain={domain} value={ball} onChange={place} />
          <button type="button" onClick={step}>
            {isNewton ? 'Newton’s step' : isPenalised ? 'Roll to the bottom' : 'Step downhill'}
          </button>
        </>
      }
    >
      {(room) => {
        const { x, y } = scalesIn(room, domain, heights);
        const [[left, right], [bottom, top], { em }] = [x.range(), y.range(), room];
        const curve = (height: (at: number) => number): string =>
          pathThrough(places.map((at) => [x(at), y(height(at))]));
        const tangent = (at: number): number => heightAt(ball) + slope * (at - ball);
        const parabola = (at: number): number => tangent(at) + (bend * (at - ball) ** 2) / 2;
        const reach = (domain[1] - domain[0]) / 7;
        const [ballX, ballY] = [x(ball), Math.max(top, y(heightAt(ball)))];
        const aims = isNewton || isPenalised;
        const side = slope < 0 ? 1 : -1;
        return (
          <>
            <AxisLeft x={x} y={y} label={isPenalised ? 'loss + penalty' : 'loss'} />
            <AxisBottom x={x} y={y} label={axis} />
            <clipPath id={clip}>
              <rect x={left} y={top} width={right - left} height={bottom - top + 2} />
            </clipPath>
            <g clipPath={`url(#${clip})`}>
              <path className="hill" d={`${curve(heightAt)}V${bottom}H${left}Z`} />
              {l2 > 0 && <path className="curve earlier" d={curve(plainHeight)} />}
              <path className="curve plain" d={curve(heightAt)} />
              {isNewton && <path className="drawn" d={curve(parabola)} />}
              {!aims && (
                <path
                  className={`stick ${wayOf(-slope)}`}
                  strokeWidth={3}
                  d={pathThrough([ball - reach, ball + reach].map((at) => [x(at), y(tangent(at))]))}
                />
              )}
              {aims && (
                <line className="drawn thin" x1={x(landing)} x2={x(landing)} y1={y(parabola(landing))} y2={bottom} />
              )}
            </g>
            {l2 > 0 && (
              <Label room={room} x={x(view.lowest)} y={y(plainHeight(view.lowest)) - em} className="quiet">
                without the penalty
              </Label>
            )}
            {aims && (
              <Label room={room} x={x(landing)} y={Math.min(bottom, y(heightAt(landing))) - 2.4 * em} className="own">
                {`${isNewton ? 'bottom of the parabola' : 'lowest point'}: ${formatNumber(landing)}`}
              </Label>
            )}
            {[...new Set(trail)].map((at) => (
              <circle key={at} className="ball earlier" cx={x(at)} cy={y(heightAt(at))} r={0.5 * em} />
            ))}
            <g className="rolling" style={{ transform: `translate(${ballX}px,${ballY}px)` }}>
              <circle className="ball" r={0.9 * em} />
            </g>
            {!aims && Math.abs(slope) >= 1e-3 && (
              <Label
                room={room}
                x={ballX + 1.4 * em * side}
                y={ballY - em}
                side={side > 0 ? 'right' : 'left'}
                className={wayOf(-slope)}
              >
                {side > 0 ? 'too low: push up →' : '← too high: push down'}
              </Label>
            )}
          </>
        );
      }}
    </Figure>
  );
}
