import { expect, test } from 'vitest';
import { markupOf } from '../../../../test/views';
import { CalibrationChart, PrecisionRecallChart, PredictedChart, RocChart } from './charts';

const size = { width: 400, height: 300 };
const positive = { support: 10, precision: 0.6, recall: 0.9, falsePositiveRate: 0.2 };
const detail = {
  perClass: [{ support: 30 }, positive],
  curve: [positive],
  calibration: [{ rows: 8, predicted: 0.3, observed: 0.5 }],
};
const curve = { ...size, detail, positiveClass: 1, markerLabel: 'threshold' };

test('each curve marks the threshold on its own axes', () => {
  expect(markupOf(<RocChart {...curve} />)).toMatch(/finds 90% of positive rows .* on 20% .*data-x="0.2" data-y="0.9"/);
  expect(markupOf(<PrecisionRecallChart {...curve} />)).toMatch(
    /precision 60% at recall 90%; the baseline.*precision is 25%.*data-x="0.9" data-y="0.6"/,
  );
  expect(markupOf(<CalibrationChart {...size} detail={detail} />)).toContain('8 rows given 30%: 50% are');
});

test('predictions under the actual value are counted and coloured as too low', () => {
  const markup = markupOf(
    <PredictedChart {...size} target="rent" dots={{ actual: [5, 6, 7], predicted: [1, 2, 9] }} />,
  );
  expect(markup).toContain('too low for 2.');
  expect(markup.match(/d="([^"]*)" stroke="var\(--low\)"/)[1].match(/M/g)).toHaveLength(2);
});
