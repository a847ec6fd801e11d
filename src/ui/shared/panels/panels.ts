import type { boostPanels } from './boostPanels';

export type BoostPanel = (typeof boostPanels)[number];

const labels: Record<BoostPanel | 'header' | 'settings', string> = {
  header: 'Header and tabs',
  settings: 'Settings',
  transport: 'Play buttons',
  filmstrip: 'Filmstrip',
  steps: 'Pseudocode',
  narration: 'Narration',
  fit: 'Fit so far',
  residuals: 'Residuals',
  loss: 'Loss',
  tree: 'Tree',
  split: 'Why this split',
  importance: 'Feature importance',
  'row-summary': "A row's summary",
  row: "A row's path",
  gradient: 'Loss and gradient',
  classes: 'Rounds by class',
  compare: 'Compare runs',
  run: 'About the run',
};

/** What a link may hide, with the label that the Share dialog gives it. */
export const hideablePanels: ReadonlyMap<string, string> = new Map(Object.entries(labels));
