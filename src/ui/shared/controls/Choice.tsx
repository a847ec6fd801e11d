import { type ReactElement, useId } from 'react';

export interface ChoiceProps<Value extends string | number> {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  value: Value;
  options: readonly { value: Value; label: string }[];
  onChange: (value: Value) => void;
  disabled?: boolean;
}

export function Select<Value extends string | number>({
  label,
  hideLabel,
  value,
  options,
  onChange,
  disabled,
}: ChoiceProps<Value>): ReactElement {
  const id = useId();
  return (
    <span className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      <select
        id={id}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(options[event.target.selectedIndex].value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </span>
  );
}

/** Two to four choices, all in view. */
export function Segmented<Value extends string | number>({
  label,
  hideLabel,
  value,
  options,
  onChange,
  disabled,
}: ChoiceProps<Value>): ReactElement {
  return (
    <fieldset className="segmented" disabled={disabled}>
      <legend className={hideLabel ? 'visually-hidden' : undefined}>{label}</legend>
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </fieldset>
  );
}
