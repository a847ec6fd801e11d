import { bisectRight } from 'd3-array';
import { type ReactElement, useId, useState } from 'react';
import type { Prediction } from '../../../engine/explanation/whatIf';
import { counted } from '../../../engine/wording';
import type { Field, RowExplanation } from '../../../workers/endpoints/whatIf';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatNumber, formatPrediction } from '../../shared/charts/format';
import { TypedField } from '../../shared/controls/TypedField';
import { select } from '../../shared/state/store';
import type { Query } from '../../shared/state/useQuery';
import { Answer } from './Answer';
import { fieldText, parseField } from './fieldText';
import { clearEdits, editColumn } from './store';
import { blankLabel, predictionName, valueText } from './wording';

const firstListed = 8;
const mostListed = 60;

type Refuse = (refusal: string | undefined) => void;

function FieldRow({ field, refuse }: { field: Field; refuse: Refuse }): ReactElement {
  const id = useId();
  const { column, kind, levels, original, value, takesBlank } = field;
  const commit = (typed: string): void => {
    const parsed = parseField(field, typed);
    refuse('refusal' in parsed ? parsed.refusal : undefined);
    if ('value' in parsed) editColumn(column, parsed.value);
  };
  const was = valueText({ levels, isTime: kind === 'date' }, original);
  if (field.formula !== undefined)
    return (
      <li title={`${column} = ${field.formula}`}>
        <label htmlFor={id}>{column} (formula)</label>
        <output id={id}>{valueText({ levels, isTime: kind === 'date' }, value)}</output>
        {!Object.is(value, original) && <span className="muted">was {was}</span>}
      </li>
    );
  return (
    <li>
      <label htmlFor={id}>{column}</label>
      {levels ? (
        <select
          id={id}
          value={Number.isNaN(value) ? -1 : value}
          onChange={(event) => editColumn(column, levels[Number(event.target.value)] ?? null)}
        >
          {[...levels.entries()].map(([code, level]) => (
            <option key={code} value={code}>
              {level}
            </option>
          ))}
          {(takesBlank || Number.isNaN(value)) && <option value={-1}>{blankLabel}</option>}
        </select>
      ) : (
        <TypedField id={id} text={fieldText(field, value)} onCommit={commit} />
      )}
      {!Object.is(value, original) && (
        <button
          type="button"
          className="quiet"
          title={`Put ${column} back`}
          onClick={() => editColumn(column, undefined)}
        >
          was {was}
        </button>
      )}
    </li>
  );
}

function Outcome({ run, view }: { run: RunSummary; view: RowExplanation }): ReactElement {
  const { before, after, edited, shownClass, target } = view;
  const figure = ({ response }: Prediction): string => formatPrediction(run, response[shownClass]);
  const rise = after.response[shownClass] - before.response[shownClass];
  const facts = [
    run.task !== 'regression' && `Called "${run.classes[after.decision]}".`,
    edited &&
      after.decision !== before.decision &&
      run.task !== 'regression' &&
      `It was called "${run.classes[before.decision]}".`,
    !Number.isNaN(target) &&
      `In the file it is ${run.task === 'regression' ? formatNumber(target) : `"${run.classes[target]}"`}.`,
  ];
  return (
    <div
      className="what-if-outcome"
      role="status"
      data-before={before.response[shownClass]}
      data-after={after.response[shownClass]}
    >
      <p>
        {edited && <span className="muted">{figure(before)} → </span>}
        <strong className={rise === 0 ? undefined : rise > 0 ? 'low' : 'high'}>{figure(after)}</strong>{' '}
        {predictionName(run, shownClass)}
      </p>
      <p className="muted">{facts.filter(Boolean).join(' ')}</p>
    </div>
  );
}

function RowPicker({ row, rowCount, refuse }: { row: number; rowCount: number; refuse: Refuse }): ReactElement {
  const id = useId();
  const commit = (typed: string): void => {
    const number = Number(typed.replaceAll(',', ''));
    const exists = Number.isInteger(number) && number >= 1 && number <= rowCount;
    refuse(exists ? undefined : `There is no row "${typed}". Use a number from 1 to ${formatCount(rowCount)}.`);
    if (exists) select({ row: number - 1 });
  };
  return (
    <span className="field">
      <label htmlFor={id}>Row</label>
      <TypedField id={id} text={String(row + 1)} numeric onCommit={commit} />
      <button type="button" aria-label="Previous row" onClick={() => select({ row: (row + rowCount - 1) % rowCount })}>
        ‹
      </button>
      <button type="button" aria-label="Next row" onClick={() => select({ row: (row + 1) % rowCount })}>
        ›
      </button>
    </span>
  );
}

/** The columns that earned most gain come first. An edited column stays listed. */
function listedFields(run: RunSummary, fields: Field[], gain: number[], search: string): Field[] {
  const gains = new Map<number, number>();
  const firstSlots = fields.map(({ input }) => input);
  for (const [feature, { input }] of run.features.entries()) {
    if (!gain[feature]) continue;
    // The parts of a date follow its first slot.
    const owner = fields[bisectRight(firstSlots, input) - 1]?.input ?? input;
    gains.set(owner, (gains.get(owner) ?? 0) + gain[feature]);
  }
  const ranked = fields.toSorted((a, b) => (gains.get(b.input) ?? 0) - (gains.get(a.input) ?? 0));
  const wanted = search.trim().toLowerCase();
  if (wanted) return ranked.filter(({ column }) => column.toLowerCase().includes(wanted)).slice(0, mostListed);
  return ranked.filter(({ value, original }, rank) => rank < mostListed || !Object.is(value, original));
}

interface WhatIfCardProps {
  run: RunSummary;
  query: Query<RowExplanation>;
  gain: number[];
}

export function WhatIfCard({ run, query, gain }: WhatIfCardProps): ReactElement {
  const [refusal, refuse] = useState<string>();
  const [search, setSearch] = useState('');
  const shown = query.data;
  return (
    <Card
      panel="what-if"
      title="What if"
      picture={false}
      busy={query.loading}
      error={query.error}
      sentence={`Change a value of this ${run.rows ? '' : 'made-up '}row and watch the prediction. This is what the model would say, not what would happen.`}
      controls={shown?.row !== undefined && <RowPicker row={shown.row} rowCount={shown.rowCount} refuse={refuse} />}
    >
      <Answer query={query} label="Scoring the row">
        {(view) => {
          const listed = listedFields(run, view.fields, gain, search);
          return (
            <>
              <Outcome run={run} view={view} />
              <div className="row">
                {view.fields.length > firstListed && (
                  <input
                    type="search"
                    aria-label="Find a column"
                    placeholder={`Find among ${counted(view.fields.length, 'column')}`}
                    value={search}
                    onChange={(event) => setSearch(event.target.value)}
                  />
                )}
                <button type="button" disabled={!view.edited} onClick={clearEdits}>
                  Undo all changes
                </button>
              </div>
              {refusal && (
                <p className="notice error" role="alert">
                  {refusal}
                </p>
              )}
              {listed.length === 0 && <p className="muted">No column has "{search}" in its name.</p>}
              <ul className="what-if-fields">
                {listed.map((field) => (
                  <FieldRow key={field.column} field={field} refuse={refuse} />
                ))}
              </ul>
            </>
          );
        }}
      </Answer>
    </Card>
  );
}
