import type { ReactElement } from 'react';
import type { Tree } from '../../../../engine/model/types';
import { zeroIfNegligible } from '../../../../engine/recipes/working';
import { counted } from '../../../../engine/wording';
import { formatCount, formatNumber, formatSigned } from '../../../shared/charts/format';
import { fitText, textWidth } from '../../../shared/charts/text';
import { shapeOf } from '../../../shared/charts/treeShape';
import { signClass } from '../../../shared/wording/boosting';
import { answerText, conditionText, takesBlanks } from '../../../shared/wording/rules';
import { meanResidual, sumsOf } from '../nodes';
import type { Scene } from '../scene';
import { hasLeafValues } from '../steps';
import type { Box } from './layout';
import { namedWidth } from './overview';

/** `waiting` is a node that has rows but, so far, neither a question nor a value. */
export type NodeKind = 'split' | 'folded' | 'leaf' | 'waiting';

interface MarkProps {
  scene: Scene;
  tree: Tree;
  box: Box;
  /** False when the tree is drawn too small to read. */
  worded: boolean;
}

const labelHeight = 15;

/** Numbers are squeezed to fit, never cut. */
function Line({
  text,
  y,
  width,
  size,
  className,
}: {
  text: string;
  y: number;
  width: number;
  size: number;
  className?: string;
}): ReactElement {
  const tooWide = textWidth(text, size, className === 'lead' ? 600 : 400) > width;
  return (
    <text
      y={y}
      className={className}
      fontSize={size}
      textAnchor="middle"
      textLength={tooWide ? width : undefined}
      lengthAdjust="spacingAndGlyphs"
    >
      {text}
    </text>
  );
}

export function Edge({ tree, box, worded, lit }: Omit<MarkProps, 'scene'> & { lit: boolean }): ReactElement {
  const from = box.parent as Box;
  const [top, bottom] = [from.y + from.height, box.y - (worded ? labelHeight : 0)];
  const middle = (top + bottom) / 2;
  const share = tree.rows[0] > 0 ? tree.rows[box.node] / tree.rows[0] : 0.1;
  return (
    <path
      className={lit ? 'edge lit' : 'edge'}
      d={`M${from.x},${top - 2}C${from.x},${middle + 2} ${box.x},${middle - 4} ${box.x},${bottom}V${box.y}`}
      strokeWidth={worded ? 1.2 + 9 * share : 0.8 + 6 * share}
    />
  );
}

/** Every split has a side for blanks, but it is marked only where the rows had some, or on the node that was picked. */
export function marksBlanks({ neverBlank, node: picked }: Scene, tree: Tree, split: number): boolean {
  return tree.feature[split] >= 0 && (split === picked || !neverBlank.includes(tree.feature[split]));
}

/** The answer that leads to a box, with a diamond where blanks come this way too. */
export function Answer({ scene, tree, box }: Omit<MarkProps, 'worded'>): ReactElement {
  const blanks = takesBlanks(scene, tree, box.node);
  const marked = blanks && marksBlanks(scene, tree, (box.parent as Box).node);
  const room = box.width - (marked ? 13 : 4);
  const text = answerText(scene, tree, box.node, room);
  const length = Math.min(room, textWidth(text, 10.5));
  const width = Math.min(box.width + 2, length + (marked ? 20 : 10));
  return (
    <g className="answer" transform={`translate(${box.x},${box.y - labelHeight - 3})`}>
      <title>{`${answerText(scene, tree, box.node, 900)}${blanks ? ', and blanks' : ''}`}</title>
      <rect x={-width / 2} width={width} height={labelHeight} rx={labelHeight / 2} />
      <g transform={`translate(${marked ? -4.5 : 0},0)`}>
        <Line text={text} y={11.2} width={room} size={10.5} />
      </g>
      {marked && <path className="blanks" d={`M${length / 2 + 2},${labelHeight / 2 - 3}l3,3l-3,3l-3,-3Z`} />}
    </g>
  );
}

function linesOf({ scene, tree, box }: MarkProps, kind: NodeKind): [lead: string, ...rest: string[]] {
  const { node, width } = box;
  const count = tree.rows[node];
  const rows =
    count > 0 ? (textWidth(counted(count, 'row'), 10) < width * 1.15 ? counted(count, 'row') : formatCount(count)) : '';
  if (kind === 'waiting') {
    const mean = zeroIfNegligible(meanResidual(scene.run, sumsOf(tree, node)), tree.value[tree.left[node]] ?? 0);
    return [rows, Number.isNaN(mean) ? '' : `mean ${formatSigned(mean)}`];
  }
  if (kind === 'split') return [fitText(scene.run.features[tree.feature[node]].name, width - 6, 11.5, 600), rows];
  const value = kind === 'leaf' ? tree.value[node] : shapeOf(tree).meanLeaf[node];
  const shrunk = formatSigned(value * tree.scale);
  const long = `× ${formatNumber(tree.scale)} = ${shrunk}`;
  const unshrunk = scene.progress.phase === 'leaves' || (tree.scale === 1 && scene.progress.phase !== 'shrink');
  const second = unshrunk ? '' : textWidth(long, 10.5) <= width - 6 ? long : `→ ${shrunk}`;
  if (kind === 'leaf') return [formatSigned(value), second, rows];
  const more = `${formatCount(shapeOf(tree).leaves[node])} leaves`;
  return hasLeafValues(scene.progress) ? [`≈ ${formatSigned(value)}`, second, more] : [rows, '', 'unfold'];
}

/** A node in words, for those who cannot see it and as its tooltip. */
export function describeNode(scene: Scene, tree: Tree, node: number, kind: NodeKind): string {
  const way =
    node === 0
      ? 'All rows'
      : `${conditionText(scene, tree, node, 600)}${takesBlanks(scene, tree, node) ? ', or blank' : ''}`;
  const rows = `${way}: ${counted(tree.rows[node], 'row')}`;
  if (kind === 'waiting') return rows;
  if (kind !== 'leaf') {
    const folded = `. Folded: its ${shapeOf(tree).leaves[node]} leaves average ${formatSigned(shapeOf(tree).meanLeaf[node])}`;
    return `${rows}, split on ${scene.run.features[tree.feature[node]].name}${kind === 'folded' ? folded : ''}`;
  }
  const value = tree.value[node];
  return `${rows}, leaf ${formatSigned(value)}, or ${formatSigned(value * tree.scale)} after the learning rate`;
}

/** `reach` is the largest value in the tree, which gets the strongest tint. */
export function NodeFace(props: MarkProps & { kind: NodeKind; reach: number }): ReactElement {
  const { scene, tree, box, kind, reach, worded } = props;
  const { node, width, height } = box;
  const shape = { x: -width / 2, width, height, rx: worded ? 6 : 2 };
  const value = shapeOf(tree).meanLeaf[node];
  const tinted = kind === 'leaf' || (kind === 'folded' && hasLeafValues(scene.progress));
  const strength = Math.min(1, Math.abs(value) / (reach || 1));
  const [lead, second, third] = worded ? linesOf(props, kind) : [];
  const top = height > 40 && !(second && third) ? 6 : 0;
  return (
    <>
      {kind === 'folded' && worded && <rect className="face pile" {...shape} x={shape.x + 3} y={3} width={width - 6} />}
      <rect className="face" {...shape} />
      {tinted && (
        <rect
          className={`tint ${signClass(value) ?? ''}`}
          {...shape}
          fillOpacity={worded ? 0.07 + 0.3 * strength : 0.25 + 0.75 * strength}
        />
      )}
      {lead && <Line text={lead} y={top + 14.5} width={width - 5} size={11.5} className="lead" />}
      {second && (
        <Line text={second} y={top + 27.5} width={width - 5} size={10.5} className={tinted ? undefined : 'aside'} />
      )}
      {third && (
        <Line text={third} y={40 - top} width={width - 5} size={10} className={kind === 'folded' ? 'more' : 'aside'} />
      )}
      {!worded && kind === 'split' && width >= namedWidth && (
        <Line
          text={fitText(scene.run.features[tree.feature[node]].name, width - 4, 10)}
          y={11.5}
          width={width}
          size={10}
        />
      )}
      <rect className="outline" {...shape} />
    </>
  );
}
