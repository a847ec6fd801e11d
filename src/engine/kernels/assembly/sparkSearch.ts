// The Spark recipe's split search. Rounding picks among equally good cuts, so every sum and formula here runs in
// Spark's order. Threads take different features, which leaves each sum's order alone.
import { at, put, recordAt } from './lib/access';
import { type RowOrder, type Stretch, stretchOf } from './lib/rows';

/** Over some rows, with weight w and residual r: the sums of w r, (w r) r, w and 1. Added as two f64x2. */
// @unmanaged
class Moments {
  sum: f64;
  squares: f64;
  weight: f64;
  rows: f64;
}

// @unmanaged
class SparkFeature {
  column: usize;
  binBytes: i32;
  bins: i32;
  isCategory: i32;
}

// @unmanaged
class SparkNode {
  variance: f64;
  id: i32;
  /** The i32 features offered to this node, `SparkPlan.offered` of them. */
  features: usize;
  /** Receives, for each of those, the f64 rating of its best cut. */
  ratings: usize;
}

/** One thread's room. Each array has an entry per bin of the widest feature. */
// @unmanaged
class SparkBench {
  /** `sparkGroup` histograms of Moments. */
  histograms: usize;
  /** The i32 bins in the order they are cut, and as much room again for sorting. */
  order: usize;
  spare: usize;
  /** f64: each category's mean residual. */
  means: usize;
  /** Moments: the running totals along `order`. */
  totals: usize;
  /** f64: the gain and the rating of the cut after each entry of `order`. */
  gains: usize;
  ratings: usize;
}

// @unmanaged
class SparkPlan {
  minRows: f64;
  minWeight: f64;
  minGain: f64;
  rows: RowOrder;
  /** f64 by position; `weights` is 0 without weights. */
  residuals: usize;
  weights: usize;
  /** A residual and a weight for each entry of `rows.order`. */
  gathered: usize;
  features: usize;
  offered: i32;
  widest: i32;
  nodes: usize;
  benches: usize;
}

/** Features whose histograms are filled in one pass over a node's rows. */
export const sparkGroup: i32 = 4;

/** An allowed cut's rating is its gain, which is 0 or more. Any other's is minus one of these. */
export const sparkLowGain: i32 = 1;
export const sparkLowWeight: i32 = 2;
export const sparkFewRows: i32 = 3;
export const sparkNoCut: i32 = 4;

const momentsBytes: usize = 32;

/** Lines up a node's residuals and weights, so that each pass over its rows reads them in sequence. */
export function sparkGather(nodeIndex: i32, _thread: i32, plan: SparkPlan): void {
  const stretch = stretchOf(plan.rows, recordAt<SparkNode>(plan.nodes, nodeIndex).id, 0);
  const order = plan.rows.order;
  const weights = plan.weights;
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
    const row = at<i32>(order, index);
    put<v128>(plan.gathered, index, f64x2(at<f64>(plan.residuals, row), weights ? at<f64>(weights, row) : 1.0));
  }
}

// @inline
function addRow<Bin>(histogram: usize, column: usize, row: i32, products: v128, counts: v128): void {
  const entry = histogram + usize(at<Bin>(column, row)) * momentsBytes;
  v128.store(entry, f64x2.add(v128.load(entry), products));
  v128.store(entry, f64x2.add(v128.load(entry, 16), counts), 16);
}

// @inline
function histogramOf(plan: SparkPlan, bench: SparkBench, slot: i32): usize {
  return bench.histograms + usize(slot * plan.widest) * momentsBytes;
}

// @inline
function featureAt(plan: SparkPlan, features: usize, slot: i32): SparkFeature {
  return recordAt<SparkFeature>(plan.features, at<i32>(features, slot));
}

// @inline
function productsAt(gathered: usize, index: i32): v128 {
  const residual = at<f64>(gathered, 2 * index);
  const product = at<f64>(gathered, 2 * index + 1) * residual;
  return f64x2(product, product * residual);
}

// @inline
function countsAt(gathered: usize, index: i32): v128 {
  return f64x2(at<f64>(gathered, 2 * index + 1), 1);
}

function fillOne<Bin>(plan: SparkPlan, stretch: Stretch, histogram: usize, column: usize): void {
  const order = plan.rows.order;
  const gathered = plan.gathered;
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
    addRow<Bin>(histogram, column, at<i32>(order, index), productsAt(gathered, index), countsAt(gathered, index));
  }
}

/** Four features with bins of one size share a pass, so that one's additions fill the wait for another's. */
function fillFour<Bin>(plan: SparkPlan, stretch: Stretch, bench: SparkBench, features: usize): void {
  const first = histogramOf(plan, bench, 0);
  const second = histogramOf(plan, bench, 1);
  const third = histogramOf(plan, bench, 2);
  const fourth = histogramOf(plan, bench, 3);
  const firstColumn = featureAt(plan, features, 0).column;
  const secondColumn = featureAt(plan, features, 1).column;
  const thirdColumn = featureAt(plan, features, 2).column;
  const fourthColumn = featureAt(plan, features, 3).column;
  const order = plan.rows.order;
  const gathered = plan.gathered;
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
    const row = at<i32>(order, index);
    const products = productsAt(gathered, index);
    const counts = countsAt(gathered, index);
    addRow<Bin>(first, firstColumn, row, products, counts);
    addRow<Bin>(second, secondColumn, row, products, counts);
    addRow<Bin>(third, thirdColumn, row, products, counts);
    addRow<Bin>(fourth, fourthColumn, row, products, counts);
  }
}

/** Fills `count` histograms, from 1 to `sparkGroup`, adding the rows in their order. */
function fill(plan: SparkPlan, bench: SparkBench, node: SparkNode, features: usize, count: i32): void {
  const stretch = stretchOf(plan.rows, node.id, 0);
  let narrow = 0;
  for (let slot = 0; slot < count; slot++) {
    const feature = featureAt(plan, features, slot);
    const histogram = histogramOf(plan, bench, slot);
    for (let half = 2 * feature.bins; half-- > 0; ) put<v128>(histogram, half, f64x2.splat(0));
    if (feature.binBytes === 1) narrow++;
  }
  if (narrow === sparkGroup) {
    fillFour<u8>(plan, stretch, bench, features);
  } else if (narrow === 0 && count === sparkGroup) {
    fillFour<u16>(plan, stretch, bench, features);
  } else {
    for (let slot = 0; slot < count; slot++) {
      const feature = featureAt(plan, features, slot);
      if (feature.binBytes === 1) fillOne<u8>(plan, stretch, histogramOf(plan, bench, slot), feature.column);
      else fillOne<u16>(plan, stretch, histogramOf(plan, bench, slot), feature.column);
    }
  }
}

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

/** Rates `count` of a node's features from slot `first` on. The last one's cuts stay on the thread's bench. */
export function sparkRateFeatures(thread: i32, plan: SparkPlan, node: SparkNode, first: i32, count: i32): void {
  const bench = recordAt<SparkBench>(plan.benches, thread);
  const features = node.features + usize(first) * 4;
  fill(plan, bench, node, features, count);
  for (let slot = 0; slot < count; slot++) {
    const rating = rateCuts(plan, bench, node, featureAt(plan, features, slot), histogramOf(plan, bench, slot));
    put<f64>(node.ratings, first + slot, rating);
  }
}

/** One task takes one group of features through every node, so its columns stay in the cache. */
export function sparkRateNodes(group: i32, thread: i32, plan: SparkPlan, nodeCount: i32): void {
  const first = group * sparkGroup;
  for (let index = 0; index < nodeCount; index++) {
    const node = recordAt<SparkNode>(plan.nodes, index);
    sparkRateFeatures(thread, plan, node, first, min(sparkGroup, plan.offered - first));
  }
}
