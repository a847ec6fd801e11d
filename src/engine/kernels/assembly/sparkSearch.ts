// The Spark recipe's split search. Rounding picks among equally good cuts, so every sum and formula here runs in
// Spark's order. Threads take different features or nodes, which leaves each sum's order alone.
import { at, put, recordAt } from './lib/access';
import { binAt, fillBand, fillFeature } from './lib/sparkHistograms';
import {
  type Moments,
  momentsBytes,
  type SparkBand,
  type SparkBench,
  type SparkFeature,
  type SparkNode,
  type SparkPlan,
} from './lib/sparkRecords';

/** An allowed cut's rating is its gain, which is 0 or more. Any other's is minus one of these. */
export const sparkLowGain: i32 = 1;
export const sparkLowWeight: i32 = 2;
export const sparkFewRows: i32 = 3;
export const sparkNoCut: i32 = 4;

/** A stable merge sort of the first `count` entries of `bench.order` by their mean. */
function sortByMean(bench: SparkBench, count: i32): void {
  const means = bench.means;
  let source = bench.order;
  let target = bench.spare;
  for (let width = 1; width < count; width *= 2) {
    for (let begin = 0; begin < count; begin += 2 * width) {
      const middle = min(begin + width, count);
      const end = min(middle + width, count);
      for (let next = begin, low = begin, high = middle; next < end; next++) {
        const takesLow =
          high === end ||
          (low < middle && at<f64>(means, at<i32>(source, low)) <= at<f64>(means, at<i32>(source, high)));
        put<i32>(target, next, at<i32>(source, takesLow ? low++ : high++));
      }
    }
    const sorted = target;
    target = source;
    source = sorted;
  }
  if (source !== bench.order) memory.copy(bench.order, source, usize(count) * 4);
}

/** Numbers keep their order. Categories go by mean residual, and those without weight last. */
function orderBins(bench: SparkBench, feature: SparkFeature, histogram: usize): void {
  const bins = feature.bins;
  const order = bench.order;
  if (!feature.isCategory) {
    for (let bin = 0; bin < bins; bin++) put<i32>(order, bin, bin);
    return;
  }
  let listed = 0;
  for (let bin = 0; bin < bins; bin++) {
    const moments = recordAt<Moments>(histogram, bin);
    if (moments.weight === 0) continue;
    put<f64>(bench.means, bin, moments.sum / moments.weight);
    put<i32>(order, listed++, bin);
  }
  sortByMean(bench, listed);
  for (let bin = 0; bin < bins; bin++)
    if (recordAt<Moments>(histogram, bin).weight === 0) put<i32>(order, listed++, bin);
}

// @inline
function varianceOf(sum: f64, squares: f64, weight: f64): f64 {
  return weight === 0 ? 0 : (squares - (sum * sum) / weight) / weight;
}

/** Rates every cut of one histogram and returns the best rating. A cut after an empty bin repeats the one before. */
function rateCuts(plan: SparkPlan, bench: SparkBench, node: SparkNode, feature: SparkFeature, histogram: usize): f64 {
  orderBins(bench, feature, histogram);
  const bins = feature.bins;
  const totals = bench.totals;
  let products = f64x2.splat(0);
  let counts = f64x2.splat(0);
  for (let place = 0; place < bins; place++) {
    const entry = histogram + usize(at<i32>(bench.order, place)) * momentsBytes;
    products = f64x2.add(products, v128.load(entry));
    counts = f64x2.add(counts, v128.load(entry, 16));
    put<v128>(totals, 2 * place, products);
    put<v128>(totals, 2 * place + 1, counts);
  }
  const all = recordAt<Moments>(totals, bins - 1);
  let best = -f64(sparkNoCut);
  let rowsBefore = 0.0;
  for (let place = 0; place < bins; place++) {
    const left = recordAt<Moments>(totals, place);
    let rating = -f64(sparkNoCut);
    if (left.rows > rowsBefore && left.rows < all.rows) {
      const rightWeight = all.weight - left.weight;
      const weight = left.weight + rightWeight;
      const gain =
        node.variance -
        (left.weight / weight) * varianceOf(left.sum, left.squares, left.weight) -
        (rightWeight / weight) * varianceOf(all.sum - left.sum, all.squares - left.squares, rightWeight);
      if (left.rows < plan.minRows || all.rows - left.rows < plan.minRows) rating = -f64(sparkFewRows);
      else if (left.weight < plan.minWeight || rightWeight < plan.minWeight) rating = -f64(sparkLowWeight);
      else rating = gain >= plan.minGain ? gain : -f64(sparkLowGain);
      put<f64>(bench.gains, place, gain);
      if (rating > best) best = rating;
    }
    put<f64>(bench.ratings, place, rating);
    rowsBefore = left.rows;
  }
  return best;
}

/** A task is one node and one of its offered features. The feature's cuts stay on the thread's bench. */
export function sparkRateFeature(task: i32, thread: i32, plan: SparkPlan): void {
  const bench = recordAt<SparkBench>(plan.benches, thread);
  const node = recordAt<SparkNode>(plan.nodes, task / plan.offered);
  const slot = task % plan.offered;
  const feature = recordAt<SparkFeature>(plan.features, at<i32>(node.features, slot));
  fillFeature(plan, bench.histogram, node.id, feature);
  put<f64>(node.ratings, slot, rateCuts(plan, bench, node, feature, bench.histogram));
}

/** A task is one node and one band. Every feature must be on offer. Tasks go band by band, to keep one in the cache. */
export function sparkRateBand(task: i32, thread: i32, plan: SparkPlan, nodeCount: i32): void {
  const bench = recordAt<SparkBench>(plan.benches, thread);
  const node = recordAt<SparkNode>(plan.nodes, task % nodeCount);
  const band = recordAt<SparkBand>(plan.bands, task / nodeCount);
  fillBand(plan, bench, node.id, band);
  for (let index = band.firstFeature; index < band.firstFeature + band.featureCount; index++) {
    const feature = recordAt<SparkFeature>(plan.features, index);
    const histogram = bench.histogram + usize(feature.firstEntry) * momentsBytes;
    put<f64>(node.ratings, index, rateCuts(plan, bench, node, feature, histogram));
  }
}

const rowsPerTile: i32 = 256;

/** Writes one band's entries from its features' columns, a tile of rows at a time so that it stays in the cache. */
export function sparkLayOutBand(task: i32, _thread: i32, plan: SparkPlan, rowCount: i32): void {
  const band = recordAt<SparkBand>(plan.bands, task);
  const rowBytes = usize(band.lanes) * 2;
  for (let begin = 0; begin < rowCount; begin += rowsPerTile) {
    const end = min(begin + rowsPerTile, rowCount);
    for (let lane = 0; lane < band.featureCount; lane++) {
      const feature = recordAt<SparkFeature>(plan.features, band.firstFeature + lane);
      const entries = band.entries + usize(lane) * 2;
      for (let row = begin; row < end; row++) {
        store<u16>(entries + usize(row) * rowBytes, feature.firstEntry + binAt(feature, row));
      }
    }
  }
}
