import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Tree } from '../../../../engine/model/types';
import type { Size } from '../../../shared/charts/Plot';
import { textWidth } from '../../../shared/charts/text';
import { pathTo, shapeOf } from '../../../shared/charts/treeShape';
import { useBoostView } from '../../../shared/state/boostView';
import { select } from '../../../shared/state/store';
import type { Scene } from '../scene';
import { openNode } from '../split/openNode';
import { hasLeafValues } from '../steps';
import { type Camera, fitted, isInView, readable, useGestures, zoomed } from './camera';
import { type Box, layOut, levelsThatFit } from './layout';
import { Answer, describeNode, Edge, NodeFace, type NodeKind } from './marks';
import { overviewOf } from './overview';

/** What the user did to one tree. The next tree starts afresh. */
interface Handling {
  of: string;
  folds: ReadonlyMap<number, boolean>;
  camera?: Camera | 'fit';
  /** The node that has the keyboard's focus. */
  cursor?: number;
}

const smallestWorded = 0.55;

/** The node to keep in view: the picked one, the one being split, or the picked row's leaf. */
function focusOf({ node, progress, picked, rowChosen }: Scene): number {
  if (node !== undefined) return node;
  if (progress.phase === 'grow') return progress.splits[progress.made - 1];
  return (rowChosen && hasLeafValues(progress) && picked?.path.at(-1)) || 0;
}

interface TreePlotProps {
  scene: Scene;
  tree: Tree;
  /** Levels of questions to unfold; undefined is as many as fit. */
  levels: number | undefined;
  size: Size;
}

export function TreePlot({ scene, tree, levels, size }: TreePlotProps): ReactElement {
  const { progress, picked } = scene;
  const { features } = scene.run;
  const svg = useRef<SVGSVGElement>(null);
  const of = [scene.runId, scene.round, scene.output, progress.made, levels, size.width].join();
  const [handled, setHandled] = useState<Handling>();
  const {
    folds,
    camera: chosenCamera,
    cursor,
  } = handled?.of === of ? handled : { folds: undefined, camera: undefined, cursor: undefined };
  const handle = (change: Partial<Handling>): void =>
    setHandled((last) => ({ ...(last?.of === of ? last : { of, folds: new Map() }), ...change }));

  const focus = focusOf(scene);
  const growing = progress.phase === 'grow' && scene.node === undefined;
  const layout = useMemo(() => {
    const shown = levels ?? levelsThatFit(tree, size);
    const onTheWay = new Set(pathTo(tree, focus).slice(0, growing ? undefined : -1));
    return layOut(tree, size, {
      isUnfolded: (node) => folds?.get(node) ?? (shapeOf(tree).depth[node] < shown || onTheWay.has(node)),
      nameWidth: (node) => textWidth(features[tree.feature[node]].name, 11.5, 600),
    });
  }, [tree, levels, size, focus, growing, folds, features]);

  const guessed = useBoostView((view) => view.guessing) ? openNode(scene) : undefined;
  const made = new Set(progress.splits.slice(0, progress.made).filter((node) => node !== guessed));
  const grown = new Set<Box>();
  for (const box of layout.boxes)
    if (!box.parent || (grown.has(box.parent) && made.has(box.parent.node))) grown.add(box);
  const boxes = [...grown];
  const kindOf = ({ node, unfolded }: Box): NodeKind => {
    if (made.has(node)) return unfolded ? 'split' : 'folded';
    return tree.feature[node] < 0 && hasLeafValues(progress) ? 'leaf' : 'waiting';
  };
  const active = boxes.find(({ node }) => node === cursor) ?? boxes.find(({ node }) => node === focus) ?? boxes[0];

  const whole = fitted(layout, size);
  const camera = chosenCamera === 'fit' ? whole : (chosenCamera ?? readable(layout, size, active));
  const worded = camera.k >= smallestWorded;
  useGestures(svg, { camera, overflows: camera.k > whole.k, move: (moved) => handle({ camera: moved }) });
  useEffect(() => {
    if (cursor === undefined || !svg.current?.contains(document.activeElement)) return;
    svg.current.querySelector<SVGElement>(`[data-node="${cursor}"]`)?.focus({ preventScroll: true });
  }, [cursor]);

  const fold = ({ node }: Box, unfolded: boolean): void =>
    handle({ folds: new Map(folds).set(node, unfolded), cursor: node, camera: undefined });
  const moveTo = (box: Box | undefined): void =>
    box && handle({ cursor: box.node, ...(!isInView(camera, size, box) && { camera: undefined }) });
  const pick = (box: Box): void => {
    if (kindOf(box) === 'folded') fold(box, true);
    else handle({ cursor: box.node, ...(!worded && { camera: undefined }) });
    select({ node: box.node === scene.node && kindOf(box) !== 'folded' ? undefined : box.node });
  };
  const zoom = (factor: number): void => handle({ camera: zoomed(camera, factor, size) });
  const onKeyDown = (event: KeyboardEvent, box: Box): void => {
    const [index, kind] = [boxes.indexOf(box), kindOf(box)];
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(boxes[index + 1]),
      ArrowUp: () => moveTo(boxes[index - 1]),
      ArrowRight: () => (kind === 'folded' ? fold(box, true) : moveTo(kind === 'split' ? boxes[index + 1] : undefined)),
      ArrowLeft: () => (kind === 'split' ? fold(box, false) : moveTo(box.parent)),
      Home: () => moveTo(boxes[0]),
      End: () => moveTo(boxes.at(-1)),
      Enter: () => pick(box),
      ' ': () => pick(box),
      Escape: () => select({ node: undefined }),
      '+': () => zoom(1.4),
      '-': () => zoom(1 / 1.4),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
  };

  const overview = worded ? undefined : overviewOf(tree, boxes, camera, size);
  const drawn = (box: Box): Box => overview?.get(box) ?? box;
  const lit = new Set(picked?.path);
  const reach = tree.value.reduce(
    (most, value, node) => (tree.feature[node] < 0 ? Math.max(most, Math.abs(value)) : most),
    0,
  );
  const near = (box: Box | undefined): boolean =>
    box !== undefined && (!worded || box === active || isInView(camera, size, box, 120));
  const seen = boxes.filter(near);
  const opened = openNode(scene);
  return (
    <>
      <svg
        ref={svg}
        {...size}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: the drawing is the tree
        role="tree"
        aria-label="Nodes. Arrow keys move and fold; Enter picks one."
        className="tree-plot"
      >
        <g transform={worded ? `translate(${camera.x},${camera.y}) scale(${camera.k})` : undefined}>
          {/* biome-ignore lint/a11y/noAriaHiddenOnFocusable: each node's name holds its answer */}
          <g aria-hidden="true">
            {boxes.map(
              (box) =>
                box.parent &&
                (near(box) || near(box.parent)) && (
                  <Edge key={box.node} tree={tree} box={drawn(box)} worded={worded} lit={lit.has(box.node)} />
                ),
            )}
            {worded && seen.map((box) => box.parent && <Answer key={box.node} scene={scene} tree={tree} box={box} />)}
          </g>
          {seen.map((box) => {
            const { node } = box;
            const kind = kindOf(box);
            return (
              <g
                key={node}
                role="treeitem"
                aria-level={shapeOf(tree).depth[node] + 1}
                aria-selected={node === scene.node}
                aria-expanded={made.has(node) ? box.unfolded : undefined}
                tabIndex={box === active ? 0 : -1}
                className={`node ${kind}${node === opened ? ' opened' : ''}${lit.has(node) ? ' lit' : ''}`}
                transform={`translate(${drawn(box).x},${drawn(box).y})`}
                data-node={node}
                data-value={kind === 'leaf' ? tree.value[node] : undefined}
                onClick={() => pick(box)}
                onKeyDown={(event) => onKeyDown(event, box)}
              >
                <title>{worded || box === active ? describeNode(scene, tree, node, kind) : `Node ${node}`}</title>
                <NodeFace {...{ scene, tree, kind, reach, worded }} box={drawn(box)} />
              </g>
            );
          })}
        </g>
      </svg>
      <div className="tree-tools">
        {active.node === scene.node && kindOf(active) === 'split' && (
          <button type="button" onClick={() => fold(active, false)}>
            Fold
          </button>
        )}
        <button type="button" aria-label="Zoom out" title="Zoom out" onClick={() => zoom(1 / 1.4)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" title="Zoom in" onClick={() => zoom(1.4)}>
          +
        </button>
        <button type="button" title="Show all that is unfolded" onClick={() => handle({ camera: 'fit' })}>
          Fit
        </button>
      </div>
    </>
  );
}
