import type { ReactElement } from 'react';
import type { Problem } from '../../../engine/data/features/types';
import { counted } from '../../../engine/wording';
import type { TableSummary } from '../../../workers/summaries';
import { formatCount } from '../../shared/charts/format';
import { Select } from '../../shared/controls/Choice';
import { samples } from '../../shared/state/samples';
import { useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { chooseTarget, chooseTask, chooseUse, chooseWeight, data, trainAndShow, usePicked } from './choices';
import { Paste } from './Paste';
import { Rules } from './Rules';

const tasks = [
  { value: 'regression', label: 'Regression: a number' },
  { value: 'classification', label: 'Classification: a class' },
] as const;
const LEAKS_SHOWN = 3;

function Credit(): ReactElement | null {
  const origin = useApp((state) => state.source?.origin);
  const sample = origin?.kind === 'sample' && samples.find(({ id }) => id === origin.id);
  if (!sample) return null;
  return (
    <p className="muted data-credit">
      {sample.title}. {sample.credit} Licence:{' '}
      <a href={`${import.meta.env.BASE_URL}datasets/CREDITS.txt`} target="_blank" rel="noreferrer">
        {sample.licence}
      </a>
      .
    </p>
  );
}

function Leaks({ problem }: { problem: Problem }): ReactElement {
  const { data: found = [] } = useQuery(data.leaks, problem, { scope: 'table' });
  const leaks = found
    .map(({ text, fixes }) => ({ text, columns: fixes?.[0].drop ?? [] }))
    .filter(({ columns }) => columns.every((column) => problem.features.includes(column)));
  const rest = leaks.slice(LEAKS_SHOWN).flatMap(({ columns }) => columns);
  return (
    <>
      {leaks.slice(0, LEAKS_SHOWN).map(({ text, columns }) => (
        <div key={text} className="notice warning data-offer">
          <p>
            <strong>Warning: </strong>
            {text}
          </p>
          <button type="button" onClick={() => chooseUse(columns, false)}>
            Leave {columns.length > 1 ? 'them' : 'it'} out
          </button>
        </div>
      ))}
      {rest.length > 0 && (
        <div className="notice warning data-offer">
          <p>
            The same goes for {counted(rest.length, 'more column')}: {rest.slice(0, 20).join(', ')}
            {rest.length > 20 ? '…' : '.'}
          </p>
          <button type="button" onClick={() => chooseUse(rest, false)}>
            Leave them out
          </button>
        </div>
      )}
    </>
  );
}

/** What to predict and from what, with the button that does it. */
export function Goal({ table, problem }: { table: TableSummary; problem: Problem }): ReactElement {
  const picked = usePicked((state) => state.target);
  const opening = useApp((state) => state.opening !== undefined);
  const { target, task, weight, features, formulas, filter } = problem;
  const facts = useQuery(data.columnFacts, { names: [target], target, formulas }, { scope: 'table' }).data?.find(
    ({ name }) => name === target,
  );
  const blank = facts?.missing ?? 0;
  const optionOf = ({ name }: { name: string }): { value: string; label: string } => ({ value: name, label: name });
  const weights = table.columns.filter(({ name, type }) => type === 'number' && name !== target).map(optionOf);
  const classes = task === 'classification' && facts?.distribution?.kind === 'levels' && facts.distribution.distinct;
  return (
    <section className="card data-goal" aria-label="What to predict">
      <div className="row">
        <Select
          label="Target"
          value={picked ?? target}
          options={table.columns.map(optionOf)}
          onChange={chooseTarget}
          disabled={opening}
        />
        <Select label="Task" value={task} options={tasks} onChange={chooseTask} />
        <Select
          label="Row weight"
          value={weight ?? ''}
          options={[{ value: '', label: 'None' }, ...weights]}
          onChange={(name) => chooseWeight(name || undefined)}
        />
        <button type="button" className="primary data-train" disabled={opening} onClick={() => trainAndShow('Boost')}>
          Train
        </button>
        <Paste />
      </div>
      <p>
        Learn to predict <strong>{target}</strong>
        {classes && ` (${counted(classes, 'class', 'classes')})`} from {counted(features.length, 'column')}, on{' '}
        {filter === undefined ? (
          counted(table.rowCount - blank, 'row')
        ) : (
          <>
            the rows where <code>{filter}</code>
          </>
        )}
        .
      </p>
      <Credit />
      <Rules table={table} problem={problem} manyClasses={(classes || 0) > 2} />
      {blank > 0 && blank < table.rowCount && (
        <div className="notice data-offer">
          <p>
            {formatCount(blank)} {blank === 1 ? 'row has' : 'rows have'} no {target} and {blank === 1 ? 'is' : 'are'}{' '}
            left out of training.
          </p>
          {!formulas?.some(({ name }) => name === target) && (
            <button type="button" onClick={() => trainAndShow('Predict')}>
              Fill in the blanks
            </button>
          )}
        </div>
      )}
      <Leaks problem={problem} />
    </section>
  );
}
