import { extent, max } from 'd3-array';
import { scaleLinear, scaleSqrt } from 'd3-scale';
import type { ReactElement } from 'react';
import { AxisBottom, AxisLeft } from '../../../shared/charts/Axes';
import { formatCount, formatNumber, formatPercent, formatSigned } from '../../../shared/charts/format';
import { fitText } from '../../../shared/charts/text';
import { moveMarker } from '../course/store';
import { Figure, Label, type PictureProps, Slider, scalesIn, valueAt, wayOf } from './Figure';

const shortNames = new Map([
  ['probability', 'p'],
  ['predicted', 'guess'],
]);

/** A table that can be worked by hand. Each residual is also drawn as a stick. */
export function TablePicture({ view, spec, facts }: PictureProps<'table'>): ReactElement {
  const isClass = facts.unit !== 'target';
  const numbers = [
    {
      mark: 'prediction',
      name: isClass ? 'probability' : 'predicted',
      of: 'predicted',
      format: isClass ? formatPercent : formatNumber,
    },
    { mark: 'loss', name: 'loss', of: 'loss', format: formatNumber },
    { mark: 'hessian', name: 'Hessian', of: 'hessian', format: formatNumber },
    { mark: 'residuals', name: 'residual', of: 'miss', format: formatSigned },
  ] as const;
  const shown = numbers.filter(({ mark }) => spec.marks.includes(mark));
  const names = ['row', ...view.columns, ...shown.map(({ name }) => name)];
  const lines = view.rows.map((row) =>
    [row.row + 1, ...row.cells, ...shown.map(({ of, format }) => format(row[of]))].map(String),
  );
  return (
    <Figure
      title={
        shown.length === 0
          ? 'The rows'
          : facts.round === 0
            ? 'The rows at the start'
            : `The rows after round ${facts.round}`
      }
      sentence={
        spec.marks.includes('residuals')
          ? 'The residual is actual − predicted. Orange: too low. Blue: too high.'
          : `The column to predict is ${view.columns.at(-1)}.`
      }
      summary={[names, ...lines].map((cells) => cells.join(', ')).join('; ')}
    >
      {({ width, height, em }) => {
        const hasSticks = spec.marks.includes('residuals');
        const isWide = width > 40 * em;
        const pitch = height / (lines.length + 1);
        const column = (width * (hasSticks ? (isWide ? 0.68 : 0.9) : 1)) / (names.length - 0.5);
        const size = Math.max(em, Math.min(1.5 * em, 0.5 * pitch, column / 6));
        const reach = Number(max(view.rows, ({ miss }) => Math.abs(miss))) || 1;
        const x = scaleLinear([-reach, reach], [(isWide ? 0.7 : 0.9) * width, width]);
        return [names, ...lines].map((cells, line) => {
          const { miss = 0, row = -1 } = view.rows[line - 1] ?? {};
          return (
            <g key={cells[0]} transform={`translate(0,${line * pitch})`} style={{ fontSize: size }}>
              {row + 1 === facts.row && <rect className="wash chosen" width={width} height={pitch} rx={6} />}
              <line className="thread" x2={width} y1={pitch} y2={pitch} />
              {[...names.keys()].map((place) => (
                <text
                  key={place}
                  className={
                    line === 0 || place === 0
                      ? 'quiet'
                      : place === names.length - 1 && spec.marks.includes('residuals')
                        ? wayOf(miss)
                        : undefined
                  }
                  x={(place + 0.45) * column}
                  y={pitch / 2}
                  dy="0.35em"
                  textAnchor="end"
                >
                  {fitText(
                    line === 0 && !isWide ? (shortNames.get(cells[place]) ?? cells[place]) : cells[place],
                    column,
                    size,
                  )}
                </text>
              ))}
              {hasSticks && line > 0 && (
                <line
                  className={`stick ${wayOf(miss)}`}
                  strokeWidth={0.45 * pitch}
                  x1={x(0)}
                  x2={x(miss)}
                  y1={pitch / 2}
                  y2={pitch / 2}
                />
              )}
            </g>
          );
        });
      }}
    </Figure>
  );
}

export function WeightsPicture({ view, facts }: PictureProps<'weights'>): ReactElement {
  const { points, cut, names } = view;
  const padded = (values: number[]): [number, number] => {
    const [low = 0, high = 1] = extent(values);
    return [low - 0.08 * (high - low), high + 0.08 * (high - low)];
  };
  return (
    <Figure
      title={`What tree ${facts.round} sees`}
      sentence="A mark’s area is its row’s weight. Ringed rows are wrong so far. The line is this tree’s cut."
      summary={`${view.wrongRows} rows are wrong, and hold ${formatPercent(view.wrongWeightShare)} of the weight.`}
    >
      {(room) => {
        const { x, y } = scalesIn(room, padded(points.map((point) => point.x)), padded(points.map((point) => point.y)));
        const usual = 0.11 * Math.sqrt((room.width * room.height) / points.length);
        const radius = scaleSqrt([0, 1], [0, usual]);
        const [[left, right], [bottom, top]] = [x.range(), y.range()];
        return (
          <>
            <AxisLeft x={x} y={y} label={names[1]} />
            <AxisBottom x={x} y={y} label={names[0]} />
            {points.map((point) => {
              const size = Math.max(1, radius(point.weight));
              return (
                <g key={JSON.stringify(point)} transform={`translate(${x(point.x)},${y(point.y)})`}>
                  {point.label ? (
                    <rect
                      className="group-1"
                      x={-0.886 * size}
                      y={-0.886 * size}
                      width={1.772 * size}
                      height={1.772 * size}
                    />
                  ) : (
                    <circle className="group-0" r={size} />
                  )}
                  {point.wrong && <circle className="ring plain" r={1.25 * size + 3} />}
                </g>
              );
            })}
            {cut && (
              <path
                className="curve"
                d={cut.axis === 0 ? `M${x(cut.at)},${top}V${bottom}` : `M${left},${y(cut.at)}H${right}`}
              />
            )}
          </>
        );
      }}
    </Figure>
  );
}

export function ThresholdPicture({ view }: PictureProps<'threshold'>): ReactElement {
  const { counts, classes, threshold } = view;
  const sides = [
    [`${formatCount(view.cleared)} cleared`, `${formatCount(view.falseAlarms)} false alarms`],
    [`${formatCount(view.missed)} missed`, `${formatCount(view.found)} found`],
  ];
  return (
    <Figure
      title="The validation rows, by their probability"
      sentence={`To the right of the threshold, the model says ${classes[1]}. Each class has its own scale.`}
      summary={sides.flat().join(', ')}
      onDrag={(room, left) => moveMarker(valueAt(scalesIn(room, [0, 1], [0, 1]).x, left))}
      controls={<Slider label="Threshold" domain={[0, 1]} value={threshold} format={formatPercent} />}
    >
      {(room) => {
        const { x, y } = scalesIn(room, [0, 1], [0, 1]);
        const [bottom] = y.range();
        const { em } = room;
        return (
          <>
            <AxisBottom x={x} y={y} label={`probability of ${classes[1]}`} format={formatPercent} />
            {[1, 0].map((label) => {
              const top = label ? 0 : bottom / 2;
              const up = scaleLinear(
                [0, max(counts[label]) || 1],
                [top + bottom / 2 - (label ? 6 : 0), top + 3.2 * em],
              );
              const width = x(1 / counts[label].length) - x(0);
              return (
                <g key={label}>
                  <AxisLeft x={x} y={up} ticks={up.domain()} />
                  {counts[label].map((count, bin) => {
                    const from = bin / counts[label].length;
                    return (
                      <rect
                        key={from}
                        className={`group-${label}`}
                        opacity={from + 1e-9 >= threshold ? 1 : 0.45}
                        x={x(from)}
                        y={up(count)}
                        width={width - 1}
                        height={up(0) - up(count)}
                      />
                    );
                  })}
                  <Label
                    room={room}
                    x={0}
                    y={top + 1.1 * em}
                    side="right"
                    className={`group-${label}`}
                  >{`↑ rows that really are ${classes[label]}`}</Label>
                  <Label room={room} x={Math.max(7 * em, x(threshold) - 8)} y={top + 2.6 * em} side="left">
                    {sides[label][0]}
                  </Label>
                  <Label room={room} x={Math.max(8 * em, x(threshold) + 8)} y={top + 2.6 * em} side="right">
                    {sides[label][1]}
                  </Label>
                  <line className="drawn" x1={x(threshold)} x2={x(threshold)} y1={top + 1.6 * em} y2={up(0)} />
                </g>
              );
            })}
          </>
        );
      }}
    </Figure>
  );
}

/** Waterfalls from the average score to one row's: one for each order of two features, or one of SHAP values. */
export function CreditPicture({ view, facts }: PictureProps<'shap'>): ReactElement {
  const { base, score, ways } = view;
  const noun = facts.unit === 'target' ? 'prediction' : 'score';
  const lines = ways.flatMap((way, order) => {
    let reached = base;
    const steps = way.map(({ feature, cell, push }) => {
      reached += push;
      const name = feature === 'other features' ? `${cell} other features` : `${feature}: ${cell}`;
      return { name, key: `${order} ${feature}`, from: reached - push, to: reached };
    });
    const name = `Tell ${way[0].feature} first`;
    return ways.length > 1 ? [{ name, key: name, from: undefined, to: base }, ...steps] : steps;
  });
  return (
    <Figure
      title={ways.length > 1 ? `Two ways to row ${facts.row}’s ${noun}` : `The SHAP values of row ${facts.row}`}
      sentence={`From the average ${noun} to this row’s. Orange pushes up, and blue down.`}
      summary={lines
        .map(({ name, from, to }) => (from === undefined ? name : `${name} ${formatSigned(to - from)}`))
        .join(', ')}
    >
      {(room) => {
        const { width, height, em } = room;
        const names = Math.min(13 * em, 0.36 * width);
        const x = scaleLinear(extent([base, ...lines.map(({ to }) => to)]) as [number, number], [
          names + em,
          width - 5 * em,
        ]);
        const pitch = (height - 4 * em) / lines.length;
        return (
          <>
            <path className="thread" d={`M${x(base)},${1.5 * em}V${height - 2 * em}`} />
            <path className="drawn thin" d={`M${x(score)},${2 * em}V${height - 1.5 * em}`} />
            <Label room={room} x={x(base)} y={em} className="quiet">{`average ${formatNumber(base)}`}</Label>
            <Label room={room} x={x(score)} y={height} className="accent">{`${noun} ${formatNumber(score)}`}</Label>
            {lines.map(({ name, key, from, to }, line) => {
              const middle = 2 * em + (line + 0.5) * pitch;
              if (from === undefined)
                return (
                  <Label key={key} room={room} x={0} y={middle + 0.3 * pitch} side="right">
                    {name}
                  </Label>
                );
              return (
                <g key={key}>
                  <text x={names} y={middle} dy="0.35em" textAnchor="end">
                    {fitText(name, names, em)}
                  </text>
                  <line
                    className={`stick ${wayOf(to - from)}`}
                    strokeWidth={0.62 * pitch}
                    x1={x(from)}
                    x2={x(to)}
                    y1={middle}
                    y2={middle}
                  />
                  <Label
                    room={room}
                    x={x(Math.max(from, to)) + 6}
                    y={middle + 0.35 * em}
                    side="right"
                    className={wayOf(to - from)}
                  >
                    {formatSigned(to - from)}
                  </Label>
                </g>
              );
            })}
          </>
        );
      }}
    </Figure>
  );
}
