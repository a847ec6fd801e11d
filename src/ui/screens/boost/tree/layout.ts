import { type HierarchyNode, hierarchy, tree as tidyTree } from 'd3-hierarchy';
import type { Tree } from '../../../../engine/model/types';
import type { Size } from '../../../shared/charts/Plot';
import { shapeOf } from '../../../shared/charts/treeShape';

/** A node's place: `x` is its middle and `y` its top. */
export interface Box {
  node: number;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Whether its children have boxes. */
  unfolded: boolean;
  parent: Box | undefined;
}

export interface TreeLayout extends Size {
  /** Depth first, left before right. */
  boxes: Box[];
}

interface Wishes {
  isUnfolded: (node: number) => boolean;
  /** The width of the feature's name in a split node. */
  nameWidth: (node: number) => number;
}

const splitHeight = 33;
const endHeight = 46;
const spacing = 4;
/** The zoom buttons share the top with the root. */
const toolsWidth = 90;
const slots = { least: 60, most: 132, cramped: 100, named: 220 };
const gaps = { least: 33, most: 64 };

/** The most levels of questions that can be read at full size in this room. */
export function levelsThatFit(tree: Tree, { width, height }: Size): number {
  const { depth, deepest } = shapeOf(tree);
  const ends = (levels: number): number =>
    depth.reduce((count, at, node) => count + Number(at === levels || (at < levels && tree.feature[node] < 0)), 0);
  let levels = Math.min(deepest, Math.floor((height * 1.08 - endHeight) / (splitHeight + gaps.least)));
  while (levels > 1 && ends(levels) * slots.least > width * 1.08) levels--;
  return Math.max(1, levels);
}

/** Boxes widen and levels part to fill the room; a tree too large for it keeps a readable size and overflows. */
export function layOut(tree: Tree, room: Size, { isUnfolded, nameWidth }: Wishes): TreeLayout {
  const root = hierarchy(0, (node) =>
    tree.feature[node] >= 0 && isUnfolded(node) ? [tree.left[node], tree.right[node]] : undefined,
  );
  const share = room.width / root.leaves().length;
  const slot = share < slots.least * 0.8 ? slots.cramped : Math.max(slots.least, Math.min(slots.most, share));
  const rootRoom = Math.min(slots.named, room.width - 2 * toolsWidth);
  const widthOf = (point: HierarchyNode<number>): number => {
    if (!point.children) return slot - spacing;
    const wanted = Math.max(slots.cramped, Math.min(point.parent ? slots.named : rootRoom, nameWidth(point.data) + 18));
    return Math.min(wanted, slot * (point.height > 1 ? 2.6 : 1.8)) - spacing;
  };
  const spare = (room.height - endHeight - 4) / Math.max(1, root.height) - splitHeight;
  const level = splitHeight + Math.max(gaps.least, Math.min(gaps.most, spare));
  const placed = tidyTree<number>()
    .nodeSize([1, level])
    .separation((a, b) => (widthOf(a) + widthOf(b)) / 2 + spacing)(root);
  const byNode = new Map<number, Box>();
  placed.eachBefore((point) => {
    const { data: node, x, y, children, parent } = point;
    const size = { width: widthOf(point), height: children ? splitHeight : endHeight };
    byNode.set(node, {
      node,
      x,
      y,
      ...size,
      unfolded: children !== undefined,
      parent: parent ? byNode.get(parent.data) : undefined,
    });
  });
  const boxes = [...byNode.values()];
  const left = boxes.reduce((least, box) => Math.min(least, box.x - box.width / 2), 0) - spacing / 2;
  for (const box of boxes) {
    box.x -= left;
    box.y += 2;
  }
  const width = boxes.reduce((most, box) => Math.max(most, box.x + box.width / 2), 0) + spacing / 2;
  return { boxes, width, height: root.height * level + endHeight + 4 };
}
