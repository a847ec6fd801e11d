import type { ReactElement } from 'react';
import type { ClassDetail } from '../../../engine/evaluation/types';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatValue } from '../../shared/charts/format';
import { Plot } from '../../shared/charts/Plot';
import { Scroller } from '../../shared/controls/Scroller';
import { useTestFile } from '../../shared/state/evaluation';
import { select, showTab, useApp } from '../../shared/state/store';
import { formatMetric, partRows } from '../../shared/wording/evaluation';
import { CalibrationChart, PrecisionRecallChart, PredictedChart, RocChart } from './charts';
import type { PartProps } from './Headlines';
import { ClassTable, ConfusionMatrix, WorstRows } from './tables';

const WIDE_MATRIX = 6;

function ClassCards({ evaluation, part, detail }: PartProps & { detail: ClassDetail }): ReactElement {
  const { task, classes, positiveClass, threshold, weighted } = evaluation;
  const positive = `"${classes[positiveClass]}"`;
  const subject = task === 'binary' ? positive : `${positive} against the rest`;
  const curve = {
    detail,
    positiveClass,
    markerLabel: task === 'binary' ? `threshold ${formatValue(threshold)}` : 'as predicted',
  };
  const error =
    detail.curve.length > 0
      ? undefined
      : `A curve needs rows that are ${positive} and rows that are not. Hold out more rows.`;
  return (
    <>
      <Card
        panel="confusion"
        title="Confusion matrix"
        picture={false}
        className={classes.length > WIDE_MATRIX ? 'full-width' : undefined}
        sentence={`What ${partRows(part)} are, and what they were called${weighted ? ', by weight' : ''}.`}
      >
        <Scroller label="Confusion counts">
          <ConfusionMatrix evaluation={evaluation} detail={detail} />
        </Scroller>
      </Card>
      <Card
        panel="roc"
        title="ROC curve"
        error={error}
        sentence={`Finds against false alarms for ${subject}, at every threshold. Area ${formatMetric('rocAuc', detail.rocAuc)}.`}
      >
        <Plot>{(size) => <RocChart {...size} {...curve} />}</Plot>
      </Card>
      <Card
        panel="precision-recall"
        title="Precision-recall curve"
        error={error}
        sentence={`How finding more ${positive} rows costs precision. Area ${formatMetric('averagePrecision', detail.averagePrecision)}, as average precision.`}
      >
        <Plot>{(size) => <PrecisionRecallChart {...size} {...curve} />}</Plot>
      </Card>
      <Card
        panel="calibration"
        title="Calibration"
        sentence={`Rows in ten equal groups by their chance of ${positive}, against how many really are.`}
      >
        <Plot>{(size) => <CalibrationChart {...size} detail={detail} />}</Plot>
      </Card>
      <Card
        panel="classes"
        title="Each class"
        picture={false}
        sentence="Every class in turn taken as the positive one. False alarms are its false positive rate."
      >
        <Scroller label="Metrics by class">
          <ClassTable evaluation={evaluation} detail={detail} />
        </Scroller>
      </Card>
    </>
  );
}

function followRow(row: number): void {
  const { run } = useApp.getState();
  select({ row, round: run && Math.min(run.roundsInUse, run.roundCount) });
  showTab('Boost');
}

export function ChartCards({ evaluation, part }: PartProps): ReactElement {
  const { dots, classes } = part;
  const testFile = useTestFile();
  const inOpenFile = !(testFile && part.name === 'test');
  const drawn =
    dots && dots.actual.length < part.rows
      ? `Showing ${formatCount(dots.actual.length)} of ${partRows(part)}`
      : partRows(part);
  return (
    <div className="cards evaluation-cards">
      {dots && (
        <Card
          panel="predicted-actual"
          title="Predicted against actual"
          sentence={`${drawn}. A perfect prediction lies on the dashed line.`}
        >
          <Plot>{(size) => <PredictedChart {...size} dots={dots} target={evaluation.target} />}</Plot>
        </Card>
      )}
      {classes && <ClassCards evaluation={evaluation} part={part} detail={classes} />}
      <Card
        panel="worst-rows"
        title="Worst rows"
        picture={false}
        sentence={`The ${dots ? 'largest misses' : 'surest mistakes'} among ${partRows(part)}${inOpenFile ? '. Pick one to follow it through the trees' : `, by their place in ${part.fileName}`}.`}
      >
        <Scroller label="List of worst rows">
          <WorstRows evaluation={evaluation} part={part} onPick={inOpenFile ? followRow : undefined} />
        </Scroller>
      </Card>
    </div>
  );
}
