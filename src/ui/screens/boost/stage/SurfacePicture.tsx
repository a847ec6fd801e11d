import { type CSSProperties, type ReactElement, useMemo, useState } from 'react';
import { counted } from '../../../../engine/wording';
import type { Size } from '../../../shared/charts/Plot';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { pathTo } from '../../../shared/charts/treeShape';
import { sandboxEndpoint } from '../../../shared/sandbox/actions';
import { type Sandbox, side } from '../../../shared/sandbox/catalog';
import { useSandboxState } from '../../../shared/sandbox/store';
import { isFrom, meanError, weightiestLeaf } from '../../../shared/stage/beats';
import { formatError } from '../../../shared/stage/GroupLabels';
import type { Playhead } from '../../../shared/stage/playhead';
import { select } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { PointPlot, pointMargin } from '../sandbox/PointPlot';
import { ScoreSurface } from './surfaces';
import '../sandbox/sandbox.css';
import './surface.css';

type Box = [left: number, bottom: number, right: number, top: number];

/** The rectangle of each node `depth` questions down, as shares of the square. */
function boxesOf({ place }: Playhead, leaves: Int32Array, depth: number): Map<number, Box> {
  const { tree } = place.frame;
  const cells = Math.sqrt(leaves.length);
  const holders = new Map([...new Set(leaves)].map((leaf) => [leaf, tree ? (pathTo(tree, leaf)[depth] ?? leaf) : 0]));
  const boxes = new Map<number, Box>();
  for (const [cell, leaf] of leaves.entries()) {
    const node = holders.get(leaf) as number;
    const [x, y] = [(cell % cells) / cells, Math.floor(cell / cells) / cells];
    const [left, bottom] = boxes.get(node) ?? [x, y];
    boxes.set(node, [left, bottom, x + 1 / cells, y + 1 / cells]);
  }
  return boxes;
}

interface SurfacePictureProps extends Size {
  playhead: Playhead;
  sandbox: Sandbox;
  pace: number;
}

/** For two features: the model's surface, and beside it the round's tree, which the correction slides into it. */
export function SurfacePicture({ playhead, sandbox, pace, width, height }: SurfacePictureProps): ReactElement {
  const { place, resting } = playhead;
  const { frame } = place;
  const { round, output, tree, sticks } = frame;
  const beat = place.beats[place.index];
  const size = useChartTextSize();
  const [refusal, setRefusal] = useState<string>();
  const points = useSandboxState((state) => state.points);
  const isAdded = beat.name === 'merged' || (beat.name === 'correction' && resting);
  const rounds = isAdded ? round : Math.max(0, round - 1);
  const { data: picture } = useQuery(sandboxEndpoint.picture, { rounds }, { keepPrevious: true });
  const { data: cells } = useQuery(sandboxEndpoint.treeCells, { round, output });
  const leaves = cells?.round === round ? cells.leaves : undefined;
  const values = useMemo(
    () => leaves && tree && Float64Array.from(leaves, (leaf) => tree.value[leaf] ?? 0),
    [leaves, tree],
  );

  const margin = pointMargin(size);
  const heading = 1.7 * size;
  const half = { width: Math.min(width / 2, 1.25 * height), height: Math.min(height - heading, 0.7 * width) };
  const inset = (width - 2 * half.width) / 2;
  const square = { width: half.width - margin.left - margin.right, height: half.height - margin.top - margin.bottom };
  const at = (panel: number): CSSProperties => ({
    left: inset + panel * half.width + margin.left,
    top: heading + margin.top,
    ...square,
  });
  const boxes = leaves ? boxesOf(playhead, leaves, beat.depth) : new Map<number, Box>();
  const hasLeaves = isFrom(beat, 'average') && beat.name !== 'merged';
  const reach = Math.max(1e-9, ...[...boxes.keys()].map((leaf) => Math.abs(tree?.value[leaf] ?? 0)));
  const lead = weightiestLeaf(frame);
  return (
    <>
      <h3 className="surface-name" style={{ left: at(0).left }}>
        The model, {rounds === 0 ? 'at the start' : `after ${counted(rounds, 'round')}`}
      </h3>
      <div className="surface-panel plot" style={{ left: inset, top: heading, ...half }}>
        <PointPlot sandbox={sandbox} picture={picture} tool={{ kind: 'drag' }} size={half} report={setRefusal} />
      </div>
      <h3 className="surface-name" style={{ left: at(1).left }}>
        {refusal ?? (beat.depth > 0 ? `Tree ${round}, on the errors` : 'Its errors')}
      </h3>
      <figure className="surface-panel framed" style={at(1)} aria-label={`Tree ${round}`} data-panel="tree">
        {hasLeaves && values && <ScoreSurface {...square} values={values} reach={reach} />}
        <svg {...square} aria-hidden="true">
          {sticks.map(({ row, before, after }) => {
            const error = isAdded ? after : before;
            const [x, y] = points[row] ?? [];
            const radius = (1 + 6 * Math.sqrt(Math.abs(error))) * (size / 13) * (sticks.length > 250 ? 0.7 : 1);
            const place = `translate(${(x / side) * square.width},${(1 - y / side) * square.height}) scale(${radius},${error > 0 ? radius : -radius})`;
            return (
              x !== undefined && (
                <path
                  key={row}
                  className={error > 0 ? 'error-mark low' : 'error-mark high'}
                  transform={place}
                  d="M0,-1L0.9,0.7H-0.9Z"
                />
              )
            );
          })}
          {[...boxes].map(([node, [left, bottom, right, top]]) => {
            const box = {
              x: left * square.width,
              y: (1 - top) * square.height,
              width: (right - left) * square.width,
              height: (top - bottom) * square.height,
            };
            const number =
              beat.name === 'average'
                ? meanError(frame, node)
                : (tree?.value[node] ?? 0) * (beat.name === 'correction' ? (tree?.scale ?? 1) : 1);
            return (
              beat.depth > 0 && (
                // biome-ignore lint/a11y/noStaticElementInteractions: Next split does the same from the keyboard
                <g
                  key={node}
                  className={hasLeaves && node === lead ? 'surface-box lit' : 'surface-box'}
                  onClick={() => tree && select({ node: pathTo(tree, node).at(-2) })}
                >
                  <rect {...box} />
                  {hasLeaves && box.width > 3.4 * size && box.height > 1.4 * size && (
                    <text className="halo" x={box.x + box.width / 2} y={box.y + box.height / 2} dy="0.35em">
                      {formatError(number, place)}
                    </text>
                  )}
                </g>
              )
            );
          })}
        </svg>
      </figure>
      <p className="surface-key muted" style={{ left: at(1).left, top: heading + margin.top + square.height + 4 }}>
        <span className="low">▲ too low</span> <span className="high">▼ too high</span>
      </p>
      {values && beat.name === 'correction' && !resting && (
        <div
          className="surface-panel framed sliding"
          style={{ ...at(0), '--from': `${half.width}px`, animationDuration: `${pace}ms` } as CSSProperties}
        >
          <ScoreSurface {...square} values={values} reach={reach} />
        </div>
      )}
    </>
  );
}
