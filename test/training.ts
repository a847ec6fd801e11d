import { normal, seededRandom } from '../src/engine/random';
import { trainModel } from '../src/engine/training/train';

/** A table from plain arrays: numbers, or strings for a category. `null` is a blank. */
export function tableOf(cells) {
  const columns = Object.entries(cells).map(([name, values]) => {
    if (!values.some((value) => typeof value === 'string')) {
      return { name, type: 'number', values: Float64Array.from(values, (value) => value ?? Number.NaN) };
    }
    const levels = [...new Set(values)].filter((level) => level !== null);
    const codeOf = new Map(levels.map((level, code) => [level, code]));
    return { name, type: 'category', levels, codes: Int32Array.from(values, (value) => codeOf.get(value) ?? -1) };
  });
  const reading = { fileName: 'test.csv', format: 'generated', options: {} };
  return { rowCount: Object.values(cells)[0].length, columns, notices: [], reading };
}

/** The Standard recipe with every random or data-dependent choice turned off, whatever the defaults are. */
export const plainSettings = {
  rounds: 4,
  learningRate: 0.3,
  maxDepth: 4,
  rowFraction: 1,
  featureFraction: 1,
  minLeafRows: 1,
  minLeafHessian: 0.001,
  l2: 1,
  cutsPerFeature: 0,
  categorySmoothing: 1,
  categoryPenalty: 0,
  minCategoryRows: 1,
  patience: 0,
  validation: 0,
};

/** Predicts `y` from every other column but `weight`, which holds the weights. */
export function requestFor(cells, settings = {}, threads = 1) {
  const problem = {
    target: 'y',
    task: ['logistic', 'exponential', 'softmax'].includes(settings.loss) ? 'classification' : 'regression',
    features: Object.keys(cells).filter((name) => name !== 'y' && name !== 'weight'),
    categorical: [],
    weight: cells.weight && 'weight',
  };
  return { problem, recipe: 'standard', settings: { ...plainSettings, ...settings }, threads };
}

export function trainOn(cells, settings = {}, threads = 1) {
  return trainModel(tableOf(cells), requestFor(cells, settings, threads));
}

const targets = {
  squared: (signal) => 5 + 2 * signal,
  absolute: (signal) => signal ** 3,
  huber: (signal) => signal ** 3,
  quantile: (signal) => signal ** 3,
  tweedie: (signal) => Math.max(0, signal),
  exponential: (signal) => Number(signal > 0.5),
  poisson: (signal) => Math.floor(Math.exp(signal / 2)),
  gamma: (signal) => Math.exp(signal / 2),
  logistic: (signal) => Number(signal > 0.5),
  softmax: (signal) => Number(signal > -0.5) + Number(signal > 0.8),
};

export { lossNames } from '../src/engine/losses';

/** Numbers and categories of several kinds, `copies` of each, with a noisy target that suits `loss`. */
export function randomCells({ rows, seed = 1, loss = 'squared', weighted = false, copies = 1 }) {
  const random = seededRandom(seed);
  const column = (draw) => Array.from({ length: rows }, (_, row) => draw(row));
  const pick = (count) => Math.floor(random() * count);
  const cells = {};
  for (let copy = 0; copy < copies; copy++) {
    cells[`smooth${copy}`] = column(() => normal(random));
    cells[`gapped${copy}`] = column(() => (random() < 0.25 ? null : pick(20) - 5));
    cells[`flag${copy}`] = column(() => pick(2));
    cells[`few${copy}`] = column(() => 'abc'[pick(3)]);
    cells[`many${copy}`] = column(() => (random() < 0.1 ? null : `level ${pick(pick(40) + 1)}`));
  }
  cells.constant = column(() => 7);
  cells.y = column((row) => {
    const effects = (cells.gapped0[row] ?? 12) / 10 + ((cells.many0[row]?.charCodeAt(6) ?? 0) % 3) / 2;
    const twist = cells.smooth0[row] * (cells.few0[row] === 'b' ? -1 : 1) + cells.flag0[row] / 2;
    // The first rows make sure that every class occurs.
    return targets[loss](row < 3 ? 2 * row - 2 : effects + twist - 1 + normal(random) / 2);
  });
  if (weighted) cells.weight = column((row) => (row >= 3 && random() < 0.1 ? 0 : 0.2 + 2 * random()));
  return cells;
}
