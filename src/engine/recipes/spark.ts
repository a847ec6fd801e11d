import { sparkLosses } from '../losses/spark';
import type { Recipe } from './types';

/** The very trees of Spark MLlib's GBTClassifier and GBTRegressor. */
export const spark: Recipe = {
  label: 'Spark',
  losses: sparkLosses,
  matchesMllib: true,
  gainPerWeight: true,
  l2Penalty: () => 0,
  routesBlanks: false,
  roundsAreCeiling: false,
  stopsEarly: ({ earlyStopping }) => earlyStopping,
  withoutEarlyStopping: { earlyStopping: false },
  usualAxes: [
    { name: 'maxDepth', values: [2, 4, 6] },
    { name: 'rounds', values: [10, 20, 40] },
  ],
};
