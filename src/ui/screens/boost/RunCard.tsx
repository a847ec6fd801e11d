import { lazy, memo, type ReactElement, Suspense } from 'react';
import { counted } from '../../../engine/wording';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { Notices } from '../../shared/controls/Notices';
import { RoundsInUse } from '../../shared/settings/RoundsInUse';

const DebugString = lazy(async () => ({ default: (await import('./spark/DebugString')).DebugString }));

function ending({ status, roundCount }: RunSummary): string {
  const rounds = counted(roundCount, 'round');
  return {
    training: `Training has grown ${rounds} so far.`,
    allRounds: `Training grew all ${rounds}.`,
    earlyStop: `Training stopped early, after ${rounds}, because the validation loss had stopped falling.`,
    diverged: `Training ended after ${rounds}, because the loss ran out of bounds.`,
    stopped: `You stopped training after ${rounds}.`,
    loaded: `This model was opened from a file, with ${rounds}.`,
  }[status];
}

function rowsText({ rows }: RunSummary): string {
  if (!rows) return '';
  const held = [
    rows.validation > 0 && `${formatCount(rows.validation)} for validation`,
    rows.test > 0 && `${formatCount(rows.test)} for testing`,
  ].filter(Boolean);
  return ` The trees learn from ${counted(rows.train, 'row')}${held.length > 0 ? `; held out are ${held.join(' and ')}` : ''}.`;
}

function threadsText({ status, threads }: RunSummary): string {
  if (status === 'loaded') return '';
  return crossOriginIsolated
    ? ` It ran on ${counted(threads, 'thread')}.`
    : ' It ran on one thread, because this page is not cross-origin isolated.';
}

export const RunCard = memo(function RunCard({ run }: { run: RunSummary }): ReactElement {
  return (
    <Card panel="run" title="About the run" sentence={ending(run) + rowsText(run) + threadsText(run)} picture={false}>
      <div className="row">
        <RoundsInUse />
        <Suspense>
          <DebugString />
        </Suspense>
      </div>
      <Notices notices={run.notices} />
    </Card>
  );
});
