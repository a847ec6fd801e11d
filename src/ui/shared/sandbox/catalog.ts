import type { SandboxId, Scatter } from '../../../engine/sandbox/shapes';
import type { SettingOverrides } from '../../../engine/settings/types';

export interface SandboxColumn {
  name: string;
  /** Present for a category. */
  levels?: string[];
}

export interface Sandbox {
  id: SandboxId;
  title: string;
  teaches: string;
  view: 'curve' | 'surface' | 'arithmetic';
  /** The features, then the target. */
  columns: SandboxColumn[];
  /** Laid over the plain teaching settings. */
  settings: SettingOverrides;
}

/** Curves and surfaces are drawn from 0 to this on both axes. */
export const side = 10;
export const usualScatter: Scatter = { noise: 0.25, size: 160, seed: 1 };
export const sizeRange = { min: 20, max: 600 };

/** Classes are named after their marks, so a picture needs neither colour nor legend. */
export const marks = ['dot', 'square', 'triangle'];

function curve(id: SandboxId, title: string, teaches: string): Sandbox {
  return { id, title, teaches, view: 'curve', columns: [{ name: 'x' }, { name: 'y' }], settings: {} };
}

function surface(id: SandboxId, title: string, teaches: string, classes: number, settings: SettingOverrides): Sandbox {
  const columns = [{ name: 'x1' }, { name: 'x2' }, { name: 'mark', levels: marks.slice(0, classes) }];
  return { id, title, teaches, view: 'surface', columns, settings };
}

export const sandboxes: Sandbox[] = [
  {
    id: 'flats',
    title: 'Eight flats (invented)',
    teaches: 'All the arithmetic, small enough to check by hand',
    view: 'arithmetic',
    columns: [{ name: 'size' }, { name: 'balcony', levels: ['no', 'yes'] }, { name: 'rent' }],
    settings: {
      ...{ rounds: 12, learningRate: 0.5, maxDepth: 1, validation: 0 },
      ...{ minLeafRows: 1, minCategoryRows: 1, categorySmoothing: 0 },
    },
  },
  curve('wave', 'Wave (simulated)', 'A smooth curve, built from steps'),
  curve('steps', 'Steps (simulated)', 'The shape that trees fit best'),
  curve('outliers', 'Outliers (simulated)', 'A few wild points, and which loss minds them'),
  surface('xor', 'XOR (simulated)', 'Two features that only matter together', 2, { maxDepth: 3 }),
  surface('circles', 'Circles (simulated)', 'A round boundary from straight cuts', 2, {}),
  surface('spiral', 'Spiral (simulated)', 'A boundary that needs depth and rounds', 2, { maxDepth: 4 }),
  surface('blobs', 'Three blobs (simulated)', 'One tree per class in every round', 3, {}),
];

export function findSandbox(id: string | undefined): Sandbox | undefined {
  return sandboxes.find((sandbox) => sandbox.id === id);
}
