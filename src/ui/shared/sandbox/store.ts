import { create } from 'zustand';
import type { Point, SandboxId, Scatter } from '../../../engine/sandbox/shapes';
import { keepWithWork } from '../state/keep';
import { usualScatter } from './catalog';

export interface SandboxState {
  /** The sandbox that was opened last. */
  id: SandboxId | undefined;
  scatter: Scatter;
  /** In table order. While a point is dragged they run ahead of the model. */
  points: Point[];
  /** Whether the points differ from those that `scatter` gives. */
  edited: boolean;
}

export const useSandboxState = create<SandboxState>(() => ({
  id: undefined,
  scatter: usualScatter,
  points: [],
  edited: false,
}));

keepWithWork('sandbox', useSandboxState, ['id', 'scatter', 'points', 'edited']);
