import { type ReactElement, useId, useState } from 'react';
import { Select } from '../../shared/controls/Choice';
import { TypedField } from '../../shared/controls/TypedField';
import { setLayout, usePredict } from '../../shared/state/prediction';
import { useApp } from '../../shared/state/store';

const reasonCounts = [0, 1, 2, 3, 5].map((value) => ({ value, label: value ? String(value) : 'None' }));
const rangeLevels = [0, 0.5, 0.8, 0.9, 0.95].map((value) => ({ value, label: value ? `${100 * value}%` : 'None' }));

/** What a download can add: ranges, a ranked top, reasons, and the part of the split. It starts open where any of them is on. */
export function RankingOptions(): ReactElement {
  const id = useId();
  const { top, reasons, range, markSplit } = usePredict((state) => state.layout);
  const isNumber = useApp(({ run }) => run?.task === 'regression');
  const [startsOpen] = useState(Boolean(top || reasons || range || markSplit));
  const typeTop = (text: string): void => {
    const count = Number(text.replace(/[\s,]/g, ''));
    if (Number.isSafeInteger(count) && count >= 0) setLayout({ top: count || undefined });
  };
  return (
    <details open={startsOpen}>
      <summary>{isNumber ? 'Ranges, ranking and reasons' : 'Ranking and reasons'}</summary>
      {(isNumber || range) && (
        <Select
          label="Range"
          value={range ?? 0}
          options={rangeLevels}
          onChange={(level) => setLayout({ range: level || undefined })}
        />
      )}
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
