import { type ReactElement, useId } from 'react';
import { Select } from '../controls/Choice';
import { TypedField } from '../controls/TypedField';
import { useApp } from '../state/store';
import { adjustModel } from '../state/training';

/** The positive class and the threshold of a model of two classes; nothing for any other. */
export function Decision(): ReactElement | null {
  const id = useId();
  const run = useApp((state) => state.run);
  if (run?.task !== 'binary') return null;
  const { classes, decision } = run;
  const disabled = run.status === 'training';
  const setThreshold = (threshold: number): void => {
    if (threshold >= 0 && threshold <= 1) adjustModel({ decision: { ...decision, threshold } });
  };
  const typeThreshold = (text: string): void =>
    setThreshold(Number.parseFloat(text.replace(',', '.')) / (text.includes('%') ? 100 : 1));
  return (
    <div className="row decision" data-panel="threshold">
      <Select
        label="Positive class"
        value={decision.positiveClass}
        options={classes.map((label, value) => ({ value, label }))}
        disabled={disabled}
        onChange={(positiveClass) => adjustModel({ decision: { ...decision, positiveClass } })}
      />
      <span className="field">
        <label htmlFor={id}>Threshold</label>
        <input
          id={id}
          type="range"
          min={0}
          max={1}
          step={0.01}
          value={decision.threshold}
          disabled={disabled}
          onChange={(event) => setThreshold(event.target.valueAsNumber)}
        />
        <TypedField
          name="Exact threshold, from 0 to 1"
          text={String(decision.threshold)}
          numeric
          disabled={disabled}
          onCommit={typeThreshold}
        />
      </span>
      <span className="muted">
        A row is called "{classes[decision.positiveClass]}" when its probability is above this.
      </span>
    </div>
  );
}
