import { max, mean, range, sum } from 'd3-array';
import { pathOf, predictScores } from '../../model/predict';
import { sampleRows, seededRandom } from '../../random';
import { lossOf } from '../../recipes';
import { cellOf, need, predictionsOf, rowOf, type Subject, treeOf } from './subject';

export interface TableView {
  columns: string[];
  rows: { row: number; cells: (string | number)[]; predicted: number; miss: number; loss: number; hessian: number }[];
  meanLoss: number;
}

/** The first training rows, as they stand after the round. */
export function tableView(subject: Subject): TableView {
  const { model, data, viewpoint } = subject;
  need(model.task !== 'multiclass', subject, 'a number or two classes to predict');
  const features = model.pipeline.features.slice(0, 2);
  const shown = data.split.train.toSorted().slice(0, 10);
  const scores = predictScores(model, data.matrix, { rows: shown, rounds: viewpoint.round });
  const predicted = predictionsOf(model, data.matrix, viewpoint.round, shown);
  const loss = lossOf(model);
  const rows = Array.from(shown, (row, index) => {
    const y = data.target[row];
    return {
      ...{ row, predicted: predicted[index], miss: y - predicted[index] },
      cells: [...features.map((_, feature) => cellOf(subject, feature, row)), model.classes[y] ?? y],
      loss: loss.value(y, [scores[index]]),
      hessian: loss.hessian(y, [scores[index]], 0),
    };
  });
  const columns = [...features.map(({ name }) => name), model.problem.target];
  return { columns, rows, meanLoss: Number(mean(rows, (row) => row.loss)) };
}

export interface BallView {
  /** Whether the ball is a leaf's value, shared by its rows, or one row's score. */
  ofLeaf: boolean;
  /** Where the ball starts. A row's score is `score` plus the ball's distance from here. */
  origin: number;
  rows: { y: number; score: number }[];
  domain: [number, number];
  /** Where the loss is lowest within the domain, to a thousandth of it. */
  lowest: number;
}

/** The loss of the selected node's rows, or else of the selected row, as it stands before the round. */
export function ballView(subject: Subject): BallView {
  const { model, data, viewpoint } = subject;
  need(model.task !== 'multiclass', subject, 'a number or two classes to predict');
  const { node, round } = viewpoint;
  const ofLeaf = node !== undefined;
  const members = ofLeaf
    ? data.split.train.filter((row) => pathOf(treeOf(subject), data.matrix, row).includes(node))
    : Int32Array.of(rowOf(subject));
  need(members.length <= 2000, subject, 'a node of at most 2,000 rows');
  const scores = predictScores(model, data.matrix, { rows: members, rounds: Math.max(0, round - 1) });
  const rows = Array.from(members, (row, index) => ({ y: data.target[row], score: scores[index] }));
  const loss = lossOf(model);
  const origin = ofLeaf ? 0 : scores[0];
  const isPlain = loss.unit === 'target';
  const aim = isPlain
    ? Number(mean(rows, ({ y, score }) => y - score)) || 1
    : 2 * (Math.sign(sum(rows, ({ y, score }) => loss.residual(y, [score], 0))) || 1);
  const ends = [origin - 0.5 * aim, origin + 2.3 * aim];
  const domain: [number, number] = [Math.min(...ends), Math.max(...ends)];
  const places = range(1001).map((step) => domain[0] + (step * (domain[1] - domain[0])) / 1000);
  const totals = places.map((at) => sum(rows, ({ y, score }) => loss.value(y, [score + at - origin])));
  return { ofLeaf, origin, rows, domain, lowest: places[totals.indexOf(Math.min(...totals))] };
}

export interface WeightsView {
  names: [string, string];
  classes: string[];
  /** `weight` is the row's Hessian before the round, over the mean one. `wrong` is also before the round. */
  points: { x: number; y: number; label: number; weight: number; wrong: boolean }[];
  /** The first question of the round's tree. */
  cut: { axis: number; at: number } | undefined;
  wrongRows: number;
  wrongRowShare: number;
  wrongWeightShare: number;
  heaviest: number;
}

export function weightsView(subject: Subject): WeightsView {
  const { model, data, viewpoint } = subject;
  const { features } = model.pipeline;
  const suits = model.task === 'binary' && features.length === 2 && features.every(({ levels }) => !levels);
  need(suits, subject, 'two classes and two number features');
  const tree = treeOf(subject);
  const rows = sampleRows(data.split.train, 400, seededRandom(1));
  const scores = predictScores(model, data.matrix, { rows, rounds: viewpoint.round - 1 });
  const loss = lossOf(model);
  const hessians = Array.from(rows, (row, index) => loss.hessian(data.target[row], [scores[index]], 0));
  const usual = Number(mean(hessians));
  const [xs, ys] = data.matrix.columns;
  const points = Array.from(rows, (row, index) => ({
    ...{ x: xs[row], y: ys[row], label: data.target[row], weight: hessians[index] / usual },
    wrong: viewpoint.round > 1 && scores[index] > 0 !== (data.target[row] === 1),
  })).filter(({ x, y }) => !Number.isNaN(x + y));
  const wrong = points.filter((point) => point.wrong);
  return {
    ...{ points, names: [features[0].name, features[1].name], classes: model.classes, wrongRows: wrong.length },
    cut: tree.feature[0] < 0 ? undefined : { axis: tree.feature[0], at: tree.threshold[0] },
    wrongRowShare: wrong.length / points.length,
    wrongWeightShare: sum(wrong, ({ weight }) => weight) / points.length,
    heaviest: Number(max(points, ({ weight }) => weight)),
  };
}

export interface ThresholdView {
  /** The validation rows of each class, in equal bins of probability from 0 to 1. */
  counts: number[][];
  classes: string[];
  threshold: number;
  found: number;
  missed: number;
  falseAlarms: number;
  cleared: number;
  recall: number;
  precision: number;
  accuracy: number;
  /** Of always naming the first class. */
  baseline: number;
}

const probabilityBins = 50;

export function thresholdView(subject: Subject): ThresholdView {
  const { model, data, viewpoint, marker: threshold = 0.5 } = subject;
  const rows = data.split.validation;
  need(model.task === 'binary' && rows.length > 0, subject, 'two classes and validation rows');
  const counts = [0, 1].map(() => new Array<number>(probabilityBins).fill(0));
  const flagged = [0, 0];
  for (const [index, probability] of predictionsOf(model, data.matrix, viewpoint.round, rows).entries()) {
    const label = data.target[rows[index]];
    counts[label][Math.min(probabilityBins - 1, Math.floor(probability * probabilityBins))]++;
    if (probability > threshold) flagged[label]++;
  }
  const [falseAlarms, found] = flagged;
  const [negatives, positives] = counts.map((bins) => sum(bins));
  const cleared = negatives - falseAlarms;
  return {
    ...{ counts, classes: model.classes, threshold, found, falseAlarms, cleared, missed: positives - found },
    ...{ recall: found / positives, precision: found / (found + falseAlarms) },
    ...{ accuracy: (found + cleared) / rows.length, baseline: negatives / rows.length },
  };
}
