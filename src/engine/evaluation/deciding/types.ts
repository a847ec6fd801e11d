/** What acting on a row brings and costs, in any one currency. */
export interface Stakes {
  /** Gained for each positive row that is acted on. */
  worth: number;
  /** Paid for each row that is acted on. */
  cost: number;
}

/** Acting on the rows with the highest predictions. Rows count by their weight. */
export interface Cut {
  /** The shares of all rows, and of all hits (or of the target's total), that lie above the cut. */
  share: number;
  gain: number;
}

export interface Decile {
  /** Means over the tenth of the rows: of the prediction, and of the target or of being positive. */
  predicted: number;
  actual: number;
  /** `actual` as a multiple of the mean of all rows. */
  lift: number;
  /** The share of all hits in this and the higher deciles. */
  gain: number;
}

export interface Profit extends Stakes {
  /** Where acting pays most on these rows. `threshold` is for the model's decision. */
  best: Cut & { threshold: number; profit: number };
  /** The profit of acting on every row. */
  everyone: number;
}

/** How well the predictions order the rows. */
export interface Ranking {
  /** The rows' weight, and the hits (or the target's total) among them. */
  rows: number;
  hits: number;
  /** The gains curve, thinned for drawing. */
  curve: Cut[];
  /** The highest predictions first. */
  deciles: Decile[];
  /** The normalised Gini coefficient: 0 for a random order and 1 for the best. For two classes it is 2 AUC − 1. */
  gini: number;
  profit?: Profit;
}

/** Some rows that share a level, or a range of values, of one column. */
export interface Segment {
  column: string;
  label: string;
  rows: number;
  /** Weighted means of the target and of the prediction. */
  actual: number;
  expected: number;
  /** The standard error of their difference. */
  error: number;
}

/** Each is absent where it does not suit the target or the loss. */
export interface ErrorFigures {
  deviance?: { label: string; value: number; explained: number };
  /** The mean and the median of |actual − predicted| / actual. */
  percentageError?: { mean: number; median: number };
}
