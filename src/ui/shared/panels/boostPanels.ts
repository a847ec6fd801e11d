/** The `data-panel` names on the Boost screen. Links hold them, so none may change. */
export const boostPanels = [
  'transport',
  'filmstrip',
  'narration',
  'steps',
  'fit',
  'residuals',
  'loss',
  'tree',
  'split',
  'importance',
  'row-summary',
  'row',
  'gradient',
  'classes',
  'compare',
  'run',
] as const;
