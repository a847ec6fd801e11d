import { bisectRight } from 'd3-array';
import { dense } from '../table/sparse';
import type { Ledger } from './ledger';
import { allFinite } from './rows';
import { slotsAfter } from './slots';
import type { Feature, FeatureValues, PipelineStage, PipelineStageOf } from './types';

/** The feature vector of every row at one point of a pipeline: a description and an array for each slot. */
export interface Vectors {
  slots: Feature[];
  columns: FeatureValues[];
}

function impute(stage: PipelineStageOf<'imputer'>, { slots, columns }: Vectors, ledger: Ledger): FeatureValues[] {
  return columns.map((values, slot) => {
    const fill = stage.fills[slot];
    if (fill === null || (stage.missingValue === undefined && allFinite(values))) return values;
    const filled = new Float64Array(values);
    for (let row = 0; row < filled.length; row++) {
      if (!Number.isNaN(filled[row]) && filled[row] !== stage.missingValue) continue;
      filled[row] = fill;
      ledger.note(stage.strategy, slots[slot].name, row);
    }
    return filled;
  });
}

function dropMissing({ slots, columns }: Vectors, ledger: Ledger): FeatureValues[] {
  for (const [slot, values] of columns.entries()) {
    if (allFinite(values)) continue;
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) ledger.drop('droppedBlank', slots[slot].name, row);
    }
  }
  return columns;
}

function index(stage: PipelineStageOf<'vectorIndexer'>, { slots, columns }: Vectors, ledger: Ledger): FeatureValues[] {
  return columns.map((held, slot) => {
    const known = stage.values[slot];
    if (!known) return held;
    const values = dense(held);
    const codeOf = new Map(known.map((value, code) => [value, code]));
    const codes = new Float32Array(values.length);
    for (let row = 0; row < codes.length; row++) {
      const value = values[row];
      const code = codeOf.get(value);
      codes[row] = code ?? (stage.invalid === 'keep' ? known.length : Number.NaN);
      if (code !== undefined) continue;
      ledger.invalid(stage.invalid, slots[slot].name, row, Number.isNaN(value) ? undefined : String(value));
    }
    return codes;
  });
}

/** A bucket holds its lower edge, and the last one both. Spark reads a blank as null, which passes through as it is. */
function bucket(stage: PipelineStageOf<'vectorIndexer'>, { slots, columns }: Vectors, ledger: Ledger): FeatureValues[] {
  return columns.map((values, slot) => {
    const edges = stage.values[slot];
    if (!edges) return values;
    const last = edges.length - 1;
    return Float32Array.from(values, (value, row) => {
      if (value >= edges[0] && value <= edges[last]) return bisectRight(edges, value, 0, last) - 1;
      if (!Number.isNaN(value)) ledger.drop('outsideBuckets', slots[slot].name, row, String(value));
      else if (stage.invalid === 'skip') ledger.drop('droppedBlank', slots[slot].name, row);
      return Number.NaN;
    });
  });
}

function scale({ scales }: PipelineStageOf<'standardScaler'>, { columns }: Vectors): FeatureValues[] {
  return columns.map((values, slot) => {
    const by = scales[slot];
    if (!by) return values;
    const scaled = new Float64Array(dense(values));
    for (let row = 0; row < scaled.length; row++) scaled[row] = (scaled[row] - by.shift) * by.factor;
    return scaled;
  });
}

/** Blanks add nothing to a row's norm. */
function rowNorms(p: number, columns: FeatureValues[], rowCount: number): Float64Array {
  const sums = new Float64Array(rowCount);
  for (const values of columns) {
    for (let row = 0; row < rowCount; row++) {
      const size = Math.abs(values[row]) || 0;
      if (p === Number.POSITIVE_INFINITY) sums[row] = Math.max(sums[row], size);
      else sums[row] += p === 2 ? size * size : size ** p;
    }
  }
  if (p === 1 || p === Number.POSITIVE_INFINITY) return sums;
  return sums.map((sum) => (p === 2 ? Math.sqrt(sum) : sum ** (1 / p)));
}

function normalize({ p }: PipelineStageOf<'normalizer'>, vectors: Vectors, rowCount: number): FeatureValues[] {
  const columns = vectors.columns.map((values) => dense(values));
  const norms = rowNorms(p, columns, rowCount);
  return columns.map((values) => norms.map((norm, row) => (norm === 0 ? values[row] : values[row] / norm)));
}

function oneHot({ sizes }: PipelineStageOf<'oneHot'>, { columns }: Vectors): FeatureValues[] {
  return columns.flatMap((values, slot) => {
    const length = sizes[slot];
    if (length === null) return [values];
    return Array.from({ length }, (_, code) => new Float32Array(values).map((value) => Number(value === code)));
  });
}

function columnsAfter(stage: PipelineStage, vectors: Vectors, ledger: Ledger): FeatureValues[] {
  switch (stage.kind) {
    case 'imputer':
      return impute(stage, vectors, ledger);
    case 'dropMissing':
      return dropMissing(vectors, ledger);
    case 'vectorIndexer':
      return (stage.variant ? bucket : index)(stage, vectors, ledger);
    case 'standardScaler':
      return scale(stage, vectors);
    case 'normalizer':
      return normalize(stage, vectors, ledger.rowCount);
    case 'oneHot':
      return oneHot(stage, vectors);
  }
}

/** Never writes to the arrays it is given; a slot that the stage leaves alone keeps its array. */
export function applyStage(stage: PipelineStage, vectors: Vectors, ledger: Ledger): Vectors {
  return { slots: slotsAfter(stage, vectors.slots), columns: columnsAfter(stage, vectors, ledger) };
}
