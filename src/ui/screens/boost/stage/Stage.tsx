import { lazy, type ReactElement, Suspense, useMemo } from 'react';
import type { RunSummary } from '../../../../workers/summaries';
import { NoModel } from '../../../shared/run/NoModel';
import { LargeText } from '../../../shared/stage/LargeText';
import { dismissWelcome, useStageView } from '../../../shared/state/stageView';
import { isOwnWork, useApp } from '../../../shared/state/store';
import { showStoryStep } from '../../../shared/state/storyHistory';
import { movesFrom, useStageKeys } from './moves';
import { RoundStrip } from './RoundStrip';
import { StageCard } from './StageCard';
import { StageImportance, StageLoss, StageSettings } from './StageSide';
import { type StagePlace, usePlace } from './usePlace';
import './stage.css';

const ResultLine = lazy(async () => ({ default: (await import('./ResultLine')).ResultLine }));

function StartHere({ className, children }: { className?: string; children: string }): ReactElement {
  return (
    <button type="button" className={className} aria-label="Start here" onClick={() => showStoryStep(0)}>
      {children}
    </button>
  );
}

function Welcome(): ReactElement {
  return (
    <div className="stage-banner welcome">
      <p>
        <strong>Gradient boosting</strong> makes a rough guess, then adds small trees, each correcting the errors that
        are left.
      </p>
      <StartHere className="primary">Start here · 5 minutes</StartHere>
      <button type="button" className="quiet" aria-label="Hide this introduction" onClick={dismissWelcome}>
        ×
      </button>
    </div>
  );
}

function Shown({ place, current }: { place: StagePlace; current: boolean }): ReactElement {
  const moves = useMemo(() => movesFrom(place), [place]);
  useStageKeys(moves);
  return (
    <>
      <StageCard place={place} current={current} moves={moves} />
      <RoundStrip place={place} moves={moves} />
      <StageLoss place={place} onPick={moves.goToRound} />
      <StageImportance place={place} />
    </>
  );
}

function Rounds({ run }: { run: RunSummary }): ReactElement {
  const { place, current, error } = usePlace(run);
  if (place && !error) return <Shown place={place} current={current} />;
  return (
    <p className="stage-card empty" role={error ? 'alert' : 'status'}>
      {error ?? 'Working out the errors…'}
    </p>
  );
}

export function Stage(): ReactElement {
  const run = useApp((state) => state.run);
  const isOwn = useApp(isOwnWork);
  // A page that hides parts of the screen has its own introduction.
  const isEmbedded = useApp(({ hiddenPanels }) => hiddenPanels.length > 0);
  const { welcomed, simple } = useStageView();
  const welcomes = !isOwn && !welcomed && !isEmbedded;
  return (
    <LargeText className="stage">
      {welcomes && <Welcome />}
      <Suspense fallback={<div className="stage-banner" />}>{isOwn && run && <ResultLine run={run} />}</Suspense>
      {run ? (
        <Rounds run={run} />
      ) : (
        <div className="stage-card">
          <NoModel />
        </div>
      )}
      <StageSettings run={simple ? undefined : run}>
        {!welcomes && !isEmbedded && <StartHere>Start here</StartHere>}
      </StageSettings>
    </LargeText>
  );
}
