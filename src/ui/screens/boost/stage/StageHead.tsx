import type { ReactElement } from 'react';
import { formatCount } from '../../../shared/charts/format';
import { Select } from '../../../shared/controls/Choice';
import { phases } from '../../../shared/stage/beats';
import { useBoostView } from '../../../shared/state/boostView';
import { select, usePanelShown } from '../../../shared/state/store';
import type { Moves } from './moves';
import { nextStep, previousStep } from './steps';
import type { StagePlace } from './usePlace';

/** Where the round stands, and the buttons that walk it. `title` stands in for its phases while a detail is open. */
export function StageHead({
  place,
  moves,
  title,
}: {
  place: StagePlace;
  moves: Moves;
  title: string | undefined;
}): ReactElement {
  const { run, frame, beats, index } = place;
  const playing = useBoostView((view) => view.playing);
  const standing = { round: frame.round, rounds: run.roundCount, beats, index };
  return (
    <div className="stage-head">
      <h2>{frame.round === 0 ? 'The start' : `Round ${formatCount(frame.round)} of ${formatCount(run.roundCount)}`}</h2>
      {title ? (
        <strong className="stage-title">{title}</strong>
      ) : (
        <ol className="phases" aria-label="The parts of a round">
          {phases.map((phase) => (
            <li key={phase} aria-current={phase === beats[index].phase ? 'step' : undefined}>
              {phase}
            </li>
          ))}
        </ol>
      )}
      {run.task === 'multiclass' && (
        <Select
          label="Class"
          value={frame.output}
          options={run.classes.map((label, value) => ({ value, label }))}
          onChange={(output) => select({ output })}
        />
      )}
      {usePanelShown('transport') && (
        // At an end a button stays focusable, so that a keyboard user keeps their place.
        <div className="stage-buttons" data-panel="transport">
          <button
            type="button"
            aria-label="Previous step"
            title="Previous step (←)"
            aria-disabled={!previousStep(standing)}
            onClick={moves.back}
          >
            ‹ Back
          </button>
          <button
            type="button"
            className="primary"
            aria-label="Next step"
            title="Next step (→)"
            aria-disabled={!nextStep(standing)}
            onClick={moves.next}
          >
            Next step ›
          </button>
          <button type="button" className="stage-play" onClick={moves.togglePlay}>
            <svg viewBox="0 0 10 10" aria-hidden="true">
              <path d={playing ? 'M1,0h3v10h-3ZM6,0h3v10h-3Z' : 'M1,0L10,5L1,10Z'} />
            </svg>
            {playing ? 'Pause' : 'Play'}
          </button>
        </div>
      )}
    </div>
  );
}
