import { mean } from 'd3-array';
import { Refusal } from '../../messages';
import type { SparseValues } from '../table/sparse';
import type { Applied } from './apply';
import { readInputs } from './inputs';
import { countLevels, type Labels, type LevelCount } from './labels';
import { Ledger } from './ledger';
import type { Preparation, Unsplit } from './preparation';
import { isComplete, withoutDropped } from './rows';
import { describeFeatures, inputSlots } from './slots';
import type { Source } from './sources';
import { applyStage, type Vectors } from './stages';
import type { Input, Pipeline, PipelineStage, RowSplit } from './types';

function neverBlank(values: Float64Array | SparseValues, rows: Int32Array): boolean {
  if (isComplete(values)) return true;
  for (let at = 0; at < rows.length; at++) if (!Number.isFinite(values[rows[at]])) return false;
  return true;
}

/** Counts each level again, by the weights of its rows. */
function countCopies(found: LevelCount[], { codes, levels }: Labels, rows: Int32Array, weights: Float64Array): void {
  const copies = new Float64Array(levels.length);
  for (const row of rows) if (codes[row] >= 0) copies[codes[row]] += weights[row];
  for (const level of found) level.count = copies[level.code];
}

function fitInput(
  source: Source,
  rows: Int32Array,
  preparation: Preparation,
  { problem, settings, weights, target }: Unsplit,
): Input {
  const { column } = source;
  if (source.kind === 'number') {
    if (column === problem.exposure) {
      const logs = Array.from(rows, (row) => Math.log(source.values[row])).filter(Number.isFinite);
      return { kind: 'number', column, exposure: { meanLog: mean(logs) ?? 0 } };
    }
    const monotone = problem.monotone?.find((rule) => rule.column === column)?.direction;
    return { kind: 'number', column, neverBlank: neverBlank(source.values, rows), ...(monotone && { monotone }) };
  }
  if (source.kind === 'date') {
    // The parts of a date share its blanks, which are counted once.
    return {
      kind: 'date',
      column,
      part: source.part,
      neverBlank: source.part === 'time' && neverBlank(source.values, rows),
    };
  }
  const { numeric } = source.labels;
  const { found, blanks } = countLevels(source.labels, settings.fitOnAllRows === 'none' ? rows : target.rows);
  if (weights && settings.countWeights) countCopies(found, source.labels, rows, weights);
  return {
    kind: 'category',
    column,
    numeric,
    ...preparation.chooseLevels(found, source.areCodes, settings),
    neverBlank: blanks === 0,
  };
}

function inAscendingOrder(rows: Int32Array): Int32Array {
  for (let at = 1; at < rows.length; at++) if (rows[at] < rows[at - 1]) return rows.toSorted();
  return rows;
}

function remaining(rows: Int32Array, ledger: Ledger): Int32Array {
  const kept = withoutDropped(rows, ledger.dropped);
  if (kept.length > 0) return kept;
  const reasons = ledger.notices().map(({ text }) => text);
  throw new Refusal(
    'noTrainingRows',
    `No training row is left. ${reasons.join(' ')} Fill the blanks instead of dropping their rows.`,
    {
      fixes: [{ label: 'Fill the blanks', settings: { imputer: 'mean', handleInvalid: 'keep' } }],
    },
  );
}

/** Fits the inputs and then each stage to the training rows that have come that far, and applies them to every row. */
export function fitPipeline(
  preparation: Preparation,
  unsplit: Unsplit,
  split: RowSplit,
): Applied & { pipeline: Pipeline } {
  const { table, settings, sources, target } = unsplit;
  const ledger = new Ledger(table.rowCount, target.rows);
  // Counting ignores order, and ascending rows are read faster.
  const ascending = inAscendingOrder(split.train);
  const inputs = sources.map((source) => fitInput(source, ascending, preparation, unsplit));
  let vectors: Vectors = { slots: inputSlots(inputs), columns: readInputs(inputs, table, ledger) };
  let rows = remaining(split.train, ledger);
  const stages: PipelineStage[] = [];
  for (const fitStage of preparation.stages) {
    const stage = fitStage(vectors, rows, settings, withoutDropped(target.rows, ledger.dropped));
    if (!stage) continue;
    stages.push(stage);
    vectors = applyStage(stage, vectors, ledger);
    rows = remaining(rows, ledger);
  }
  return {
    pipeline: { inputs, stages, features: describeFeatures(inputs, stages) },
    matrix: { rowCount: table.rowCount, columns: vectors.columns },
    dropped: ledger.dropped,
    notices: ledger.notices(),
  };
}
