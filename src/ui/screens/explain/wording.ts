import { greatestIndex, max, min } from 'd3-array';
import { counted } from '../../../engine/wording';
import type { Beeswarm, Dependence, Sampled } from '../../../workers/endpoints/explain';
import type { Curves, RowExplanation } from '../../../workers/endpoints/whatIf';
import type { RunSummary } from '../../../workers/summaries';
import { formatCount, formatNumber, formatPrediction, formatValue } from '../../shared/charts/format';
import type { Naming } from '../../shared/wording/rules';
import { inPercent, pushText } from './pushes';

export const blankLabel = '(blank)';

/** What SHAP values move. A logarithm is shown as the number that it stands for. */
export function scoreName({ unit, problem, classes }: RunSummary, shownClass: number): string {
  const label = `"${classes[shownClass]}"`;
  return {
    target: problem.target,
    logTarget: problem.target,
    logOdds: `log-odds of ${label}`,
    halfLogOdds: `half log-odds of ${label}`,
    classScore: `score of ${label}`,
  }[unit];
}

export function shapAxisLabel(run: RunSummary, shownClass: number): string {
  return `SHAP value, in ${inPercent(run) ? '% of ' : ''}${scoreName(run, shownClass)}`;
}

export function predictionName({ task, problem, classes }: RunSummary, shownClass: number): string {
  return task === 'regression' ? `predicted ${problem.target}` : `chance of "${classes[shownClass]}"`;
}

/** "all 344 rows", "1,000 of 5,000 validation rows". */
export function sampledRows({ rows, outOf }: Sampled, noun = 'row'): string {
  return `${rows < outOf ? `${formatCount(rows)} of` : 'all'} ${counted(outOf, noun)}`;
}

/** In UTC, as dates are read. Midnight is left unsaid. */
export function formatTime(time: number): string {
  const date = new Date(Math.round(time / 1000) * 1000);
  if (Number.isNaN(date.getTime())) return formatValue(time);
  return date.toISOString().slice(0, -5).replace('T00:00:00', '').replace('T', ' ');
}

/** How to write the values of a feature, or of a column. */
export interface Spelling {
  levels?: string[];
  isTime?: boolean;
}

export function spellingOf({ run, timeFeatures }: Naming, feature: number): Spelling {
  return { levels: run.features[feature].levels, isTime: timeFeatures.includes(feature) };
}

export function valueText({ levels, isTime }: Spelling, value: number): string {
  if (Number.isNaN(value)) return blankLabel;
  return levels?.[value] ?? (isTime ? formatTime(value) : formatValue(value));
}

export const trendWords = { up: 'higher pushes up', down: 'higher pushes down', mixed: 'no one direction' };

function typicalWords(typical: number): string {
  return `its typical ${formatNumber(typical)}, where 10% is ${formatNumber(typical / 10)}`;
}

export function beeswarmSentence(run: RunSummary, view: Beeswarm): string {
  const which =
    view.moving > view.swarms.length ? `the ${view.swarms.length} strongest features move` : 'each feature moves';
  const start = view.typical === undefined ? 'its average' : typicalWords(view.typical);
  return `How far ${which} the ${scoreName(run, view.shownClass)} from ${start}. A dot is a row; showing ${sampledRows(view)}.`;
}

export function beeswarmSummary(run: RunSummary, { swarms }: Beeswarm): string {
  const lines = swarms.map(({ feature, shap, trend, levels = [] }) => {
    const range = `${pushText(run, min(shap) ?? 0)} to ${pushText(run, max(shap) ?? 0)}`;
    const named = levels.map(({ name, mean }) => `, ${name} ${pushText(run, mean)}`).join('');
    return `${run.features[feature].name}, ${range}${trend ? `, ${trendWords[trend]}` : named}`;
  });
  return `SHAP values by feature: ${lines.join('; ')}.`;
}

export function dependenceSentence(run: RunSummary, view: Dependence): string {
  const start = view.typical === undefined ? '' : `, against ${typicalWords(view.typical)}`;
  return `What ${run.features[view.axis.feature].name} adds to the ${scoreName(run, view.shownClass)} in ${sampledRows(view)}${start}. Dots with one value differ where it works together with other features.`;
}

/** Where a series is lowest and highest. */
function extremes(series: ArrayLike<number>, at: (index: number) => string, format: (value: number) => string): string {
  const values = Array.from(series);
  const [lowest, highest] = [greatestIndex(values, (value) => -value) ?? 0, greatestIndex(values) ?? 0];
  if (values[lowest] === values[highest]) return `stays at ${format(values[0])}`;
  return `runs from ${format(values[lowest])} at ${at(lowest)} to ${format(values[highest])} at ${at(highest)}`;
}

export function dependenceSummary(run: RunSummary, spelling: Spelling, { axis, shap, values }: Dependence): string {
  const { name } = run.features[axis.feature];
  return `The SHAP value of ${name} ${extremes(
    shap,
    (index) => valueText(spelling, values[index]),
    (push) => pushText(run, push),
  )}.`;
}

export function curvesSentence(run: RunSummary, view: Curves): string {
  const question = `The ${predictionName(run, view.shownClass)} if ${view.slot.name} alone were changed`;
  if (view.rows === 0) return `${question}, for the made-up row. An average needs the model's rows.`;
  return `${question}, averaged over ${sampledRows(view)}.${view.individual.length > 0 ? ' Thin lines are single rows.' : ''}`;
}

export function curvesSummary(run: RunSummary, { mean, own, grid, slot, isTime, shownClass }: Curves): string {
  const at = (index: number): string => valueText({ levels: slot.levels, isTime }, grid[index]);
  const course = extremes(mean.length > 0 ? mean : own, at, (value) => formatPrediction(run, value));
  return `Over ${slot.name}, the ${mean.length > 0 ? 'average ' : ''}${predictionName(run, shownClass)} ${course}.`;
}

export function waterfallSentence(run: RunSummary, { shownClass, after, row }: RowExplanation): string {
  const whose = row === undefined ? 'the made-up row' : `row ${formatCount(row + 1)}`;
  const prediction = formatPrediction(run, after.response[shownClass]);
  const link = {
    target: '',
    logTarget: '. The percents multiply, and are the same in any order; each amount follows from the line above it',
    logOdds: `, which makes a chance of ${prediction}`,
    halfLogOdds: `, which is doubled and makes a chance of ${prediction}`,
    classScore: `, which beside the other classes' scores makes a chance of ${prediction}`,
  }[run.unit];
  return `Each feature's exact share of the way from the ${inPercent(run) ? 'typical' : 'average'} ${scoreName(run, shownClass)} to that of ${whose}${link}.`;
}
