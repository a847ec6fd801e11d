import type { ReactElement } from 'react';

export type Point = [x: number, y: number];

/** Many dots of one colour as one path, which is quick to draw and small in a saved file. */
export function Dots({ points, color, size = 4 }: { points: Point[]; color: string; size?: number }): ReactElement {
  const path = points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join('');
  return <path d={path} fill="none" stroke={color} strokeWidth={size} strokeLinecap="round" strokeOpacity={0.8} />;
}

/** The index of the point nearest to a click on an SVG, or -1 if none is within a finger's reach. */
export function pointAt(event: { clientX: number; clientY: number; currentTarget: Element }, points: Point[]): number {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  const distances = points.map(([x, y]) => Math.hypot(left + x - event.clientX, top + y - event.clientY));
  const nearest = Math.min(...distances);
  return nearest <= 16 ? distances.indexOf(nearest) : -1;
}
