/** What Explain can show, one at a time, and the panels of each. */
export const explainViews = [
  { value: 'overview', label: 'Overview', panels: ['beeswarm'] },
  { value: 'importance', label: 'Importance', panels: ['importances'] },
  { value: 'feature', label: 'One feature', panels: ['dependence', 'partial-dependence'] },
  { value: 'row', label: 'One row', panels: ['waterfall', 'what-if', 'what-if-paths'] },
  { value: 'all', label: 'All charts', panels: [] },
] as const;

export type ExplainView = (typeof explainViews)[number]['value'];

export function viewWith(panel: string | undefined): ExplainView | undefined {
  return explainViews.find(({ panels }) => panels.some((own) => own === panel))?.value;
}
