import { type ReactElement, type ReactNode, useId, useState } from 'react';
import type { Problem } from '../../../engine/data/features/types';
import type { Formula } from '../../../engine/data/formulas/types';
import type { Trial } from '../../../workers/endpoints/formulas';
import { formulaWorker } from '../../shared/state/formulas';
import { useQuery } from '../../shared/state/useQuery';
import { data } from './choices';
import { FormulaTrial } from './FormulaTrial';
import { addFormula, chooseFilter, chooseFormula, nameFormula, removeFormula } from './formulaChoices';
import './formulas.css';

interface DraftProps {
  label: string;
  saved: string;
  placeholder?: string;
  autoFocus?: boolean;
  /** The id of what comments on the text. */
  describedBy: string;
  onDraft(text: string | undefined): void;
  onCommit(text: string): void;
  draft: string | undefined;
}

/** Takes effect on Enter or on leaving it, so that Train never passes over what was typed. */
function DraftField({ label, saved, draft, describedBy, onDraft, onCommit, ...rest }: DraftProps): ReactElement {
  const commit = (): void => {
    if (draft !== undefined && draft.trim() !== saved) onCommit(draft.trim());
  };
  return (
    <input
      {...rest}
      type="text"
      aria-label={label}
      aria-describedby={describedBy}
      spellCheck={false}
      autoCapitalize="off"
      autoComplete="off"
      value={draft ?? saved}
      onChange={({ target }) => onDraft(target.value)}
      onFocus={({ target }) => rest.autoFocus && target.select()}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit();
        if (key === 'Escape') onDraft(undefined);
      }}
    />
  );
}

/** What was typed over a saved text. It is forgotten once that text changes. */
function useDraft(saved: string): [string | undefined, (text: string | undefined) => void] {
  const [typed, setTyped] = useState<{ saved: string; text?: string }>({ saved });
  if (typed.saved !== saved) setTyped({ saved });
  return [typed.text, (text) => setTyped({ saved, text })];
}

function Remarks({
  id,
  trial,
  detailed,
  aside,
  children,
}: {
  id: string;
  trial: Trial;
  detailed: boolean;
  /** Why the column is no feature. */
  aside?: string;
  children?: ReactNode;
}): ReactElement {
  const { data: result, error } = useQuery(formulaWorker.trial, trial, {
    scope: 'table',
    enabled: trial.formula.trim() !== '',
  });
  return (
    <div id={id} className="formula-remarks" role="status">
      {children}
      {error && <p className="notice error">{error}</p>}
      {aside && result && !result.fault && <p className="notice">Set aside, as {aside}</p>}
      {result && <FormulaTrial result={result} isFilter={trial.name === undefined} detailed={detailed} />}
    </div>
  );
}

interface RowProps {
  own: Formula;
  problem: Problem;
  active: boolean;
  onFocus(): void;
  at: number;
}

function FormulaRow({ own, problem, active, onFocus, at }: RowProps): ReactElement {
  const id = useId();
  const { name } = own;
  const { target, features, formulas = [] } = problem;
  const [newName, setNewName] = useDraft(name);
  const [draft, setDraft] = useDraft(own.formula);
  const others = formulas.filter((one) => one.name !== name);
  const naming = { name: newName?.trim() ?? name, others: others.map((one) => one.name) };
  const nameFault = useQuery(formulaWorker.checkName, naming, { scope: 'table' }).data;
  const reason = useQuery(data.columnFacts, { names: [name], target, formulas }, { scope: 'table' }).data?.[0]?.reason;
  const isAside = own.formula !== '' && name !== target && !features.includes(name);
  return (
    <fieldset className="formula" aria-label={`Formula column ${name}`} onFocus={onFocus}>
      <div className="formula-line">
        <DraftField
          {...{ label: 'Name', saved: name, draft: newName, describedBy: id, autoFocus: own.formula === '' }}
          onDraft={setNewName}
          onCommit={(text) => nameFormula(at, text)}
        />
        <span aria-hidden="true">=</span>
        <DraftField
          {...{ label: 'Formula', saved: own.formula, draft, describedBy: id, placeholder: '[sale price] / area' }}
          onDraft={setDraft}
          onCommit={(formula) => chooseFormula(at, formula)}
        />
        <button type="button" disabled={name === target} onClick={() => removeFormula(at)}>
          Remove
        </button>
      </div>
      <Remarks
        id={id}
        trial={{ name, formula: draft ?? own.formula, others }}
        detailed={active}
        aside={isAside ? reason : undefined}
      >
        {nameFault && <p className="notice error">{nameFault}</p>}
      </Remarks>
    </fieldset>
  );
}

function Filter({ problem, active, onFocus }: Pick<RowProps, 'problem' | 'active' | 'onFocus'>): ReactElement {
  const id = useId();
  const { filter = '', formulas = [] } = problem;
  const [draft, setDraft] = useDraft(filter);
  return (
    <fieldset className="formula" aria-label="Row filter" onFocus={onFocus}>
      <div className="formula-line">
        <span aria-hidden="true">Train on rows where</span>
        <DraftField
          {...{ label: 'Train on rows where', saved: filter, draft, describedBy: id }}
          placeholder='year >= 2020 AND city <> "Paris"'
          onDraft={setDraft}
          onCommit={chooseFilter}
        />
      </div>
      <Remarks id={id} trial={{ formula: draft ?? filter, others: formulas }} detailed={active} />
    </fieldset>
  );
}

function Help(): ReactElement {
  const { data: usages = [] } = useQuery(formulaWorker.usages, undefined, { scope: 'table' });
  return (
    <div className="formula-help">
      <p>
        As in a spreadsheet, with columns by name: <code>+ - * / ^</code>, <code>= &lt;&gt; &lt; &lt;= &gt; &gt;=</code>
        , <code>AND</code>, <code>OR</code>, and <code>&amp;</code> to join text. A name with spaces goes in{' '}
        <code>[square brackets]</code>. Text and dates go in quotes: <code>"Yes"</code>, <code>"2024-01-31"</code>. One
        date minus another gives days. A blank cell, or a division by zero, gives a blank.
      </p>
      <ul>
        {usages.map((usage) => (
          <li key={usage}>
            <code>{usage}</code>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The formula columns and the row filter. The one that was last touched shows some rows. */
export function Formulas({ problem }: { problem: Problem }): ReactElement {
  const { formulas = [] } = problem;
  // By place, since a name can change. The filter is -1.
  const [active, setActive] = useState<number>();
  const [helps, setHelps] = useState(false);
  return (
    <div className="formulas">
      {formulas.map((own, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row must keep its focus while it is renamed
        <FormulaRow key={at} at={at} own={own} problem={problem} active={active === at} onFocus={() => setActive(at)} />
      ))}
      <div className="row">
        <button type="button" onClick={addFormula}>
          Add a formula column
        </button>
        <button type="button" aria-expanded={helps} onClick={() => setHelps(!helps)}>
          How to write a formula
        </button>
      </div>
      {helps && <Help />}
      <Filter problem={problem} active={active === -1} onFocus={() => setActive(-1)} />
    </div>
  );
}
