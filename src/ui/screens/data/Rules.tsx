import { type ReactElement, useState } from 'react';
import type { Direction, Problem } from '../../../engine/data/features/types';
import type { LossSuggestion } from '../../../engine/losses/suggest';
import { counted } from '../../../engine/wording';
import type { TableSummary } from '../../../workers/summaries';
import { Select } from '../../shared/controls/Choice';
import { useApp } from '../../shared/state/store';
import { changeSettings } from '../../shared/state/training';
import { useQuery } from '../../shared/state/useQuery';
import { chooseDirection, chooseExposure, chooseLogTarget, data } from './choices';
import { Formulas } from './Formulas';

interface RulesProps {
  table: TableSummary;
  problem: Problem;
}

const directions: { value: Direction | ''; label: string }[] = [
  { value: 'up', label: 'only goes up' },
  { value: 'down', label: 'only goes down' },
  { value: '', label: 'may go either way' },
];

function optionsOf(first: string, names: string[]): { value: string; label: string }[] {
  return [{ value: '', label: first }, ...names.map((name) => ({ value: name, label: name }))];
}

function numberColumns({ table, problem: { target, categorical } }: RulesProps): string[] {
  const names = table.columns.filter(({ type }) => type === 'number').map(({ name }) => name);
  return names.filter((name) => name !== target && !categorical.includes(name));
}

function Suggestion({ suggestion: { text, action, change } }: { suggestion: LossSuggestion }): ReactElement {
  const take = (): void => ('loss' in change ? void changeSettings(change) : chooseLogTarget(true));
  return (
    <div className="notice data-offer">
      <p>{text}</p>
      <button type="button" onClick={take}>
        {action}
      </button>
    </div>
  );
}

function TargetScale(props: RulesProps): ReactElement {
  const { exposure = '', logTarget = false } = props.problem;
  return (
    <>
      <div className="row">
        <Select
          label="Exposure"
          value={exposure}
          options={optionsOf('None', numberColumns(props))}
          onChange={(name) => chooseExposure(name || undefined)}
        />
        <p className="muted">Such as the years insured: twice the exposure gives twice the prediction.</p>
      </div>
      <div className="row">
        <label className="field">
          <input type="checkbox" checked={logTarget} onChange={(event) => chooseLogTarget(event.target.checked)} />
          Log target
        </label>
        <p className="muted">Errors count in percent. Predictions stay in the target's own unit.</p>
      </div>
    </>
  );
}

function MonotoneRules(props: RulesProps): ReactElement {
  const { monotone = [], features, exposure, task, target } = props.problem;
  const second = useApp(({ run }) => (run?.problem.target === target ? run.classes[1] : undefined));
  const taken = new Set([exposure, ...monotone.map(({ column }) => column)]);
  const used = new Set(features);
  const free = numberColumns(props).filter((name) => used.has(name) && !taken.has(name));
  const chance = second === undefined ? 'the chance of yes, 1 or the rarer class' : `the chance of ${second}`;
  return (
    <>
      <div className="row">
        <Select
          label="Monotone rule"
          value=""
          options={optionsOf('Add a column…', free)}
          onChange={(name) => name && chooseDirection(name, 'up')}
        />
        <p className="muted">Guarantees which way the prediction moves as a column rises.</p>
      </div>
      {monotone.map(({ column, direction }) => (
        <Select
          key={column}
          label={`As ${column} rises, ${task === 'regression' ? target : chance}`}
          value={direction}
          options={directions}
          onChange={(way) => chooseDirection(column, way || undefined)}
        />
      ))}
    </>
  );
}

function titleOf({ task }: Problem, manyClasses: boolean): string {
  if (manyClasses) return 'Formulas and row filter';
  return `Formulas, row filter${task === 'regression' ? ', exposure, log target and' : ' and monotone'} rules`;
}

/** Formulas, the row filter, the exposure, the log target and monotone rules. Closed, it names those in use. */
export function Rules({ table, problem, manyClasses }: RulesProps & { manyClasses: boolean }): ReactElement {
  const { target, task, exposure, logTarget, monotone, formulas, filter } = problem;
  const [open, setOpen] = useState(false);
  const loss = useApp((state) => state.overrides.loss);
  const found = useQuery(
    data.lossSuggestion,
    { target, formulas, filter },
    { scope: 'table', enabled: task === 'regression' },
  );
  const undecided = task === 'regression' && loss === undefined && exposure === undefined && !logTarget;
  const suggestion = undecided && !found.loading ? found.data : undefined;
  const notes = [
    formulas && counted(formulas.length, 'formula'),
    filter !== undefined && 'a row filter',
    exposure !== undefined && `exposure ${exposure}`,
    logTarget && 'log target',
    monotone && counted(monotone.length, 'monotone rule'),
    task === 'regression' && loss && `${loss} loss`,
    suggestion && 'another loss may suit this target',
  ].filter(Boolean);
  return (
    <details className="data-rules" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {titleOf(problem, manyClasses)}
        {notes.length > 0 && <span className="muted"> ({notes.join(', ')})</span>}
      </summary>
      {open && (
        <div>
          <Formulas key={table.reading.fileName} problem={problem} />
          {!manyClasses && (
            <div>
              {suggestion && <Suggestion suggestion={suggestion} />}
              {task === 'regression' && <TargetScale table={table} problem={problem} />}
              <MonotoneRules table={table} problem={problem} />
            </div>
          )}
        </div>
      )}
    </details>
  );
}
