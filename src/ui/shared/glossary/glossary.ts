/** Short definitions that `Term` shows in place. Each stands alone: it may be the first that a student reads. */
export const glossary = {
  accuracy: 'The share of rows that are given the right class.',
  AdaBoost: 'The first practical booster. It gives more weight to the rows that earlier trees got wrong.',
  bagging: 'Growing many trees independently, each on its own random draw of rows, and averaging them.',
  baseline: 'What you would score with no model: always predicting the average, or the most common class.',
  bin: 'A range of neighbouring values. A tree may cut a number only between two bins.',
  boosting: 'Adding small trees one after another, each fitted to what the earlier ones still get wrong.',
  category: 'A feature whose values are names, such as regions, with no order and no arithmetic.',
  'cross-validation':
    'Parting the rows into folds, then scoring each fold with a model trained on the others, and averaging.',
  depth: 'The most questions that a tree may ask about one row.',
  'early stopping': 'Ending training once the validation loss has stopped falling, and keeping the best round.',
  feature: 'A column that the model may ask about.',
  gain: 'How much a split lowers the loss. The tree tries every cut and takes the one with the highest gain.',
  gradient: "The slope of the loss at a row's prediction. Moving the prediction the opposite way lowers the loss.",
  Hessian:
    'How sharply the loss curves at a row. It is 1 for squared error and p × (1 − p) for a probability p, so its sum is not always a count of rows.',
  importance: "A feature's share of the gain of all splits. It says what training used, not what causes what.",
  interaction: 'When the effect of one feature depends on the value of another.',
  'L2 penalty': "A number added below the line in each leaf's fraction. It pulls leaves toward 0, small leaves most.",
  leaf: 'An end of a tree. Every row that reaches it gets the same number.',
  leakage: 'When training sees something that it would not have in real use, so that scores come out too good.',
  'learning rate': "The share of each tree's correction that is kept. Smaller steps need more rounds.",
  'log loss': 'Minus the logarithm of the probability that was given to what happened. Sure and wrong costs most.',
  'log-odds': 'A probability p written as ln(p / (1 − p)). 0 is 50%, +2 is 88% and −2 is 12%. It can be any number.',
  loss: 'A number for how wrong the predictions are. Training makes it smaller.',
  MCC: 'Matthews correlation between predicted and actual classes: 0 is guessing, 1 is perfect.',
  median: 'The middle value: half lie above it and half below, however far.',
  'Newton step': 'A step sized by both slope and curvature: the sum of the residuals over the sum of the Hessians.',
  node: 'A box in a tree. It holds some rows, and either asks them a question or is a leaf.',
  odds: 'The chance of yes divided by the chance of no. A probability of 80% is odds of 4, or 4 to 1.',
  outlier: 'A row whose target lies far from those of the rows like it.',
  overfitting: 'Learning the noise in the training rows, so that the model gets worse on new rows.',
  precision: 'Of the rows that the model calls positive, the share that really are.',
  recall: 'Of the rows that really are positive, the share that the model finds.',
  residual: 'What is left to fix: actual minus predicted. For other losses than squared error, the negative gradient.',
  RMSE: "Root mean squared error: the size of a typical miss, in the target's own unit.",
  'ROC area': 'The chance that a random positive row scores higher than a random negative one. 0.5 is guessing.',
  round: 'One turn of boosting: find the residuals, grow a tree on them, and add it.',
  'SHAP value': "A feature's share of one prediction: its push, averaged over every order of telling the features.",
  sigmoid: 'The S-shaped curve 1 / (1 + exp(−x)), which turns log-odds into a probability.',
  softmax: 'Turns one score per class into probabilities: take exp of each, then divide by their sum.',
  split: 'A yes-or-no question about one feature, which parts some rows in two.',
  stump: 'A tree of depth 1: one question and two leaves.',
  target: 'The column that the model learns to predict.',
  'test rows': 'Rows kept out of training and out of every choice, for one final, fair check.',
  threshold: 'The probability above which the model says yes.',
  'training rows': 'The rows that the trees learn from.',
  'validation rows': 'Rows hidden from the trees, used to see how the model does on new data and to choose settings.',
};

export type TermName = keyof typeof glossary;

/** Finds a term among a lesson's own, and then in the glossary, whatever its capitals. */
export function definitionOf(term: string, own: Record<string, string>): { name: string; text: string } | undefined {
  const entries = [...Object.entries(own), ...Object.entries(glossary)];
  const found = entries.find(([name]) => name.toLowerCase() === term.toLowerCase());
  return found && { name: found[0], text: found[1] };
}
