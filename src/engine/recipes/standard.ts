import { losses } from '../losses';
import type { Recipe } from './types';

/** Histogram Newton boosting, as in XGBoost and LightGBM. */
export const standard: Recipe = {
  label: 'Standard',
  losses,
  matchesMllib: false,
  gainPerWeight: false,
  l2Penalty: ({ l2 }) => l2,
  routesBlanks: true,
  roundsAreCeiling: true,
  stopsEarly: ({ patience }) => patience > 0,
  withoutEarlyStopping: { patience: 0 },
  usualAxes: [
    { name: 'maxDepth', values: [2, 4, 6] },
    { name: 'minLeafRows', values: [5, 20, 50] },
  ],
};
