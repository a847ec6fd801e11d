import { type ReactElement, useId, useState } from 'react';
import { Select } from '../../shared/controls/Choice';
import { TypedField } from '../../shared/controls/TypedField';
import { setLayout, usePredict } from '../../shared/state/prediction';

const reasonCounts = [0, 1, 2, 3, 5].map((value) => ({ value, label: value ? String(value) : 'None' }));

/** What a download can add: a ranked top, reasons, and the part of the split. It starts open where any of them is on. */
export function RankingOptions(): ReactElement {
  const id = useId();
  const { top, reasons, markSplit } = usePredict((state) => state.layout);
  const [startsOpen] = useState(Boolean(top || reasons || markSplit));
  const typeTop = (text: string): void => {
    const count = Number(text.replace(/[\s,]/g, ''));
    if (Number.isSafeInteger(count) && count >= 0) setLayout({ top: count || undefined });
  };
  return (
    <details open={startsOpen}>
      <summary>Ranking and reasons</summary>
      <p className="field">
        <label htmlFor={id}>Only the top</label>
        <TypedField id={id} numeric text={String(top ?? '')} onCommit={typeTop} /> rows
      </p>
      <Select
        label="Reasons for each row"
        value={reasons ?? 0}
        options={reasonCounts}
        onChange={(count) => setLayout({ reasons: count })}
      />
      <label className="field">
        <input
          type="checkbox"
          checked={markSplit ?? false}
          onChange={(event) => setLayout({ markSplit: event.target.checked })}
        />
        Mark held-out rows of the training file
      </label>
    </details>
  );
}
