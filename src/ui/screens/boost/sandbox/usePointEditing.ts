import { type KeyboardEvent, type PointerEvent, type SVGProps, useEffect, useRef, useState } from 'react';
import type { Scale } from '../../../shared/charts/Axes';
import { addPoint, erasePoint, replacePoint } from '../../../shared/sandbox/actions';
import { side } from '../../../shared/sandbox/catalog';
import { useSandboxState } from '../../../shared/sandbox/store';
import { select } from '../../../shared/state/store';

/** `label` is the class of the points that are added. */
export type Tool = { kind: 'drag' | 'erase' } | { kind: 'add'; label: number | undefined };

type Place = [number, number];

/** In pixels. */
const reach = 14;
const dragStart = 4;
const keySteps: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function inSquare(value: number): number {
  return Math.round(100 * Math.min(side, Math.max(0, value))) / 100;
}

function movePoint(row: number, place: Place): void {
  replacePoint(row, [...place, ...useSandboxState.getState().points[row].slice(2)]);
}

/** Handlers that let a pointer, a finger or the keys add, drag and erase points. `cursor` is where the keys are. */
export function usePointEditing(
  tool: Tool,
  { x, y }: { x: Scale; y: Scale },
  report: (message: string | undefined) => void,
): { handlers: SVGProps<SVGSVGElement>; cursor: Place | undefined } {
  const ref = useRef<SVGSVGElement>(null);
  const held = useRef<{ row: number; from?: Place }>(undefined);
  const [cursor, setCursor] = useState<Place>();

  const nearest = ([across, up]: Place, within: number): number | undefined => {
    const distances = useSandboxState
      .getState()
      .points.map((point) => Math.hypot(x(point[0]) - x(across), y(point[1]) - y(up)));
    const least = Math.min(...distances);
    return least <= within ? distances.indexOf(least) : undefined;
  };
  const placeOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Place => {
    const { left, top } = (ref.current as SVGSVGElement).getBoundingClientRect();
    return [inSquare(x.invert(clientX - left)), inSquare(y.invert(clientY - top))];
  };
  const use = (place: Place, within: number): number | undefined => {
    const row = nearest(place, within);
    if (tool.kind === 'add') report(addPoint(tool.label === undefined ? place : [...place, tool.label]));
    else if (tool.kind === 'drag') select({ row });
    else if (row !== undefined) report(erasePoint(row));
    return tool.kind === 'drag' ? row : undefined;
  };

  // A finger that misses every point scrolls the page. React's own touch listeners cannot prevent scrolling.
  useEffect(() => {
    const holdPage = (event: TouchEvent): void => {
      if (tool.kind !== 'drag' || nearest(placeOf(event.touches[0]), reach) !== undefined) event.preventDefault();
    };
    const element = ref.current;
    element?.addEventListener('touchstart', holdPage, { passive: false });
    return () => element?.removeEventListener('touchstart', holdPage);
  });

  const onPointerDown = (event: PointerEvent<SVGSVGElement>): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setCursor(undefined);
    const row = use(placeOf(event), reach);
    held.current = row === undefined ? undefined : { row, from: [event.clientX, event.clientY] };
  };
  const onPointerMove = (event: PointerEvent<SVGSVGElement>): void => {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    if (tool.kind === 'erase') use(placeOf(event), reach / 2);
    if (!held.current) return;
    const { row, from } = held.current;
    if (from && Math.hypot(event.clientX - from[0], event.clientY - from[1]) < dragStart) return;
    held.current = { row };
    movePoint(row, placeOf(event));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const here = cursor ?? [side / 2, side / 2];
    const step = keySteps[event.key];
    if (!step && event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    event.stopPropagation();
    if (step) {
      const length = event.shiftKey ? 1 : 0.25;
      const next: Place = [inSquare(here[0] + length * step[0]), inSquare(here[1] + length * step[1])];
      setCursor(next);
      if (held.current) movePoint(held.current.row, next);
      return;
    }
    const row = held.current ? undefined : use(here, Number.POSITIVE_INFINITY);
    held.current = row === undefined ? undefined : { row };
    const point = row === undefined ? here : useSandboxState.getState().points[row];
    setCursor([point[0], point[1]]);
  };
  const release = (): void => {
    held.current = undefined;
  };
  const onBlur = (): void => {
    release();
    setCursor(undefined);
  };
  return {
    handlers: { ref, onPointerDown, onPointerMove, onLostPointerCapture: release, onKeyDown, onBlur },
    cursor,
  };
}
