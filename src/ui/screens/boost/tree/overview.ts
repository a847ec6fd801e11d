import type { Tree } from '../../../../engine/model/types';
import type { Size } from '../../../shared/charts/Plot';
import { shapeOf } from '../../../shared/charts/treeShape';
import type { Camera } from './camera';
import type { Box } from './layout';

/** A box that is at least this wide can carry a name. */
export const namedWidth = 54;

const widest = 110;

/**
 * The boxes in screen pixels, for a tree too wide to read. Shrinking it evenly would leave a thin strip, so here the
 * levels keep the full height, and a split with room beside it stays wide enough for its name.
 */
export function overviewOf(tree: Tree, boxes: Box[], { x, k }: Camera, room: Size): Map<Box, Box> {
  const { depth } = shapeOf(tree);
  const levels: Box[][] = [];
  for (const box of boxes) {
    levels[depth[box.node]] ??= [];
    levels[depth[box.node]].push(box);
  }
  const pitch = Math.min(70, (room.height - 4) / levels.length);
  const placed = new Map<Box, Box>();
  for (const [level, row] of levels.entries()) {
    for (const [index, box] of row.entries()) {
      const apart = (other: Box | undefined): number => (other ? Math.abs(other.x - box.x) * k - 3 : widest);
      const middle = x + box.x * k;
      const free = Math.min(
        widest,
        apart(row[index - 1]),
        apart(row[index + 1]),
        2 * middle,
        2 * (room.width - middle),
      );
      const named = box.unfolded && free >= namedWidth && pitch >= 20;
      const width = named ? free : Math.max(2.5, Math.min(namedWidth - 1, box.width * k));
      const height = named ? 16 : box.unfolded ? 4 : Math.min(20, pitch * 0.6);
      placed.set(box, {
        ...box,
        x: middle,
        y: 2 + level * pitch,
        width,
        height,
        parent: box.parent && placed.get(box.parent),
      });
    }
  }
  return placed;
}
