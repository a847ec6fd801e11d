import { type ReactElement, type ReactNode, useId, useState } from 'react';
import type { Stakes } from '../../../engine/evaluation/deciding/types';
import type { Shown } from '../../../workers/endpoints/deciding';
import { Select } from '../../shared/controls/Choice';
import { TypedField } from '../../shared/controls/TypedField';
import { Working } from '../../shared/controls/Working';
import { useTestFile } from '../../shared/state/evaluation';
import { adjustModel } from '../../shared/state/training';
import { useQuery } from '../../shared/state/useQuery';
import { MisfitCard, RankingCards } from './DecidingCards';
import { conclusionFor, decidingWorker, enteredFor, stakesOf, useDeciding } from './decidingStore';
import { subjectOf } from './decidingWording';
import type { PartProps } from './Headlines';

/** A section that is drawn, and so computed, only while it is open. */
function Folded({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <details className="folded" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}

function useShown({ evaluation, part }: PartProps): Shown {
  return { testFile: useTestFile(), part: part.name, focusClass: evaluation.positiveClass };
}

function StakeField({ label, name, subject }: { label: string; name: keyof Stakes; subject: string }): ReactElement {
  const id = useId();
  const [refused, setRefused] = useState(false);
  const entered = enteredFor(useDeciding(), subject);
  const commit = (text: string): void => {
    const isAmount = /^(?:\d+\.?\d*|\.\d+)?$/.test(text.trim());
    setRefused(!isAmount);
    const amount = text.trim() === '' ? undefined : Number(text);
    if (isAmount) useDeciding.setState({ worth: entered.worth, cost: entered.cost, subject, [name]: amount });
  };
  return (
    <span className="field">
      <label htmlFor={id}>{label}</label>
      <TypedField id={id} numeric text={String(entered[name] ?? '')} onCommit={commit} />
      {refused && <span role="alert">Type a plain amount, such as 1200 or 2.5.</span>}
    </span>
  );
}

function WhomToActOn(props: PartProps): ReactElement {
  const { evaluation } = props;
  const { task, positiveClass, threshold, rounds } = evaluation;
  const subject = subjectOf(evaluation);
  const stakes = stakesOf(enteredFor(useDeciding(), subject));
  const { data, error } = useQuery(decidingWorker.ranking, { ...useShown(props), stakes }, { version: [rounds] });
  const best = data?.profit?.best.threshold;
  return (
    <>
      {task === 'binary' && (
        <div className="row">
          <StakeField label="A hit is worth" name="worth" subject={subject} />
          <StakeField label="An action costs" name="cost" subject={subject} />
          {best !== undefined && (
            <button
              type="button"
              disabled={best === threshold}
              onClick={() => adjustModel({ decision: { positiveClass, threshold: best } })}
            >
              Use the best threshold
            </button>
          )}
        </div>
      )}
      {error ? <p className="empty">{error}</p> : data && <RankingCards evaluation={evaluation} ranking={data} />}
      <p className="muted">For a ranked list to act on, set "Only the top" under "Ranking and reasons" on Predict.</p>
    </>
  );
}

function WhereItIsWrong(props: PartProps): ReactElement {
  const { evaluation } = props;
  const column = useDeciding((state) => state.column);
  const { data, error } = useQuery(
    decidingWorker.misfit,
    { ...useShown(props), column },
    { version: [evaluation.rounds] },
  );
  if (error) return <p className="empty">{error}</p>;
  if (!data) return <Working label="Comparing the segments" share={undefined} />;
  const options = data.columns.map((name) => ({ value: name, label: name }));
  const choice = (
    <Select
      label="By"
      value={data.column}
      options={options}
      onChange={(name) => useDeciding.setState({ column: name })}
    />
  );
  return <MisfitCard evaluation={evaluation} misfit={data} controls={choice} />;
}

function Conclusion({ target }: { target: string }): ReactElement {
  const conclusion = useDeciding((state) => conclusionFor(state, target));
  return (
    <label className="conclusion">
      In your own words. It leads the HTML report, which Predict offers.
      <textarea
        rows={4}
        value={conclusion}
        onChange={(event) => useDeciding.setState({ conclusion: { target, text: event.target.value } })}
      />
    </label>
  );
}

export function Deciding(props: PartProps): ReactElement {
  return (
    <>
      <Folded title={props.evaluation.task === 'binary' ? 'Profit, lift and deciles' : 'Lift, Gini and deciles'}>
        <WhomToActOn {...props} />
      </Folded>
      <Folded title="Actual against expected, and the worst segments">
        <WhereItIsWrong {...props} />
      </Folded>
      <Folded title="Your conclusion">
        <Conclusion target={props.evaluation.target} />
      </Folded>
    </>
  );
}
