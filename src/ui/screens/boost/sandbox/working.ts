import { lossOf, recipes } from '../../../../engine/recipes';
import { leafTerms } from '../../../../engine/recipes/working';
import type { LeafArithmetic, RoundArithmetic, RowArithmetic } from '../../../../engine/sandbox/arithmetic';
import type { RunSummary } from '../../../../workers/summaries';
import { formatValue } from '../../../shared/charts/format';
import { fitsTarget, linkName } from '../../../shared/wording/boosting';
import { lossReading } from '../../../shared/wording/loss';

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
export function residualRule(run: RunSummary, round: number): string {
  if (fitsTarget(run, round)) return 'the rent itself';
  const predicted = run.unit === 'target' ? 'before' : `${linkName(run)}(before)`;
  return lossOf(run).residualMeaning.replaceAll('actual', 'rent').replaceAll('predicted', predicted);
}

function startWorking(run: RunSummary, rows: RowArithmetic[]): string {
  if (fitsTarget(run, 1)) return `Start: 0. ${recipes[run.recipe].label} has no starting constant.`;
  const rents = rows.map(({ actual }) => actual);
  const { bestConstant } = lossOf(run);
  const best =
    bestConstant === 'average' ? `${sum(rents)} / ${rents.length}` : `the ${bestConstant} of ${rents.join(', ')}`;
  return `Start: ${run.unit === 'logTarget' ? `ln(${best})` : best} = ${figure(run.start[0])}`;
}

function leafRule(run: RunSummary, leaf: LeafArithmetic, members: RowArithmetic[]): string {
  // Where rows were sampled, only the tree's own sums say which it saw.
  const sawAll = members.length === leaf.rows;
  const terms = leafTerms(run, leaf);
  if (terms.form === 'statistic') {
    const misses = members.map(({ actual, before }) => figure(actual - before));
    return `the ${terms.statistic} ${sawAll ? `of ${misses.join(', ')}` : 'miss of the rows drawn'}`;
  }
  const { sumResiduals, sumHessians, l2 } = terms.quotient;
  const above = sawAll ? sum(members.map(({ residual }) => residual)) : figure(sumResiduals);
  const below = l2 > 0 ? sum([sumHessians, l2]) : figure(sumHessians);
  return `${above} / ${below}${terms.clipped ? ', held to a safe step,' : ''}`;
}

function lossWorking(run: RunSummary, round: number, rows: RowArithmetic[]): string {
  const { name, read } = lossReading(run);
  const result = figure(read(run.history.train[round]));
  const { errorPower } = lossOf(run);
  if (!errorPower) return `Error (${name}): ${result}`;
  const misses = rows.map(({ actual, after }) => figure(Math.abs(actual - after)) + (errorPower === 2 ? '²' : ''));
  const mean = `(${misses.join(' + ')}) / ${rows.length}`;
  return `Error: ${errorPower === 2 ? `√(${mean})` : mean} = ${result}`;
}

/** The sums under the table: the start or each leaf, then the error that is left. */
export function workingOf(run: RunSummary, { round, rows, leaves }: RoundArithmetic): string[] {
  const training = rows.filter(({ trains }) => trains);
  const leafLines = leaves.map((leaf, index) => {
    const members = training.filter((row) => row.leaf === index);
    return `Leaf ${leafName(index)}: ${leafRule(run, leaf, members)} = ${signed(leaf.value)}`;
  });
  return [...(round === 0 ? [startWorking(run, training)] : leafLines), lossWorking(run, round, training)];
}
