import { mean, range, sum } from 'd3-array';
import { weightsFor } from '../data/features/counts';
import { makeFolds } from '../data/features/splits';
import type { Dataset, Problem, RowSplit } from '../data/features/types';
import { gainImportance } from '../explanation/importance';
import type { Pause } from '../messages';
import { averageOf } from '../model/members';
import { boundsFrom, type Predicted, rangeLevels, rowsNeededFor, spreadMatrix, spreadsOf } from '../model/ranges';
import type { Model, Ranges } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { answersFrom } from '../scoring/answers';
import { resolveSettings } from '../settings/resolve';
import type { SettingOverrides } from '../settings/types';
import { type Scores, validationScores } from '../training/folds';
import { finish, startOn } from '../training/train';
import { weightCovered } from './coverage';
import { unitCount, unitsOf } from './units';

const MOST_ROWS = 5000;
const MOST_FEATURES = 8;
const FOLDS = 3;
/** Enough for a range of 99%, which is also the fewest rows that get a band of their own. */
const QUANTILES = rowsNeededFor(rangeLevels.max);
const MOST_BANDS = 3;
/** The loss needs sizes above 0, so each is raised by this share of their mean. */
const LEAST_SIZE = 0.02;

/** The gamma loss judges a spread by its ratio to the error, so rows with small errors count as much as the others. */
const spreadSettings: SettingOverrides = {
  loss: 'gamma',
  rounds: 40,
  patience: 5,
  learningRate: 0.2,
  maxDepth: 2,
  maxBins: 32,
  rowFraction: 1,
  featureFraction: 1,
  l2: 10,
};

/** Held-out rows. Every array but `matrix` has an entry for each of `rows`. */
interface Sample extends Predicted {
  actual: Float64Array;
  errors: Float64Array;
  weights: Float64Array;
}

function sampleOf(model: Model, data: Dataset, held: Scores): Sample {
  const byRow = weightsFor(data, held.rows);
  const usable = held.rows.map((_, at) => at).filter((at) => !byRow || byRow[held.rows[at]] > 0);
  const places = sampleRows(usable, MOST_ROWS, seededRandom(1));
  const rows = places.map((at) => held.rows[at]);
  const { predicted } = answersFrom(
    model,
    Float64Array.from(places, (at) => held.scores[at]),
  );
  const actual = Float64Array.from(rows, (row) => data.target[row]);
  const errors = actual.map((value, at) => (model.logTarget ? Math.log(value / predicted[at]) : value - predicted[at]));
  const weights = Float64Array.from(rows, (row) => byRow?.[row] ?? 1);
  return { matrix: data.matrix, rows, predicted, actual, errors, weights };
}

/** The sample as a dataset whose target is the size of each error. */
function sizesOf(sample: Sample, data: Dataset, features: number[]): Dataset {
  const least = LEAST_SIZE * (mean(sample.errors, Math.abs) || Number.EPSILON);
  const none = new Int32Array(0);
  const described = [{ name: 'prediction' }, ...features.map((feature) => data.pipeline.features[feature])];
  const meanWeight = Number(mean(sample.weights));
  return {
    pipeline: {
      inputs: described.map(({ name }) => ({ kind: 'number', column: name })),
      stages: [],
      features: described.map((feature, input) => ({ ...feature, input })),
    },
    matrix: spreadMatrix(features, sample),
    target: sample.errors.map((error) => Math.abs(error) + least),
    classes: [],
    weights: sample.weights.map((weight) => weight / meanWeight),
    split: { train: none, validation: none, test: none },
    notices: [],
  };
}

/** Folds of places in the sample. A group, or a block of time, stays whole if there are enough of them. */
function foldsOf({ rows, errors }: Sample, data: Dataset): RowSplit[] {
  const units = unitsOf(data, rows);
  const groups = units && unitCount(units) >= 2 * FOLDS ? units : undefined;
  const places = rows.map((_, at) => at);
  return makeFolds(places, { method: 'random', seed: 1, target: errors, classes: 0, groups, folds: FOLDS });
}

/** One spread model per fold: their average, and each row's spread by the one that did not learn from it. */
async function fitSpread(
  sizes: Dataset,
  folds: RowSplit[],
  pause?: Pause,
): Promise<Pick<Ranges, 'start' | 'trees'> & { spreads: Float64Array }> {
  const { rowCount, columns } = sizes.matrix;
  const shape = { rows: rowCount, features: columns.length, classes: 0 };
  const minLeafRows = Math.max(15, Math.ceil(rowCount / 100));
  const settings = resolveSettings('standard', { ...spreadSettings, minLeafRows }, shape);
  const problem: Problem = { target: 'error', task: 'regression', features: [], categorical: [] };
  const asSpread = (models: Model[]): Pick<Ranges, 'start' | 'trees'> => {
    const { start, rounds } = averageOf(
      models,
      models.map(() => 1 / models.length),
    );
    return { start: start[0], trees: rounds.flat() };
  };
  const models: Model[] = [];
  const spreads = new Float64Array(rowCount);
  for (const split of folds) {
    const model = await finish(await startOn({ ...sizes, split }, { problem, recipe: 'standard', settings }), {
      pause,
    });
    const own = spreadsOf(asSpread([model]), sizes.matrix);
    for (const at of split.validation) spreads[at] = own[at];
    models.push(model);
  }
  return { ...asSpread(models), spreads };
}

/** Kish's effective sample size: how many rows of equal weight would tell as much as these. */
function effectiveRows(places: Int32Array, weights: Float64Array): number {
  const total = sum(places, (at) => weights[at]);
  return total > 0 ? Math.round(1 / sum(places, (at) => (weights[at] / total) ** 2)) : 0;
}

/** Evenly spaced quantiles. Few rows of equal weight give their own sorted values. */
function quantilesOf(places: Int32Array, values: Float64Array, weights: Float64Array): number[] {
  const sorted = places.toSorted((first, second) => values[first] - values[second]);
  const total = sum(sorted, (at) => weights[at]);
  const rows = effectiveRows(sorted, weights);
  const count = Math.min(QUANTILES, rows);
  // A new row's own weight counts too, as in any conformal prediction.
  const step = (total + total / rows) / (count + 1);
  let [next, passed] = [0, weights[sorted[0]]];
  return range(1, count + 1).map((rank) => {
    while (next < sorted.length - 1 && passed + weights[sorted[next + 1]] / 2 < rank * step)
      passed += weights[sorted[++next]];
    return values[sorted[next]];
  });
}

/** Errors are often skewed one way for low predictions and another for high ones, so each band is calibrated alone. */
function bandsOf({ predicted, weights }: Sample, scaled: Float64Array, places: Int32Array): Ranges['bands'] {
  const sorted = Float64Array.from(places, (at) => predicted[at]).sort();
  const wanted = Math.max(1, Math.min(MOST_BANDS, Math.floor(effectiveRows(places, weights) / QUANTILES)));
  const starts = [0];
  for (let band = 1; band < wanted; band++) {
    const start = sorted.indexOf(sorted[Math.floor((band * sorted.length) / wanted)]);
    if (start - starts[starts.length - 1] >= QUANTILES) starts.push(start);
  }
  return starts.map((start, band) => {
    const [from, to] = [sorted[start], sorted[starts[band + 1]] ?? Infinity];
    const own = places.filter((at) => predicted[at] >= from && predicted[at] < to);
    return { from, errors: quantilesOf(own, scaled, weights) };
  });
}

/**
 * Ranges for a model of a number, or undefined where too few rows were held out. `held` defaults to the model's
 * validation rows; a model that was refitted on all rows brings those of its first training.
 */
export async function calibrateRanges(
  model: Model,
  data: Dataset,
  { held, pause }: { held?: Scores; pause?: Pause } = {},
): Promise<Ranges | undefined> {
  if (model.task !== 'regression' || !model.training) return undefined;
  const sample = sampleOf(model, data, held ?? (await validationScores(model, data)));
  const { predicted, errors, weights } = sample;
  const places = Int32Array.from(errors.keys());
  const rows = effectiveRows(places, weights);
  // The spread's loss sums squares of the errors' sizes.
  if (rows < rowsNeededFor(0.9) || !errors.every((error) => Math.abs(error) < 1e150)) return undefined;
  const gains = gainImportance(model, model.roundsInUse);
  const features = [...gains.keys()]
    .filter((feature) => gains[feature] > 0)
    .sort((first, second) => gains[second] - gains[first])
    .slice(0, MOST_FEATURES);
  const folds = foldsOf(sample, data);
  const { start, trees, spreads } = await fitSpread(sizesOf(sample, data, features), folds, pause);
  const scaled = errors.map((error, at) => error / spreads[at]);
  const scale = { onLogScale: model.logTarget !== undefined, ...(!data.target.some((y) => y < 0) && { floor: 0 }) };
  const levels = range(100 * rangeLevels.min, 100 * rangeLevels.max + 1).map((percent) => percent / 100);
  const covered = levels.map(() => 0);
  for (const { train, validation } of folds) {
    const without = { ...scale, bands: bandsOf(sample, scaled, train) };
    const pick = (values: Float64Array): Float64Array => Float64Array.from(validation, (at) => values[at]);
    const own = {
      predicted: pick(predicted),
      spreads: pick(spreads),
      actual: pick(sample.actual),
      weights: pick(weights),
    };
    for (const [at, level] of levels.entries()) covered[at] += weightCovered(boundsFrom(without, own, level), own);
  }
  const total = sum(weights);
  return {
    ...{ rounds: model.roundsInUse, rows, features, start, trees, ...scale },
    bands: bandsOf(sample, scaled, places),
    coverage: covered.map((weight) => Number((weight / total).toFixed(4))),
  };
}
