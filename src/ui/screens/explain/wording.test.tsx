import { scaleLinear } from 'd3-scale';
import { expect, test } from 'vitest';
import { markupOf } from '../../../../test/views';
import { importanceMethod, importanceSentence, measuresOf, ranking } from './measures';
import { pushText, pushTicks } from './pushes';
import { stepsOf, Waterfall } from './Waterfall';
import {
  beeswarmSentence,
  beeswarmSummary,
  curvesSummary,
  dependenceSummary,
  formatTime,
  sampledRows,
  scoreName,
  waterfallSentence,
} from './wording';

const features = [{ name: 'age' }, { name: 'plan', levels: ['basic', 'plus'] }, { name: 'id' }];
const run = {
  task: 'binary',
  unit: 'logOdds',
  classes: ['stay', 'go'],
  problem: { target: 'churn' },
  features,
  lossLabel: 'log loss',
};
const naming = { run, timeFeatures: [] };

test('a waterfall runs from the average to the row, the largest move first', () => {
  const steps = stepsOf(naming, { base: 1, shap: [0.5, -2, 0], values: [30, 1, 7] });
  expect(steps.map(({ label, from, to }) => [label, from, to])).toEqual([
    ['Average row', 1, 1],
    ['plan = plus', 1, -1],
    ['age = 30', -1, -0.5],
    ['This row', -0.5, -0.5],
  ]);
  const markup = markupOf(<Waterfall run={run} shownClass={1} steps={steps} width={500} height={200} />);
  expect(markup).toContain('Average row: 1; plan = plus: −2; age = 30: +0.5; This row: −0.5.');
  expect(markup.match(/var\(--(low|high)\)/g)).toEqual(['var(--high)', 'var(--low)']);
});

const logRun = {
  ...run,
  task: 'regression',
  unit: 'logTarget',
  logTarget: { factor: 1.25 },
  problem: { target: 'rent' },
};

test('the waterfall of a log target runs in its own unit, each move in percent too', () => {
  const view = { base: Math.log(80), shap: [Math.log(1.1), Math.log(0.5), 0], values: [30, 1, 7] };
  const steps = stepsOf({ run: logRun, timeFeatures: [] }, view);
  expect(markupOf(<Waterfall run={logRun} shownClass={0} steps={steps} width={500} height={200} />)).toContain(
    'In rent. Typical row: 100; plan = plus: −50% (−50); age = 30: +10% (+5); This row: 55.',
  );
});

test('the other charts of a log target speak in percent, on round ticks', () => {
  const pushes = [1, 1.0123, 2, 31, 0.25, 0.004, 1e-9].map((ratio) => pushText(logRun, Math.log(ratio)));
  expect(pushes).toEqual(['0%', '+1.2%', '+100%', '+3,000%', '−75%', '−99.6%', '−99.9%']);
  const { ticks, format } = pushTicks(logRun, scaleLinear([-1.1, 1.2], [0, 450]));
  expect(ticks.map(format)).toEqual(['−60%', '−40%', '0%', '+60%', '+200%']);
  expect(ticks[0]).toBeCloseTo(Math.log(0.4), 12);
  const view = { swarms: [{ feature: 0, shap: [Math.log(0.8), Math.log(1.5)] }], typical: 900, rows: 2, outOf: 2 };
  expect(beeswarmSummary(logRun, view)).toContain('age, −20% to +50%');
  expect(beeswarmSentence(logRun, view)).toContain('the rent from its typical 900, where 10% is 90.');
  const { values, format: mean } = measuresOf({ trees: {}, shap: { means: [Math.log(1.3)], inPercent: true } })[3];
  expect(values.map(mean)).toEqual(['30%']);
});

test('small moves are pooled, and nothing is lost', () => {
  const shap = Array.from({ length: 12 }, (_, feature) => feature + 1);
  const wide = { run: { features: shap.map((name) => ({ name })) }, timeFeatures: [] };
  const steps = stepsOf(wide, { base: 0, shap, values: shap });
  expect(steps.at(-2)).toEqual({ label: '3 other features', from: 72, to: 78 });
});

test('sentences follow the shown class', () => {
  expect([0, 1].map((shown) => scoreName(run, shown))).toEqual(['log-odds of "stay"', 'log-odds of "go"']);
  expect(waterfallSentence(run, { shownClass: 1, row: 0, after: { response: [0.25, 0.75] } })).toContain(
    'row 1, which makes a chance of 75%.',
  );
});

test('summaries give the lowest and the highest in that order', () => {
  expect(dependenceSummary(run, {}, { axis: { feature: 0 }, shap: [2, -1, 0], values: [20, 30, 40] })).toContain(
    'from −1 at 30 to +2 at 20',
  );
  const curves = { mean: [0.4, 0.1], grid: [0, 1], slot: features[1], shownClass: 1 };
  expect(curvesSummary(run, curves)).toBe(
    'Over plan, the average chance of "go" runs from 10% at plus to 40% at basic.',
  );
  const swarms = ['up', 'down'].map((trend, feature) => ({ feature, shap: [1, -2], trend }));
  expect(beeswarmSummary(run, { swarms })).toContain(
    'age, −2 to +1, higher pushes up; plan, −2 to +1, higher pushes down',
  );
});

test('a sample is never called all', () => {
  expect([sampledRows({ rows: 5, outOf: 5 }), sampledRows({ rows: 1000, outOf: 5000 })]).toEqual([
    'all 5 rows',
    '1,000 of 5,000 rows',
  ]);
  expect(formatTime(Date.UTC(2021, 0, 2))).toBe('2021-01-02');
});

test('importance names each leader, and a feature whose gain is only noise', () => {
  const permutation = {
    part: 'test',
    loss: 0.5,
    rise: [0.1, 0.25, 0.01],
    spread: [0.01, 0.01, 0.02],
    rows: 9,
    outOf: 9,
    shuffles: 5,
  };
  const importances = { trees: { gain: [0.5, 0.3, 0.2], splits: [9, 2, 4] }, permutation, shap: { means: [1, 2, 0] } };
  expect(importanceSentence(run, importances)).toMatch(
    /^age leads by gain and splits; plan leads by permutation and SHAP\..* Here id earned 20% of the gain/,
  );
  expect(importanceMethod(run, { permutation })).toBe(
    'Permutation: log loss on all 9 test rows, ± the standard deviation of 5 shuffles.',
  );
  const { values, format } = measuresOf(importances)[2];
  expect(values.map(format)).toEqual(['20%', '50%', '2%']);
  expect(ranking([1, 3, 2])).toEqual([1, 2, 0]);
});
