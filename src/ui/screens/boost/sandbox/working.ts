import type { LeafArithmetic, RoundArithmetic, RowArithmetic } from '../../../../engine/sandbox/arithmetic';
import type { RunSummary } from '../../../../workers/summaries';
import { formatValue } from '../../../shared/charts/format';

type Run = Pick<RunSummary, 'recipe' | 'loss' | 'unit' | 'start' | 'history' | 'lossLabel' | 'settings'>;

/** Enough decimals that the sums on screen can be checked by hand. */
export function figure(value: number): string {
  return formatValue(Number(value.toFixed(Math.abs(value) < 10 ? 3 : 1)) + 0);
}

export function signed(value: number): string {
  const text = figure(value);
  return value > 0 && text !== '0' ? `+${text}` : text;
}

export function leafName(leaf: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + leaf);
}

function sum(values: number[]): string {
  const rest = values.slice(1).map((value) => ` ${value < 0 ? '−' : '+'} ${figure(Math.abs(value))}`);
  return `(${figure(values[0])}${rest.join('')})`;
}

/** How the residual column follows from the two before it. */
export function residualRule({ recipe, loss }: Run, round: number): string {
  if (recipe === 'spark' && round <= 1) return 'the rent itself';
  if (loss === 'absolute') return 'sign of the miss';
  if (loss === 'poisson') return 'rent − exp(before)';
  if (loss === 'gamma') return 'rent / exp(before) − 1';
  return recipe === 'spark' ? '2 × (rent − before)' : 'rent − before';
}

function startWorking(run: Run, rows: RowArithmetic[]): string {
  if (run.recipe === 'spark') return 'Start: 0. Spark has no starting constant.';
  const rents = rows.map(({ actual }) => actual);
  const mean = `${sum(rents)} / ${rents.length}`;
  const rule =
    run.loss === 'absolute' ? `the median of ${rents.join(', ')}` : run.unit === 'logTarget' ? `ln(${mean})` : mean;
  return `Start: ${rule} = ${figure(run.start[0])}`;
}

function leafRule(run: Run, leaf: LeafArithmetic, members: RowArithmetic[]): string {
  // Where rows were sampled, only the tree's own sums say which it saw.
  const sawAll = members.length === leaf.rows;
  if (run.recipe === 'standard' && run.loss === 'absolute') {
    const misses = members.map(({ actual, before }) => figure(actual - before));
    return sawAll ? `the median of ${misses.join(', ')}` : 'the median miss of the rows drawn';
  }
  const penalty = run.recipe === 'standard' ? run.settings.l2 : 0;
  const above = sawAll ? sum(members.map(({ residual }) => residual)) : figure(leaf.sumResiduals);
  const below = penalty > 0 ? sum([leaf.sumHessians, penalty]) : figure(leaf.sumHessians);
  const step = leaf.sumResiduals / (leaf.sumHessians + penalty);
  const limited = Math.abs(step - leaf.value) > 1e-6 * (1 + Math.abs(step));
  return limited ? `${above} / ${below}, held to a safe step,` : `${above} / ${below}`;
}

function lossWorking(run: Run, round: number, rows: RowArithmetic[]): string {
  const misses = rows.map(({ actual, after }) => figure(Math.abs(actual - after)));
  const loss = run.history.train[round];
  if (run.loss === 'squared')
    return `Error: √((${misses.map((miss) => `${miss}²`).join(' + ')}) / ${rows.length}) = ${figure(Math.sqrt(loss))}`;
  if (run.loss === 'absolute') return `Error: (${misses.join(' + ')}) / ${rows.length} = ${figure(loss)}`;
  return `Error (${run.lossLabel}): ${figure(loss)}`;
}

/** The sums under the table: the start or each leaf, then the error that is left. */
export function workingOf(run: Run, { round, rows, leaves }: RoundArithmetic): string[] {
  const training = rows.filter(({ trains }) => trains);
  const leafLines = leaves.map((leaf, index) => {
    const members = training.filter((row) => row.leaf === index);
    return `Leaf ${leafName(index)}: ${leafRule(run, leaf, members)} = ${signed(leaf.value)}`;
  });
  return [...(round === 0 ? [startWorking(run, training)] : leafLines), lossWorking(run, round, training)];
}
