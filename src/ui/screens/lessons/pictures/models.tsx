import { extent } from 'd3-array';
import { hierarchy, tree as tidyTree } from 'd3-hierarchy';
import { type ReactElement, useContext } from 'react';
import type { Tree } from '../../../../engine/model/types';
import { settingsTable } from '../../../../engine/settings/table';
import type { SettingName, SettingOverrides } from '../../../../engine/settings/types';
import { counted } from '../../../../engine/wording';
import { AxisBottom, AxisLeft } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import { formatCount, formatNumber } from '../../../shared/charts/format';
import { LossChart, lossesAt } from '../../../shared/charts/LossChart';
import { Plot } from '../../../shared/charts/Plot';
import { fitText } from '../../../shared/charts/text';
import { Scroller } from '../../../shared/controls/Scroller';
import { download } from '../../../shared/download';
import { useApp } from '../../../shared/state/store';
import { lossReading } from '../../../shared/wording/loss';
import { Figure, Framing, halves, Label, type PictureProps, pathThrough, type Room, scalesIn } from './Figure';

function settingsText(settings: SettingOverrides): string {
  const named = Object.entries(settings).map(
    ([name, value]) => `${settingsTable[name as SettingName].label.toLowerCase()} ${value}`,
  );
  return named.join(', ');
}

/** Several models' validation curves, known only by a letter until `names` is given. */
function Candidates({ view, spec, label }: PictureProps<'loss'> & { label: string }): ReactElement {
  const curves = view.others.map((errors, place) => {
    const letter = 'ABCD'[place];
    return {
      errors,
      name: spec.marks.includes('names') ? `${letter}: ${settingsText(spec.among?.[place] ?? {})}` : letter,
    };
  });
  const [low = 0, high = 1] = extent(view.others.flat());
  const rounds = Math.max(...view.others.map(({ length }) => length - 1));
  return (
    <Figure
      title="Which curve is which?"
      sentence="Each is one model’s error on the validation rows, round by round."
      summary={curves
        .map(
          ({ name, errors }) =>
            `${name} is lowest at round ${errors.indexOf(Math.min(...errors))}, and ends at ${formatNumber(errors[errors.length - 1])}.`,
        )
        .join(' ')}
    >
      {(room) => {
        const { x, y } = scalesIn(room, [0, rounds], [low - 0.12 * (high - low), high]);
        return (
          <>
            <AxisLeft x={x} y={y} label={label} />
            <AxisBottom x={x} y={y} label="round" />
            {curves.map(({ errors, name }, place) => (
              <g key={name}>
                <path
                  className={`curve group-${place}`}
                  d={pathThrough(errors.map((error, round) => [x(round), y(error)]))}
                />
                <Label
                  room={room}
                  x={x(errors.length - 1)}
                  y={y(errors[errors.length - 1]) - 0.8 * room.em}
                  side="left"
                  className={`group-${place}`}
                >
                  {name}
                </Label>
              </g>
            ))}
          </>
        );
      }}
    </Figure>
  );
}

export function LossPicture(props: PictureProps<'loss'>): ReactElement {
  const { view, spec, facts } = props;
  const { busy, rounds } = useContext(Framing);
  const label = useApp(({ run }) => (run ? lossReading(run).name : ''));
  if (spec.among) return <Candidates {...props} label={label} />;
  const curves = { ...view, scaledFrom: 0 };
  const others = view.others.map((validation) => ({
    train: [],
    validation,
    scaledFrom: 0,
    name: 'the other model, validation',
  }));
  return (
    <Card
      panel="lesson-picture"
      title="Loss"
      sentence="The error after each round. Lower is better."
      summary={lossesAt(curves, facts.round)}
      busy={busy}
    >
      <Plot>
        {(size) => (
          <LossChart
            {...size}
            {...{ curves, others, label }}
            round={facts.round}
            bestRound={facts.bestRound < 0 || others.length > 0 ? undefined : facts.bestRound}
          />
        )}
      </Plot>
      {rounds && <div className="picture-controls">{rounds}</div>}
    </Card>
  );
}

function TreeShape({
  tree,
  features,
  room,
  name,
}: {
  tree: Tree;
  features: string[];
  room: Room;
  name: string;
}): ReactElement {
  const { width, height, em } = room;
  const root = hierarchy(0, (node) => (tree.left[node] < 0 ? undefined : [tree.left[node], tree.right[node]]));
  const pitch = Math.min(13 * em, (height - 4.4 * em) / Math.max(1, root.height));
  const nodes = tidyTree<number>()
    .size([width - 4 * em, pitch * root.height])(root)
    .descendants();
  const isRoomy = pitch > 3.6 * em;
  const gains = Math.max(...tree.gain);
  return (
    <>
      <Label room={room} x={0} y={em} side="right">
        {name}
      </Label>
      <g transform={`translate(${2 * em},${(isRoomy ? 3.2 : 2.4) * em})`}>
        {nodes.map(
          ({ data, x, y, parent }) =>
            parent && <line key={data} className="branch" x1={x} y1={y} x2={parent.x} y2={parent.y} />,
        )}
        {nodes.map(({ data: node, x, y }) => (
          <g key={node} transform={`translate(${x},${y})`} textAnchor="middle">
            {tree.left[node] < 0 ? (
              <rect className="leaf" x={-0.35 * em} y={-0.35 * em} width={0.7 * em} height={0.7 * em} />
            ) : (
              <>
                <circle className="bar" r={em * (0.3 + (isRoomy ? 1.5 : 0.6) * Math.sqrt(tree.gain[node] / gains))} />
                {isRoomy && (
                  <text className="halo" dy="-0.25em">
                    {fitText(features[tree.feature[node]], 7 * em, em)}
                  </text>
                )}
                <text className="label halo" dy={isRoomy ? '1em' : '0.35em'}>
                  {formatNumber(tree.gain[node])}
                </text>
              </>
            )}
          </g>
        ))}
      </g>
    </>
  );
}

export function GrowthPicture({ view: { trees, features }, facts }: PictureProps<'growth'>): ReactElement {
  const names = [facts.rival, facts]
    .slice(-trees.length)
    .map(
      (own) =>
        `${formatCount(own?.leaves ?? 0)} ${own?.leaves === 1 ? 'leaf' : 'leaves'}, total gain ${formatNumber(own?.treeGain ?? 0)}`,
    );
  return (
    <Figure
      title={`Tree ${facts.round} and its gains`}
      sentence="Each circle is a split, with its gain. Each square is a leaf."
      summary={names.join('; ')}
    >
      {(whole) =>
        (trees.length > 1 ? halves(whole) : [{ ...whole, transform: '' }]).map((room, place) => (
          <g key={room.transform} transform={room.transform || undefined}>
            <TreeShape tree={trees[place]} name={names[place]} {...{ features, room }} />
          </g>
        ))
      }
    </Figure>
  );
}

export function FoldsPicture({ view, spec }: PictureProps<'folds'>): ReactElement {
  const { rows, errors, rowCount } = view;
  const some = rows.length < rowCount ? `The first ${rows.length} of ${counted(rowCount, 'row')}. ` : '';
  return (
    <Figure
      title={`${errors.length} models, each scored on rows that it never saw`}
      sentence={`${some}Tall green cells are held out, and the others train.${spec.by ? ` Gaps part one ${spec.by} from the next.` : ''}`}
      summary={`The errors are ${errors.map(formatNumber).join(', ')}.`}
    >
      {(room) => {
        const { width, height, em } = room;
        const pitch = (height - 2 * em) / errors.length;
        let gaps = 0;
        const places = rows.map(({ startsGroup }, row) => {
          gaps += Number(startsGroup);
          return row + gaps;
        });
        const cell = (width - 6.5 * em) / (rows.length + gaps);
        return (
          <>
            {[...errors.entries()].map(([fold, error]) => (
              <g key={fold} transform={`translate(0,${(fold + 0.5) * pitch})`}>
                {rows.map((row, index) => {
                  const tall = pitch * (row.fold === fold ? 0.7 : 0.36);
                  return (
                    <rect
                      key={places[index]}
                      className={row.fold === fold ? 'held-out' : 'trained'}
                      x={places[index] * cell}
                      y={-tall / 2}
                      width={0.82 * cell}
                      height={tall}
                    />
                  );
                })}
                <text x={width} dy="0.35em" textAnchor="end">{`error ${formatNumber(error)}`}</text>
              </g>
            ))}
            <Label
              room={room}
              x={width}
              y={height - 6}
              side="left"
              className="validation"
            >{`mean ${formatNumber(view.mean)}, against ${formatNumber(view.baseline)} with no model`}</Label>
          </>
        );
      }}
    </Figure>
  );
}

const linesShown = 300;

export function PrintedTrees({ view: { text } }: PictureProps<'printed-trees'>): ReactElement {
  const lines = text.split('\n');
  return (
    <Card panel="lesson-picture" title="The printed trees" picture={false} className="printed-trees">
      <Scroller label="The printed trees">
        <pre>{[...lines.slice(0, linesShown), ...(lines.length > linesShown ? ['…'] : [])].join('\n')}</pre>
      </Scroller>
      <div className="picture-controls">
        <button type="button" onClick={() => download(new Blob([text], { type: 'text/plain' }), 'trees.txt')}>
          Download the printed trees
        </button>
      </div>
    </Card>
  );
}
