import { type ReactElement, useEffect, useId, useState } from 'react';
import { settingsTable } from '../../../engine/settings/table';
import type { SettingName } from '../../../engine/settings/types';
import { allHold, type Facts, readAnswer } from './checks';
import { Prose } from './Prose';
import type { Challenge } from './types';

function solutionText({ settings = {}, round, answer, press = [] }: Challenge['solution']): string {
  const steps = [
    ...Object.entries(settings).map(
      ([name, value]) => `set **${settingsTable[name as SettingName].label}** to ${value}`,
    ),
    ...(round === undefined ? [] : [`go to round ${round}`]),
    ...(answer === undefined ? [] : [`type {${answer}}`]),
    ...press.map((button) => `press **${button}**`),
  ];
  return `One way: ${steps.join(', then ')}.`;
}

function AnswerField({ label, onAnswer }: { label: string; onAnswer: (typed: string) => void }): ReactElement {
  const id = useId();
  const [typed, setTyped] = useState('');
  return (
    <form
      className="row"
      onSubmit={(event) => {
        event.preventDefault();
        onAnswer(typed);
      }}
    >
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="text"
        className="typed-field"
        autoComplete="off"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <button type="submit">Check</button>
    </form>
  );
}

interface ChallengeProps {
  challenge: Challenge;
  facts: Facts | undefined;
  /** Whether `facts` are those of the finished model on screen, trained on the card's own rows. */
  fair: boolean;
  onSolved: () => void;
}

export function ChallengeBox({ challenge, facts: given, fair, onSolved }: ChallengeProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const answer = typed === undefined ? undefined : readAnswer(typed);
  const facts = { ...given, answer };
  const met = challenge.goals.map(({ checks }) => fair && allHold(facts, checks));
  const solved = met.every(Boolean);
  useEffect(() => {
    if (solved) onSolved();
  }, [solved, onSolved]);
  const miss = answer === undefined ? 'Type a number, such as 12.5.' : 'Not that one. Try again, or open the hint.';
  return (
    <section className="challenge" aria-label="Challenge" data-solved={solved}>
      <h3>Your turn</h3>
      <ul>
        {challenge.goals.map(({ text }, index) => (
          <li key={text} className={met[index] ? 'met' : undefined}>
            <span role="img" aria-label={met[index] ? 'Met:' : 'Not met yet:'}>
              {met[index] ? '✓' : '○'}
            </span>
            <Prose text={text} facts={facts} />
          </li>
        ))}
      </ul>
      {challenge.ask && <AnswerField label={challenge.ask} onAnswer={setTyped} />}
      <div role="status">
        {solved ? <Prose text={`**Solved.** ${challenge.moral}`} facts={facts} /> : fair && typed !== undefined && miss}
      </div>
      {!solved && (
        <details>
          <summary>Hint</summary>
          <Prose text={challenge.hint} facts={facts} />
          <details>
            <summary>Still stuck</summary>
            <Prose text={solutionText(challenge.solution)} facts={facts} />
          </details>
        </details>
      )}
    </section>
  );
}
