/** The Standard recipe's defaults that bear on accuracy. Each is a value or a function of the table's shape. */
export const standardDefaults = {
  rounds: 1000,
  learningRate: 0.05,
  maxDepth: 6,
  rowFraction: 1,
  featureFraction: 1,
  minLeafRows: 10,
  minLeafHessian: 0.001,
  l2: 1,
  cutsPerFeature: 0,
  categoryPenalty: 0,
  categorySmoothing: 10,
  minCategoryRows: 5,
  patience: 50,
};
