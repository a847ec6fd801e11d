import type { Dataset, FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { leafOf, startingScores } from '../model/predict';
import type { Model, Tree } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { lossOf } from '../recipes';
import { type DotAxis, dotAxis, type Extent, padded, placeOn, robustExtent } from './dotAxis';
import { emptyHistogram, type ResidualHistogram, tally, targetRangeOf } from './residualHistogram';
import { forEachRow, rowReading } from './rowReading';
import { type Pause, ScoreTrack } from './scoreTrack';

interface DotValues {
  predicted: Float64Array;
  /** What the next tree is asked to fit. */
  residual: Float64Array;
}

interface CountedDots extends DotValues {
  histogram: ResidualHistogram;
}

/** One round as a fixed sample of the training rows sees it. Arrays have an entry per dot. */
export interface RoundDots {
  /** Table rows. */
  rows: Int32Array;
  /** Undefined where the dots are drawn against their predictions. */
  along: { axis: DotAxis; places: Float64Array } | undefined;
  actual: Float64Array;
  /** Before and after the round's trees are added; the same at round 0. */
  before: CountedDots;
  after: CountedDots;
  /** Each dot's leaf in the round's tree. */
  leaf: Int32Array;
  /** The same in every round. */
  targetDomain: Extent;
  residualDomain: Extent;
}

const maxDots = 5000;
/** A round of many classes has many trees, so fewer dots keep a step as quick. */
const maxScores = 25_000;
const minDots = 500;
const checkpoints = 64;
const maxCopiedColumns = 200;

/** The rows that are drawn as dots, and all that stays the same for them from round to round. */
export class DotSample {
  readonly rows: Int32Array;
  readonly track: ScoreTrack;
  private readonly model: Model;
  private readonly data: Dataset;
  /** What `track.rows` index. */
  private readonly matrix: FeatureMatrix;
  private knownDomain: Extent | undefined;
  private readonly targetDomain: Extent;
  private readonly targetRange: Extent | undefined;
  private along: RoundDots['along'];

  constructor(model: Model, data: Dataset) {
    const limit = Math.max(minDots, Math.min(maxDots, Math.floor(maxScores / model.start.length)));
    this.model = model;
    this.data = data;
    this.rows = sampleRows(data.split.train, limit, seededRandom(0));
    this.targetRange = targetRangeOf(model, data);
    // Rows spread over a large table miss the cache at every node, so the dots get a copy of their own.
    const copied = this.rows.length < data.split.train.length && data.matrix.columns.length <= maxCopiedColumns;
    this.matrix = copied
      ? { rowCount: this.rows.length, columns: data.matrix.columns.map((column) => this.gather(column)) }
      : data.matrix;
    this.track = new ScoreTrack(model, this.matrix, copied ? this.rows.map((_, dot) => dot) : this.rows, checkpoints);
    this.targetDomain =
      model.task === 'regression' ? padded(robustExtent(this.gather(data.target)), 0.05) : [-0.03, 1.05];
  }

  gather(column: ArrayLike<number>): Float64Array {
    return gatherRows(column, this.rows);
  }

  /** `feature` is for the x axis; null is the prediction. */
  async at(round: number, output: number, feature: number | null, pause: Pause): Promise<RoundDots> {
    const { model, data, rows, targetDomain } = this;
    const residualDomain = await this.residualDomain(pause);
    const countedAfter = async (rounds: number): Promise<CountedDots> => {
      const { predicted, residual } = this.read(await this.track.scoresAfter(rounds, pause), rounds + 1, output);
      const histogram = emptyHistogram(residualDomain);
      for (let dot = 0; dot < rows.length; dot++) tally(histogram, residual[dot], predicted[dot], this.targetRange);
      return { predicted, residual, histogram };
    };
    const before = await countedAfter(Math.max(0, round - 1));
    const after = round === 0 ? before : await countedAfter(round);
    const tree: Tree | undefined = model.rounds[round - 1]?.[output];
    return {
      ...{ rows, before, after, targetDomain, residualDomain },
      along: feature === null ? undefined : this.placeAlong(feature),
      actual: this.gather(data.target).map(rowReading(model, output).actual),
      leaf: this.track.rows.map((row) => (tree ? leafOf(tree, this.matrix, row) : 0)),
    };
  }

  /** Wide enough for the first two trees, with room on the short side for the overshoot of later ones. */
  async residualDomain(pause: Pause): Promise<Extent> {
    if (this.model.task !== 'regression') return this.classResidualDomain();
    if (this.knownDomain) return this.knownDomain;
    const extents = [robustExtent(this.read(startingScores(this.model, this.data.matrix, this.rows), 1, 0).residual)];
    if (this.model.rounds.length > 0) {
      extents.push(robustExtent(this.read(await this.track.scoresAfter(1, pause), 2, 0).residual));
    }
    const [low, high] = [Math.min(...extents.map(([end]) => end)), Math.max(...extents.map(([, end]) => end))];
    const short = 0.4;
    const domain = padded([Math.min(low, -short * high), Math.max(high, -short * low)], 0.04);
    if (this.model.rounds.length > 0) this.knownDomain = domain;
    return domain;
  }

  /** A classifier's residual is bounded, and largest for a row that is given no chance at all. */
  private classResidualDomain(): Extent {
    const hopeless = this.model.start.map((_, output) => (output === 0 ? -100 : 0));
    const reach = lossOf(this.model).residual(this.model.task === 'binary' ? 1 : 0, hopeless, 0);
    return padded([-reach, reach], 0.03);
  }

  private read(scores: Float64Array, nextRound: number, output: number): DotValues {
    const reading = rowReading(this.model, output);
    const predicted = new Float64Array(this.rows.length);
    const residual = new Float64Array(this.rows.length);
    forEachRow(scores, this.model.start.length, (dot, own) => {
      predicted[dot] = reading.predicted(own);
      residual[dot] = reading.residual(nextRound, this.data.target[this.rows[dot]], own);
    });
    return { predicted, residual };
  }

  private placeAlong(feature: number): RoundDots['along'] {
    if (this.along?.axis.feature !== feature) {
      const values = this.gather(this.data.matrix.columns[feature]);
      const axis = dotAxis(this.model.pipeline, feature, values);
      this.along = { axis, places: values.map((value, dot) => placeOn(axis, value, this.rows[dot])) };
    }
    return this.along;
  }
}
