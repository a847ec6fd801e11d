import type { TableShape } from './types';

/** A default for each size of table: under 3,000 rows, under 15,000, under 100,000, and the rest. */
function bySize(...values: [number, number, number, number]): (shape: TableShape) => number {
  return ({ rows }) => values[[3000, 15_000, 100_000].filter((limit) => rows >= limit).length];
}

const singleTreeRate = bySize(0.04, 0.04, 0.05, 0.1);

/** Softmax takes half-sized Newton steps, and each of its rounds costs a tree for every class. */
function learningRate(shape: TableShape): number {
  if (shape.classes <= 2) return singleTreeRate(shape);
  return shape.classes < 10 && shape.rows < 15_000 ? 0.08 : 0.2;
}

/**
 * The Standard recipe's defaults that bear on accuracy. Each is a value or a function of the table's shape: a small
 * table gets shallow trees that differ much from each other, a large one deeper trees and a closer search.
 * `npm run bench:accuracy` measures them.
 */
export const standardDefaults = {
  rounds: 1000,
  learningRate,
  maxDepth: bySize(4, 5, 7, 7),
  rowFraction: 0.8,
  featureFraction: bySize(0.5, 0.5, 0.6, 0.6),
  minLeafRows: ({ rows }: TableShape): number => Math.max(1, Math.min(10, Math.round(Math.sqrt(rows) / 3))),
  minLeafHessian: 0.001,
  // Many classes leave each tree little curvature, which a larger penalty would drown.
  l2: ({ classes }: TableShape): number => (classes > 2 ? 0.3 : 2),
  cutsPerFeature: bySize(2, 8, 16, 32),
  categoryPenalty: 0.45,
  categorySmoothing: 10,
  minCategoryRows: 5,
  patience: 50,
};
