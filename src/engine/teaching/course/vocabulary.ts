// The names that a lesson may use. The page's tests hold those that are the page's to its own lists.

function words<const Word extends string>(...list: Word[]): Word[] {
  return list;
}

export const sampleIds = words('claims', 'clicks', 'churn', 'credit', 'penguins', 'ames', 'concrete', 'libsvm');
export const sandboxIds = words('flats', 'wave', 'steps', 'outliers', 'xor', 'circles', 'spiral', 'blobs');
export const tabs = words('Data', 'Boost', 'Evaluate', 'Tune', 'Explain', 'Predict');
export const stagePictures = words('main', 'sorted', 'tree', 'sum');

export const beats = words(
  ...(['errors', 'drop', 'question1', 'question2', 'question3', 'question4'] as const),
  ...(['average', 'leaves', 'correction', 'landing', 'merged'] as const),
);

export const panels = words(
  ...(['transport', 'filmstrip', 'narration', 'steps', 'fit', 'residuals', 'loss', 'tree', 'split'] as const),
  ...(['importance', 'row-summary', 'row', 'gradient', 'classes', 'compare', 'run'] as const),
);

/** Each operator and function, with the number of its operands. */
export const operators = {
  ...{ '+': 2, '-': 2, '*': 2, '/': 2, '**': 2, '<': 2, '<=': 2, '>': 2, '>=': 2, '==': 2, '!=': 2, '&&': 2, '||': 2 },
  ...{ near: 2, abs: 1, exp: 1, ln: 1, sqrt: 1, sigmoid: 1 },
};

export const modelFactNames = `
  recipe loss unit round rounds roundsInUse trees settings trainRows validationRows start startError errorBefore error
  finalError validationError finalValidationError bestRound bestValidationError stoppedEarly splits
  lowestTarget lowestPrediction medianMiss accuracy
  treeRows leaves treeGain treeClass nodeRows nodeResiduals nodeHessians nodeValue feature threshold leftLevels
  rightLevels blankSide blankRows gain leftRows rightRows leftValue rightValue leftAfter leftOver
  row actual before residual hessian leaf step after probabilityBefore probability scores probabilities`
  .trim()
  .split(/\s+/);

/** Those of the whole table, and of the Evaluate, Tune and Predict screens. */
export const screenFactNames = `
  table widest gappiest rowsWithBlanks importance firstTree lastTree commonestLabel highClass swappedR2 rocArea
  train validation test accuracyGap rocGap positiveClass commonClass search savedPredictions savedModel loadedModel`
  .trim()
  .split(/\s+/);

export const cardFactNames = ['rival', 'picture', 'marker'];
