import { lazy, type ReactElement, type ReactNode, Suspense, useMemo, useState } from 'react';
import { lossOf } from '../../../../engine/recipes';
import { counted } from '../../../../engine/wording';
import type { RunSummary } from '../../../../workers/summaries';
import { Bars } from '../../../shared/charts/Bars';
import { Card } from '../../../shared/charts/Card';
import { formatNumber, formatPercent } from '../../../shared/charts/format';
import { LossChart, lossesAt } from '../../../shared/charts/LossChart';
import { Plot } from '../../../shared/charts/Plot';
import { TrainingProgress } from '../../../shared/run/RunBar';
import { isFrom } from '../../../shared/stage/beats';
import { isOwnWork, useApp, usePanelShown } from '../../../shared/state/store';
import { lossCurves, lossReading } from '../../../shared/wording/loss';
import { switchLayout } from '../switchLayout';
import type { StagePlace } from './usePlace';

const SettingsDialog = lazy(async () => ({ default: (await import('./SettingsDialog')).SettingsDialog }));

const listedFeatures = 5;

function roundsAdded({ frame, beats, index, form }: StagePlace): number {
  return isFrom(beats[index], form === 'curve' ? 'landing' : 'correction') ? frame.round : Math.max(0, frame.round - 1);
}

export function StageLoss({ place, onPick }: { place: StagePlace; onPick: (round: number) => void }): ReactElement {
  const { run } = place;
  const curves = useMemo(() => lossCurves(run), [run]);
  const round = roundsAdded(place);
  const { name } = lossReading(run);
  return (
    <Card
      panel="loss"
      title="Loss"
      picture={false}
      sentence={lossOf(run).errorPower ? 'The typical error after each round.' : 'How wrong it is after each round.'}
      summary={`The ${name}: ${lossesAt(curves, round)}.`}
      error={curves.train.length > 0 ? undefined : 'This model came without a record of its losses.'}
    >
      <Plot>{(size) => <LossChart {...size} curves={curves} round={round} label={name} onPick={onPick} />}</Plot>
    </Card>
  );
}

/** An analyst wants to know what the finished model uses; a student, what the trees so far have asked. */
export function StageImportance({ place: { run, frame, beats, index } }: { place: StagePlace }): ReactElement {
  const isFinal = useApp(isOwnWork) && !frame.simple;
  const shares = frame.importance[isFinal ? 'final' : beats[index].phase === 'Errors' ? 'before' : 'soFar'];
  const bars = [...shares.keys()]
    .filter((feature) => shares[feature] > 0)
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, listedFeatures)
    .map((feature) => ({
      name: run.features[feature].name,
      value: shares[feature],
      text: formatPercent(shares[feature]),
    }));
  return (
    <Card
      panel="importance"
      title="Feature importance"
      picture={false}
      sentence={`Share of the improvement ${isFinal ? 'in the final model' : 'so far'}.`}
    >
      {bars.length > 0 ? <Bars bars={bars} label="Largest first" /> : <p className="muted">No question yet.</p>}
    </Card>
  );
}

export function StageSettings({ run, children }: { run: RunSummary | undefined; children: ReactNode }): ReactElement {
  const [changing, setChanging] = useState(false);
  const isShown = usePanelShown('settings');
  const warnings = run?.notices.filter(({ level }) => level === 'warning').length ?? 0;
  return (
    <section
      className="card stage-settings"
      aria-label="Settings in use"
      data-panel={isShown && !changing ? 'settings' : undefined}
    >
      {run && (
        <p className="muted">
          {counted(run.roundCount, 'round')} ·{' '}
          {run.grownBy
            ? `from ${run.grownBy}`
            : `rate ${formatNumber(run.settings.learningRate)} · depth ${run.settings.maxDepth}`}
        </p>
      )}
      {run && <TrainingProgress />}
      <div className="row">
        {isShown && (
          <button type="button" aria-label="Change settings" onClick={() => setChanging(true)}>
            Change
          </button>
        )}
        <button type="button" onClick={() => switchLayout('charts')}>
          All charts
        </button>
        {children}
        {warnings > 0 && (
          <button type="button" className="stage-warnings" onClick={() => setChanging(true)}>
            {counted(warnings, 'warning')}
          </button>
        )}
      </div>
      <Suspense>{changing && <SettingsDialog onClose={() => setChanging(false)} />}</Suspense>
    </section>
  );
}
