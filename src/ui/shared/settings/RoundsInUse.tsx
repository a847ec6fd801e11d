import { type ReactElement, useId } from 'react';
import { formatCount } from '../charts/format';
import { TypedField } from '../controls/TypedField';
import { useApp } from '../state/store';
import { adjustModel } from '../state/training';

/** The one count of rounds that every metric, explanation, prediction and export uses. */
export function RoundsInUse(): ReactElement | null {
  const id = useId();
  const run = useApp((state) => state.run);
  if (!run || run.members) return null;
  const { roundsInUse, roundCount, bestRound } = run;
  const disabled = run.status === 'training';
  const use = (rounds: number): void => {
    if (Number.isFinite(rounds)) adjustModel({ roundsInUse: Math.max(1, Math.min(roundCount, Math.round(rounds))) });
  };
  return (
    <span className="field rounds-in-use" data-panel="rounds-in-use">
      <label htmlFor={id}>Rounds in use</label>
      <TypedField
        id={id}
        text={String(roundsInUse)}
        numeric
        disabled={disabled}
        onCommit={(text) => use(Number.parseFloat(text.replaceAll(',', '')))}
      />
      <span className="muted">
        of {formatCount(roundCount)}
        {bestRound === roundsInUse && ', the best on validation rows'}
      </span>
      {!disabled && bestRound !== undefined && bestRound > 0 && bestRound !== roundsInUse && (
        <button type="button" onClick={() => use(bestRound)}>
          Use {formatCount(bestRound)}, the best on validation rows
        </button>
      )}
    </span>
  );
}
