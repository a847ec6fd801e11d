import type { Dataset } from '../data/features/types';
import type { Model } from '../model/types';
import type { Extent } from './dotAxis';
import { forEachRow, rowReading } from './rowReading';
import { type Pause, ScoreTrack } from './scoreTrack';

/** Bar `i` counts residuals from `from + i * width` up to the next bar. Zero is an edge; the end bars take the rest. */
export interface ResidualHistogram {
  from: number;
  width: number;
  counts: number[];
  /** For regression, the rows predicted below the smallest training target and above the largest. */
  below: number;
  above: number;
}

const bars = 30;
const chunkRows = 4096;
const checkpointBytes = 48e6;

export function emptyHistogram([low, high]: Extent): ResidualHistogram {
  const width = (high - low) / bars;
  const firstBar = Math.floor(low / width);
  const counts = new Array(Math.ceil(high / width) - firstBar).fill(0);
  return { from: firstBar * width, width, counts, below: 0, above: 0 };
}

/** Counts one row. `targetRange` is for regression. */
export function tally(histogram: ResidualHistogram, residual: number, predicted: number, targetRange?: Extent): void {
  const { from, width, counts } = histogram;
  if (Number.isNaN(residual)) return;
  counts[Math.max(0, Math.min(counts.length - 1, Math.floor(residual / width) - Math.round(from / width)))]++;
  if (targetRange && predicted < targetRange[0]) histogram.below++;
  if (targetRange && predicted > targetRange[1]) histogram.above++;
}

export function targetRangeOf({ task }: Model, { target, split }: Dataset): Extent | undefined {
  if (task !== 'regression') return undefined;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const row of split.train) {
    low = Math.min(low, target[row]);
    high = Math.max(high, target[row]);
  }
  return [low, high];
}

/** Figures over every training row, worked out a chunk of rows at a time so that they can be interrupted. */
export class AllRows {
  private readonly model: Model;
  private readonly data: Dataset;
  private readonly tracks: ScoreTrack[] = [];
  private readonly targetRange: Extent | undefined;

  constructor(model: Model, data: Dataset) {
    this.model = model;
    this.data = data;
    const { train } = data.split;
    const capacity = Math.min(16, checkpointBytes / (8 * train.length * model.start.length));
    for (let first = 0; first < train.length; first += chunkRows) {
      this.tracks.push(new ScoreTrack(model, data.matrix, train.subarray(first, first + chunkRows), capacity));
    }
    this.targetRange = targetRangeOf(model, data);
  }

  /** The residuals that `rounds` rounds leave for the next. */
  async histogram(rounds: number, output: number, domain: Extent, pause: Pause): Promise<ResidualHistogram> {
    const { model, data, targetRange } = this;
    const reading = rowReading(model, output);
    const histogram = emptyHistogram(domain);
    for (const track of this.tracks) {
      forEachRow(await track.scoresAfter(rounds, pause), model.start.length, (index, own) => {
        const residual = reading.residual(rounds + 1, data.target[track.rows[index]], own);
        tally(histogram, residual, targetRange ? reading.predicted(own) : 0, targetRange);
      });
      await pause();
    }
    return histogram;
  }
}
