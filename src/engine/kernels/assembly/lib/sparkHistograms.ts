// Each bin adds its rows in their order, as Spark does. No histogram is got by subtraction.
import { at, put } from './access';
import { stretchOf } from './rows';
import {
  momentsBytes,
  type SparkBand,
  type SparkBench,
  type SparkFeature,
  type SparkPlan,
  sparkBlock,
} from './sparkRecords';

// @inline
export function binAt(feature: SparkFeature, row: i32): i32 {
  return feature.binBytes === 1 ? i32(at<u8>(feature.column, row)) : i32(at<u16>(feature.column, row));
}

// @inline
function weightAt(weights: usize, row: i32): f64 {
  return weights ? at<f64>(weights, row) : 1.0;
}

// @inline
function productsOf(residual: f64, weight: f64): v128 {
  return f64x2(weight * residual, weight * residual * residual);
}

// @inline
function addRow(histogram: usize, entry: usize, products: v128, counts: v128): void {
  const moments = histogram + entry * momentsBytes;
  v128.store(moments, f64x2.add(v128.load(moments), products));
  v128.store(moments, f64x2.add(v128.load(moments, 16), counts), 16);
}

function clear(histogram: usize, entries: i32): void {
  for (let half = 0; half < 2 * entries; half++) put<v128>(histogram, half, f64x2.splat(0));
}

export function fillFeature(plan: SparkPlan, histogram: usize, node: i32, feature: SparkFeature): void {
  clear(histogram, feature.bins);
  const stretch = stretchOf(plan.rows, node, 0);
  const order = plan.rows.order;
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
    const row = at<i32>(order, index);
    const weight = weightAt(plan.weights, row);
    addRow(histogram, binAt(feature, row), productsOf(at<f64>(plan.residuals, row), weight), f64x2(weight, 1));
  }
}

function fetchBlock(plan: SparkPlan, bench: SparkBench, band: SparkBand, rows: usize, count: i32): void {
  const rowBytes = usize(band.lanes) * 2;
  const entries = band.entries;
  const residuals = plan.residuals;
  const weights = plan.weights;
  const values = bench.blockValues;
  // WebAssembly has no prefetch. A loop this short keeps many loads in flight; what it stores is overwritten below.
  let touched = 0;
  for (let index = 0; index < count; index++) {
    const source = entries + usize(at<i32>(rows, index)) * rowBytes;
    touched |= load<i32>(source) | load<i32>(source + rowBytes - 4);
  }
  store<i32>(values, touched);
  for (let index = 0, target = bench.blockEntries; index < count; index++, target += rowBytes) {
    const row = at<i32>(rows, index);
    const source = entries + usize(row) * rowBytes;
    for (let byte: usize = 0; byte < rowBytes; byte += 16) v128.store(target + byte, v128.load(source + byte));
    put<v128>(values, index, f64x2(at<f64>(residuals, row), weightAt(weights, row)));
  }
}

function addBlock(bench: SparkBench, band: SparkBand, count: i32): void {
  const histogram = bench.histogram;
  const rowBytes = usize(band.lanes) * 2;
  for (let index = 0, next = bench.blockEntries; index < count; index++) {
    const weight = at<f64>(bench.blockValues, 2 * index + 1);
    const products = productsOf(at<f64>(bench.blockValues, 2 * index), weight);
    const counts = f64x2(weight, 1);
    for (const end = next + rowBytes; next < end; next += 8) {
      addRow(histogram, load<u16>(next), products, counts);
      addRow(histogram, load<u16>(next, 2), products, counts);
      addRow(histogram, load<u16>(next, 4), products, counts);
      addRow(histogram, load<u16>(next, 6), products, counts);
    }
  }
}

export function fillBand(plan: SparkPlan, bench: SparkBench, node: i32, band: SparkBand): void {
  clear(bench.histogram, band.entryCount);
  const stretch = stretchOf(plan.rows, node, 0);
  for (let begin = stretch.shownBegin, end = stretch.shownEnd; begin < end; begin += sparkBlock) {
    const count = min(sparkBlock, end - begin);
    fetchBlock(plan, bench, band, plan.rows.order + usize(begin) * 4, count);
    addBlock(bench, band, count);
  }
}
