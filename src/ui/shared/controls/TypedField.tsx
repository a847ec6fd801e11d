import { type ReactElement, useState } from 'react';

interface TypedFieldProps {
  id?: string;
  /** The accessible name, where no label points at `id`. */
  name?: string;
  text: string;
  numeric?: boolean;
  disabled?: boolean;
  /** Called on Enter or on leaving the field, if the text changed. */
  onCommit: (text: string) => void;
}

/** A text field whose value takes effect only once typing is done. */
export function TypedField({ id, name, text, numeric, disabled, onCommit }: TypedFieldProps): ReactElement {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    if (draft !== undefined && draft !== text) onCommit(draft);
    setDraft(undefined);
  };
  return (
    <input
      id={id}
      type="text"
      className="typed-field"
      inputMode={numeric ? 'decimal' : undefined}
      aria-label={name}
      disabled={disabled}
      value={draft ?? text}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit();
        if (key === 'Escape') setDraft(undefined);
      }}
    />
  );
}
