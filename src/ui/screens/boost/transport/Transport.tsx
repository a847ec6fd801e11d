import type { ReactElement } from 'react';
import { counted } from '../../../../engine/wording';
import type { RunSummary } from '../../../../workers/summaries';
import { formatCount } from '../../../shared/charts/format';
import { Select } from '../../../shared/controls/Choice';
import { TrainingProgress } from '../../../shared/run/RunBar';
import { useBoostView } from '../../../shared/state/boostView';
import { select, useApp, usePanelShown, useRound } from '../../../shared/state/store';
import { revealPanel } from '../reveal';
import { switchLayout } from '../switchLayout';
import { goToRound, moveRounds, nextSplit, previousSplit, togglePlay } from './moves';

interface MoveProps {
  name: string;
  /** Stands for the name on a narrow screen. */
  brief: string;
  keys: string;
  back?: boolean;
  /** At an end the button stays focusable, so that a keyboard user keeps their place. */
  atEnd: boolean;
  onClick: () => void;
}

function Move({ name, brief, keys, back, atEnd, onClick }: MoveProps): ReactElement {
  return (
    <button
      type="button"
      aria-label={name}
      title={`${name} (${keys})`}
      className={atEnd ? 'at-end' : undefined}
      onClick={onClick}
    >
      {back && '‹ '}
      <span className="when-wide">{name}</span>
      <span className="when-narrow">{brief}</span>
      {!back && ' ›'}
    </button>
  );
}

/** Warnings lie below the charts, so this points to them. */
function WarningsLink({ run }: { run: RunSummary }): ReactElement | null {
  const count = run.notices.filter(({ level }) => level === 'warning').length;
  if (!usePanelShown('run') || count === 0) return null;

  return (
    <button type="button" className="warnings-link" onClick={() => revealPanel('run')}>
      {counted(count, 'warning')} ↓
    </button>
  );
}

export function Transport({ run }: { run: RunSummary }): ReactElement | null {
  const round = useRound();
  const output = useApp((state) => state.selection.output);
  const playing = useBoostView((view) => view.playing);
  if (!usePanelShown('transport')) return null;
  const place = `Round ${formatCount(round)} of ${formatCount(run.roundCount)}`;
  const atLast = round === run.roundCount;
  return (
    <div className="transport" data-panel="transport">
      <div className="transport-buttons">
        <Move name="Previous round" brief="round" keys="←" back atEnd={round === 0} onClick={() => moveRounds(-1)} />
        <button type="button" className="primary play" onClick={togglePlay}>
          <span aria-hidden="true" className={playing ? 'pause-sign' : 'play-sign'} />
          {playing ? 'Pause' : 'Play'}
        </button>
        <Move name="Next round" brief="round" keys="→" atEnd={atLast} onClick={() => moveRounds(1)} />
        <Move name="Previous split" brief="split" keys="Shift ←" back atEnd={round === 0} onClick={previousSplit} />
        <Move name="Next split" brief="split" keys="Shift →" atEnd={false} onClick={nextSplit} />
      </div>
      <div className="transport-place">
        <strong style={{ minWidth: `${8 + 2 * formatCount(run.roundCount).length}ch` }}>{place}</strong>
        <input
          type="range"
          aria-label="Round"
          aria-valuetext={place}
          min={0}
          max={run.roundCount}
          value={round}
          onChange={(event) => goToRound(event.target.valueAsNumber)}
        />
      </div>
      {run.task === 'multiclass' && (
        <Select
          label="Class"
          value={output}
          options={run.classes.map((label, value) => ({ value, label }))}
          onChange={(value) => select({ output: value })}
        />
      )}
      <TrainingProgress />
      <WarningsLink run={run} />
      {run.rows && (
        <button type="button" className="to-stage" onClick={() => switchLayout('stage')}>
          One picture
        </button>
      )}
    </div>
  );
}
