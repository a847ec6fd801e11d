import { type RefObject, useEffect, useRef } from 'react';
import type { Size } from '../../../shared/charts/Plot';
import { afterFirstPicture } from '../../../shared/state/firstPicture';
import type { Box, TreeLayout } from './layout';

/** A point of the layout is drawn at `(x, y) + k * point`. */
export interface Camera {
  x: number;
  y: number;
  k: number;
}

const leastReadable = 0.8;
const mostEnlarged = 1.5;
const zoomRange: [number, number] = [0.005, 3];

/** The whole tree, however small that makes it. */
export function fitted(layout: TreeLayout, room: Size): Camera {
  const k = Math.min(mostEnlarged, room.width / layout.width, room.height / layout.height);
  return { k, x: (room.width - layout.width * k) / 2, y: (room.height - layout.height * k) / 3 };
}

/** The whole tree if it can be read so, and otherwise the part around `focus`. */
export function readable(layout: TreeLayout, room: Size, focus: Box): Camera {
  const whole = fitted(layout, room);
  // A little smaller is better than a sliver cut off.
  if (whole.k >= 0.9 * leastReadable) return whole;
  const k = leastReadable;
  const along = (extent: number, space: number, wanted: number): number =>
    extent * k <= space ? (space - extent * k) / 2 : Math.max(space - extent * k, Math.min(0, wanted));
  return {
    k,
    x: along(layout.width, room.width, room.width / 2 - focus.x * k),
    y: Math.min(0, along(layout.height, room.height, room.height * 0.45 - focus.y * k)),
  };
}

export function zoomed({ x, y, k }: Camera, factor: number, room: Size): Camera {
  const next = Math.max(zoomRange[0], Math.min(zoomRange[1], k * factor));
  const [middle, centre] = [room.width / 2, Math.min(room.height / 2, y + room.height * k)];
  return { k: next, x: middle - ((middle - x) * next) / k, y: centre - ((centre - y) * next) / k };
}

export function isInView({ x, y, k }: Camera, room: Size, box: Box, slack = 0): boolean {
  const [across, down] = [x + box.x * k, y + box.y * k];
  return (
    across > -slack &&
    across < room.width + slack &&
    down > -slack - 1 &&
    down + box.height * k < room.height + slack + 1
  );
}

/**
 * Dragging pans; a pinch or Ctrl and the wheel zoom. The bare wheel still scrolls the page, and so does one finger
 * while the whole tree is in view.
 */
export function useGestures(
  svg: RefObject<SVGSVGElement | null>,
  state: { camera: Camera; overflows: boolean; move: (camera: Camera) => void },
): void {
  const latest = useRef(state);
  latest.current = state;
  useEffect(() => {
    let stop: (() => void) | undefined;
    let wanted = true;
    // Without the gestures, as when offline before they were cached, the buttons still zoom.
    const libraries = afterFirstPicture().then(() => Promise.all([import('d3-selection'), import('d3-zoom')]));
    libraries.then(
      ([{ select }, { zoom, ZoomTransform }]) => {
        if (!wanted || !svg.current) return;
        const target = select(svg.current);
        const allowed = (event: MouseEvent | TouchEvent): boolean => {
          const { camera, overflows } = latest.current;
          // d3 starts each gesture from the transform that it keeps on the element.
          target.property('__zoom', new ZoomTransform(camera.k, camera.x, camera.y));
          if ('touches' in event) return overflows || event.touches.length > 1;
          return event.type === 'wheel' ? event.ctrlKey || event.metaKey : event.button === 0;
        };
        const gestures = zoom<SVGSVGElement, unknown>()
          .scaleExtent(zoomRange)
          .clickDistance(4)
          .wheelDelta((event: WheelEvent) => Math.max(-0.4, Math.min(0.4, -event.deltaY * 0.02)))
          .filter(allowed)
          .on('zoom', ({ transform: { x, y, k } }) => latest.current.move({ x, y, k }));
        target.call(gestures).on('dblclick.zoom', null);
        stop = () => target.on('.zoom', null);
      },
      () => {},
    );
    return () => {
      wanted = false;
      stop?.();
    };
  }, [svg]);
}
