import type { ReactElement } from 'react';

interface WorkingProps {
  label: string;
  /** From 0 to 1; undefined while it is not known. */
  share?: number;
  onCancel?: () => void;
  cancelLabel?: string;
}

/** Work under way, with its progress and a Cancel button. */
export function Working({ label, share, onCancel, cancelLabel = 'Cancel' }: WorkingProps): ReactElement {
  return (
    <div className="working">
      <span>{label}</span>
      <progress value={share} aria-label="Progress" />
      {onCancel && (
        <button type="button" onClick={onCancel}>
          {cancelLabel}
        </button>
      )}
    </div>
  );
}
