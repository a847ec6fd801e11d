import { range, sum } from 'd3-array';
import type { Dataset } from '../../data/features/types';
import { dense } from '../../data/table/sparse';
import { logStepLimit } from '../../losses/types';
import { exposureOf } from '../../model/exposure';
import type { BinnedFeature } from '../binned';
import type { TrainingRows } from '../rows';
import { Monotone } from '../standard/monotone';
import type { Loss, Pause } from '../types';
import { type Shape, shapesOf } from './basis';

// An additive model with one curve per column, by penalised Newton steps on one column at a time. Each coefficient has
// a normal prior, whose variance is estimated along the way by MacKay's rule: the coefficients' sum of squares over the
// number of them that the rows determine. So a column that tells nothing gets a flat curve, with no setting to tune.

/** Thirty did no better, and six worse. */
const SWEEPS = 12;
/** The first guess at how much of the noise's variance all columns explain. */
const FIRST_SHARE = 0.1;

/** One column as the curves see it. Arrays are by bin, and the last bin is the blanks'. */
export interface Column extends Pick<BinnedFeature, 'column' | 'edges'> {
  feature: number;
  /** The training rows that have weight. */
  rows: Float64Array;
  /** For a number. */
  shapes?: ReturnType<typeof shapesOf>;
  /** 1 for a rule that it must rise, -1 for fall, otherwise 0. */
  direction: number;
}

/** What a column adds to one output's score, by bin. */
export interface Curve {
  effects: Float64Array;
  hessians: Float64Array;
}

/** The columns that can have a curve: not the exposure, nor those that are held sparse. */
export function columnsOf({ pipeline, matrix }: Dataset, training: TrainingRows): Column[] {
  const { features, tableRows, trainCount, weights } = training;
  const { directions } = new Monotone(pipeline);
  const exposure = exposureOf(pipeline);
  return features.flatMap(({ column, edges, valueBins, sparse }, feature): Column[] => {
    if (sparse || feature === exposure) return [];
    const values = dense(matrix.columns[feature]);
    const [rows, mass, means] = range(3).map(() => new Float64Array(valueBins + 1));
    for (let at = 0; at < trainCount; at++) {
      const [bin, weight] = [column[at], weights ? weights[at] : 1];
      if (weight === 0) continue;
      rows[bin]++;
      mass[bin] += weight;
      if (bin < valueBins) means[bin] += (values[tableRows[at]] - means[bin]) * (weight / mass[bin]);
    }
    const total = sum(mass);
    const shapes =
      edges &&
      shapesOf(
        means,
        mass.map((own) => own / total),
      );
    return [{ feature, column, edges, rows, shapes, direction: directions[feature] }];
  });
}

/** The variance of some coefficients, with what this sweep has seen of them. */
class Prior {
  private squares = 0;
  private determined = 0;

  /** A prior with a `parent` leans on it as much as on one coefficient, and informs it. */
  constructor(
    public variance: number,
    private readonly parent?: Prior,
  ) {}

  observe(square: number, determined: number): void {
    this.squares += square;
    this.determined += determined;
    this.parent?.observe(square, determined);
  }

  update(): void {
    const variance = (this.squares + (this.parent?.variance ?? 0)) / (this.determined + (this.parent ? 1 : 0));
    if (variance > 0) this.variance = variance;
    [this.squares, this.determined] = [0, 0];
  }
}

type Priors = Record<'lines' | 'waves' | 'levels', Prior>;

/** The training rows' weighted residuals and Hessians for one output, with the variance of the noise and the largest step. */
interface Working {
  residuals: Float64Array;
  hessians: Float64Array;
  noise: number;
  limit: number;
}

const within = (limit: number, value: number): number => Math.max(-limit, Math.min(limit, value));

class Term implements Curve {
  readonly effects: Float64Array;
  readonly hessians: Float64Array;
  private readonly residuals: Float64Array;
  private readonly steps: Float64Array;
  private readonly coefficients = new Map<Shape, number>();
  private readonly prior: Prior;

  constructor(
    private readonly source: Column,
    private readonly shared: Priors,
  ) {
    [this.effects, this.hessians, this.residuals, this.steps] = range(4).map(
      () => new Float64Array(source.rows.length),
    );
    const parent = source.shapes ? shared.waves : shared.levels;
    this.prior = new Prior(parent.variance, parent);
  }

  /** Moves the curve, and with it the scores and, to first order, the residuals. */
  improve(working: Working, scores: Float64Array): void {
    const { column, shapes, direction } = this.source;
    const { residuals, hessians } = working;
    const [binResiduals, binHessians, steps] = [this.residuals.fill(0), this.hessians.fill(0), this.steps.fill(0)];
    for (let at = 0; at < scores.length; at++) {
      binResiduals[column[at]] += residuals[at];
      binHessians[column[at]] += hessians[at];
    }
    if (shapes) {
      this.moveShape(shapes.line, working, this.shared.lines, 1, direction);
      this.moveShape(shapes.blank, working, this.shared.lines, 1);
      // Only a line is sure to keep a monotone rule.
      if (direction === 0)
        for (const [at, wave] of shapes.waves.entries()) this.moveShape(wave, working, this.prior, 1 / (at + 1) ** 2);
    } else this.moveLevels(working);
    this.prior.update();
    for (let bin = 0; bin < steps.length; bin++) this.effects[bin] += steps[bin];
    for (let at = 0; at < scores.length; at++) {
      residuals[at] -= steps[column[at]] * hessians[at];
      scores[at] += steps[column[at]];
    }
  }

  /** The shape's coefficient has `share` of the prior's variance, and may not have the sign against `direction`. */
  private moveShape(shape: Shape, { noise, limit }: Working, prior: Prior, share: number, direction = 0): void {
    const { residuals, hessians, steps } = this;
    let [slope, curvature, peak] = [0, 0, 0];
    for (let bin = 0; bin < shape.length; bin++) {
      slope += shape[bin] * residuals[bin];
      curvature += shape[bin] * shape[bin] * hessians[bin];
      if (hessians[bin] > 0) peak = Math.max(peak, Math.abs(shape[bin]));
    }
    if (curvature === 0) return;
    const penalty = noise / (prior.variance * share);
    const before = this.coefficients.get(shape) ?? 0;
    const free = before + within(limit / peak, (slope - penalty * before) / (curvature + penalty));
    const after = free * direction < 0 ? 0 : free;
    this.coefficients.set(shape, after);
    for (let bin = 0; bin < shape.length; bin++) {
      const step = (after - before) * shape[bin];
      steps[bin] += step;
      residuals[bin] -= step * hessians[bin];
    }
    prior.observe((after * after) / share, curvature / (curvature + penalty));
  }

  private moveLevels({ noise, limit }: Working): void {
    const { residuals, hessians, effects, steps, prior } = this;
    const penalty = noise / prior.variance;
    // The levels' mean belongs to the constant, so the rows determine one fewer.
    const free = 1 - 1 / Math.max(2, steps.length - 1);
    for (let bin = 0; bin < steps.length; bin++) {
      steps[bin] = within(limit, (residuals[bin] - penalty * effects[bin]) / (hessians[bin] + penalty));
      prior.observe((effects[bin] + steps[bin]) ** 2, (free * hessians[bin]) / (hessians[bin] + penalty));
    }
  }
}

export interface CurveInput {
  data: Dataset;
  rows: TrainingRows;
  loss: Loss;
  countWeights: boolean;
  pause?: Pause;
}

/** Fills `working` for one output at these scores. */
function linearise(input: CurveInput, scores: Float64Array[], output: number, working: Working): void {
  const { data, loss, countWeights, rows } = input;
  const own = new Float64Array(scores.length);
  let [squares, curvature] = [0, 0];
  for (let at = 0; at < rows.trainCount; at++) {
    for (let other = 0; other < own.length; other++) own[other] = scores[other][at];
    const y = data.target[rows.tableRows[at]];
    const weight = rows.weights ? rows.weights[at] : 1;
    const residual = loss.residual(y, own, output);
    working.residuals[at] = weight * residual;
    working.hessians[at] = weight * loss.hessian(y, own, output);
    squares += (countWeights ? weight : weight * weight) * residual * residual;
    curvature += working.hessians[at];
  }
  working.noise = squares / curvature;
}

/** For each output, what to add to the present scores: a constant, and a curve for each column. */
export async function fitCurves(
  columns: Column[],
  input: CurveInput,
): Promise<{ constant: number; curves: Curve[] }[]> {
  const { rows, loss, pause } = input;
  const count = rows.trainCount;
  const scores = rows.scores.map((own) => own.slice(0, count));
  const limit = loss.unitHessian ? Number.POSITIVE_INFINITY : logStepLimit;
  const working = { residuals: new Float64Array(count), hessians: new Float64Array(count), noise: 0, limit };
  const { residuals, hessians } = working;
  const fits = scores.map((_, output) => {
    linearise(input, scores, output, working);
    const casesPerHessian =
      (input.countWeights && rows.weights ? sum(rows.weights.subarray(0, count)) : count) / sum(hessians);
    const variance = (FIRST_SHARE * working.noise * casesPerHessian) / columns.length;
    const priors = { lines: new Prior(variance), waves: new Prior(variance / 4), levels: new Prior(variance) };
    return { constant: 0, priors, curves: columns.map((column) => new Term(column, priors)) };
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (const [output, fit] of fits.entries()) {
      linearise(input, scores, output, working);
      if (!(working.noise > 0 && Number.isFinite(working.noise))) continue;
      const step = within(limit, sum(residuals) / sum(hessians));
      fit.constant += step;
      for (let at = 0; at < count; at++) {
        residuals[at] -= step * hessians[at];
        scores[output][at] += step;
      }
      for (const term of fit.curves) {
        term.improve(working, scores[output]);
        if (pause) await pause();
      }
      for (const prior of Object.values(fit.priors)) prior.update();
    }
  return fits;
}
