import { type ReactElement, useId } from 'react';
import { whole } from '../../../engine/wording';

export interface ChoiceProps<Value extends string | number> {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  value: Value;
  options: readonly { value: Value; label: string }[];
  onChange: (value: Value) => void;
  disabled?: boolean;
}

/** Every column of the widest CSV. A list of a LIBSVM file's 100,000 would freeze the page for seconds. */
const mostListed = 10_000;

export function Select<Value extends string | number>({
  label,
  hideLabel,
  value,
  options,
  onChange,
  disabled,
}: ChoiceProps<Value>): ReactElement {
  const id = useId();
  const listed = options.filter((option, place) => place < mostListed || option.value === value);
  return (
    <span className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      <select
        id={id}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(listed[event.target.selectedIndex].value)}
      >
        {listed.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
        {listed.length < options.length && (
          <option disabled>{whole(options.length - listed.length)} more are not listed</option>
        )}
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
