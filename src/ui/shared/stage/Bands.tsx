import { type KeyboardEvent, memo, type ReactElement, useMemo, useRef, useState } from 'react';
import { counted } from '../../../engine/wording';
import { fitText, textWidth } from '../charts/text';
import { useChartTextSize } from '../charts/textSize';
import { pathTo, shapeOf } from '../charts/treeShape';
import { ruleText } from '../wording/rules';
import { type BandNaming, bandLines } from './bandText';
import type { Staged } from './beats';
import { widthOf } from './labels';
import type { Span } from './sortedLayout';

export interface BandActions {
  /** Opens the split of this node. */
  onAsk(node: number): void;
  onWiden?(node: number): void;
  /** The band under the pointer or the focus. */
  onPoint(node: number | undefined): void;
}

/** The top of each row of bands, the root's first, and then the bottom of the last. Deep rows are too thin for words. */
export function bandRows(depth: number, textSize: number, height: number): number[] {
  const worded = Math.min(depth, height > 26 * textSize ? 3 : 2);
  const thin = Math.min(depth - worded, 9);
  const heights = [
    1.9 * textSize,
    ...Array(worded).fill(2.6 * textSize),
    ...Array(thin).fill(Math.min(0.7, 3 / thin) * textSize),
  ];
  return heights.reduce<number[]>((tops, own) => tops.concat(tops[tops.length - 1] + own), [0]);
}

interface Band {
  node: number;
  level: number;
  span: Span;
  lines: string[];
  /** Whether some band below it has no words. */
  hidesWords: boolean;
}

interface BandsProps {
  staged: Staged & BandNaming;
  spans: Map<number, Span>;
  rows: number[];
  /** The levels that have been asked so far. */
  depth: number;
  width: number;
  /** The leaf whose path is lit. */
  lit?: number;
  /** Follows the root band's words, where there is room. */
  note?: string;
  actions?: BandActions;
}

function bandsOf({ staged, spans, rows }: Pick<BandsProps, 'staged' | 'spans' | 'rows'>, size: number): Band[] {
  const { tree, node: root, groups, exact } = staged.frame;
  const bands: Band[] = [];
  const add = (node: number, level: number): boolean => {
    const span = spans.get(node);
    if (!span || level > rows.length - 2 || span[1] - span[0] < 1.5) return false;
    const room = span[1] - span[0] - 6;
    const count = `${exact ? '' : '≈ '}${counted(groups.rows[node], 'row')}`;
    const title = tree && root > 0 ? `${count} where ${ruleText(staged, tree, root)}` : `All ${count}`;
    const worded = rows[level + 1] - rows[level] > size;
    const lines =
      level === 0 ? [fitText(title, room, size, 500)] : tree && worded ? bandLines(staged, tree, node, room, size) : [];
    const band = { node, level, span, lines, hidesWords: false };
    bands.push(band);
    if (tree && tree.feature[node] >= 0)
      band.hidesWords = [add(tree.left[node], level + 1), add(tree.right[node], level + 1)].includes(false);
    return lines.length > 0 && !band.hidesWords;
  };
  add(root, 0);
  return bands;
}

/** The tree, as bands above the groups that its questions make. */
export const Bands = memo(function Bands({
  staged,
  spans,
  rows,
  depth,
  width,
  lit,
  note,
  actions,
}: BandsProps): ReactElement {
  const { tree, node: root, groups, round } = staged.frame;
  const size = useChartTextSize();
  const svg = useRef<SVGSVGElement>(null);
  const [cursor, setCursor] = useState(root);
  const all = useMemo(() => bandsOf({ staged, spans, rows }, size), [staged, spans, rows, size]);
  const bands = all.filter(({ level }) => level <= depth);
  const parentOf = (node: number): number => (tree && node > 0 ? shapeOf(tree).parent[node] : 0);
  const path = tree && lit !== undefined ? pathTo(tree, lit) : [];
  const focused = bands.some(({ node }) => node === cursor) ? cursor : root;
  const widen = (node: number): void => actions?.onWiden?.(tree && tree.feature[node] < 0 ? parentOf(node) : node);
  const press = ({ node, level, lines }: Band): void => {
    if (lines.length === 0 && actions?.onWiden && parentOf(node) !== root) widen(parentOf(node));
    else actions?.onAsk(level === 0 ? node : parentOf(node));
  };
  const onKeyDown = (event: KeyboardEvent, band: Band): void => {
    const row = bands.filter(({ level }) => level === band.level);
    const goTo = (node: number | undefined) => () =>
      svg.current?.querySelector<SVGElement>(`[data-band="${node}"]`)?.focus();
    const keys: Record<string, () => void> = {
      ArrowLeft: goTo(row[row.indexOf(band) - 1]?.node),
      ArrowRight: goTo(row[row.indexOf(band) + 1]?.node),
      ArrowUp: goTo(parentOf(band.node)),
      ArrowDown: goTo(tree?.left[band.node]),
      Enter: () => actions?.onAsk(band.level === 0 ? band.node : parentOf(band.node)),
      '+': () => widen(band.node),
      '-': () => widen(parentOf(root)),
    };
    if (!keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  };
  const height = rows[rows.length - 1];
  return (
    <figure className="bands" aria-label={tree ? `Tree ${round}` : 'Tree: none yet'} data-panel="tree">
      <svg
        ref={svg}
        width={width}
        height={height}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: the bands are a tree of questions
        role="tree"
        aria-label="Questions. Enter shows why one won; + and − widen and narrow."
      >
        {bands.map((band) => {
          const { node, level, span } = band;
          const [left, right] = span;
          const noted = `${band.lines[0]} · ${note}`;
          const lines = node === 0 && note && textWidth(noted, size, 500) < right - left ? [noted] : band.lines;
          const tall = rows[level + 1] - rows[level];
          const inner = tall - Math.min(3, tall * 0.25);
          const rule = tree && node > 0 ? ruleText(staged, tree, node) : 'All rows';
          const widens =
            actions?.onWiden &&
            level > 0 &&
            band.hidesWords &&
            lines.length > 0 &&
            widthOf(lines.join('\n'), size, 500) + 46 < right - left;
          return (
            <g
              key={`${round} ${node}`}
              role="treeitem"
              aria-level={level + 1}
              aria-label={`${rule}: ${counted(groups.rows[node], 'row')}`}
              tabIndex={actions && node === focused ? 0 : -1}
              className={`band${level === 0 ? ' root' : ''}${level > 0 && path.includes(node) ? ' lit' : ''}${actions ? ' pressable' : ''}`}
              data-band={node}
              transform={`translate(${left},${rows[level]})`}
              onClick={(event) => ((event.target as Element).closest('.widen') ? widen(node) : press(band))}
              onKeyDown={(event) => onKeyDown(event, band)}
              onFocus={() => {
                setCursor(node);
                actions?.onPoint(node);
              }}
              onBlur={() => actions?.onPoint(undefined)}
              onPointerEnter={() => actions?.onPoint(node)}
              onPointerLeave={() => actions?.onPoint(undefined)}
            >
              <rect width={right - left} height={inner} rx={Math.min(6, inner / 2)} />
              {lines.map((line, at) => (
                <text
                  key={at === 0 ? 'first' : 'second'}
                  x={(right - left) / 2}
                  y={inner / 2 + (at - (lines.length - 1) / 2) * size * 1.08}
                  dy="0.35em"
                >
                  {line}
                </text>
              ))}
              {widens && (
                <g className="widen" transform={`translate(${right - left - 12},${inner / 2})`}>
                  <title>Widen this band to the whole stage</title>
                  <circle r={11} />
                  <path d="M-7,0H7M-4,-3l-3,3l3,3M4,-3l3,3l-3,3" />
                </g>
              )}
            </g>
          );
        })}
      </svg>
    </figure>
  );
});
