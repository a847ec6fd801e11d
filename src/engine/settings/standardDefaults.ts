import type { TableShape } from './types';

/** Also the default where `maxLeaves` limits a tree instead. */
export const greatestDepth = 30;

type Default = (shape: TableShape) => number;

/** A value for each size of table: under 1,500 rows, under 15,000, under 100,000, and the rest. */
function bySize(...values: [number, number, number, number]): Default {
  return ({ rows }) => values[[1500, 15_000, 100_000].filter((limit) => rows >= limit).length];
}

/** `value` for a target with at least this many classes. */
function fromClasses(classes: number, value: number, otherwise: Default): Default {
  return (shape) => (shape.classes >= classes ? value : otherwise(shape));
}

/** For a limit on a sum of Hessians: `rows` times what a typical row adds to it, so that units change nothing. */
function inHessians(rows: Default): Default {
  return (shape) => Number((rows(shape) * (shape.hessian ?? 1)).toPrecision(12));
}

/** Leaving out a row that counts for many shakes a tree as much as leaving out that many times the share of single rows. */
function rowFraction(shape: TableShape): number {
  const leftOut = 1 - bySize(0.7, 0.8, 0.9, 0.9)(shape);
  return Number((1 - leftOut / Math.max(1, shape.meanCount ?? 1)).toFixed(2));
}

function minLeafRows({ rows, meanCount = 1 }: TableShape): number {
  const singleRows = rows >= 15_000 ? 10 : Math.min(5, Math.ceil(rows / 30));
  return Math.ceil(singleRows / Math.max(1, meanCount)) || 1;
}

/** Softmax takes half-sized Newton steps, and each of its rounds costs a tree for every class. */
function learningRate(shape: TableShape): number {
  if (shape.classes <= 2) return bySize(0.03, 0.03, 0.05, 0.1)(shape);
  return shape.classes < 10 && shape.rows < 15_000 ? 0.08 : 0.2;
}

/**
 * The default rounds are a ceiling that early stopping rarely reaches. Without it they would overfit, so the steps then add
 * up to 10, near the middle of where the benchmark's tables stop. Softmax's half-sized steps add up to 20.
 */
export function roundsWithoutStopping(ceiling: number, learningRate: number, { classes }: TableShape): number {
  return Math.min(ceiling, Math.round((classes > 2 ? 20 : 10) / learningRate));
}

/**
 * The Standard recipe's defaults that bear on accuracy. Each is a value or a function of the table's shape. Where rows
 * are few, or few for each class, the trees differ much from each other; a large table gets deeper trees, a closer
 * search and fewer, larger steps. `npm run bench:accuracy` measures them.
 */
export const standardDefaults = {
  rounds: fromClasses(3, 1000, bySize(2000, 2000, 1500, 1000)),
  learningRate,
  maxDepth: bySize(4, 6, 7, 7),
  rowFraction,
  featureFraction: fromClasses(10, 0.35, bySize(0.5, 0.5, 0.7, 0.7)),
  minLeafRows,
  minLeafHessian: inHessians(() => 0.001),
  // A class's tree sees little curvature, which a larger penalty would drown.
  l2: inHessians(fromClasses(3, 0.3, bySize(2, 1, 1, 1))),
  cutsPerFeature: fromClasses(10, 4, bySize(3, 6, 24, 32)),
  clearWin: 8,
  categoryPenalty: 0.6,
  categorySmoothing: inHessians(() => 10),
  minCategoryRows: 5,
  patience: fromClasses(10, 30, bySize(80, 80, 50, 30)),
};
