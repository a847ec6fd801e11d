import { type ReactElement, useId, useState } from 'react';
import { settingsTable } from '../../../../engine/settings/table';
import type { SettingName } from '../../../../engine/settings/types';
import type { Lesson, Question, Solution } from '../../../../engine/teaching/course/types';
import { recordAttempt } from '../course/answers';
import { type Facts, formatFact, plainText } from '../course/facts';
import { mark, readAnswer, type Verdict } from '../course/marking';
import { reveal } from '../course/navigation';
import { useLessons } from '../course/store';
import { Prose, Words } from './Prose';

const headings: Record<Question['kind'], string> = {
  predict: 'Predict first',
  draw: 'Predict first',
  question: 'Question',
  calculate: 'Work it out',
  challenge: 'Your turn',
};

export function headingOf({ kind, label }: Question): string {
  return label ?? headings[kind];
}

export function solutionText({ settings = {}, round, marker, press = [] }: Solution): string {
  const steps = [
    ...Object.entries(settings).map(([name, value]) => `set ${settingsTable[name as SettingName].label} to ${value}`),
    ...(round === undefined ? [] : [`go to round ${round}`]),
    ...(marker === undefined ? [] : [`move the slider to ${marker}`]),
    ...press.map((button) => `press ${button}`),
  ];
  return `One way: ${steps.join(', then ')}.`;
}

interface QuestionProps {
  lesson: Lesson;
  index: number;
  facts: Facts | undefined;
  /** Whether `facts` are those of the finished model on screen. */
  settled: boolean;
  /** Whether that model is on the card's own rows. */
  fair: boolean;
}

function Goals({ question, verdict }: { question: Question; verdict: Verdict | undefined }): ReactElement {
  return (
    <ul className="goals">
      {question.items.map((item, place) => {
        const met = verdict?.met?.[place];
        const [sign, name] = met === undefined ? ['○', 'Goal:'] : met ? ['✓', 'Met:'] : ['✗', 'Not met:'];
        return (
          <li key={JSON.stringify(item.content)} data-met={met}>
            <span role="img" aria-label={name}>
              {sign}
            </span>
            <p dir="auto">
              <Words content={item.content} />
            </p>
          </li>
        );
      })}
    </ul>
  );
}

function opening({ kind }: Question, { right, item }: Verdict): string {
  if (kind === 'predict' || kind === 'draw') return right ? 'As you predicted.' : 'Not as you predicted.';
  if (kind === 'challenge') return right ? 'Solved.' : 'Not yet.';
  return right ? 'Right.' : item ? 'Not quite.' : 'Not that one. Try again.';
}

/** Nothing is marked until the student says so, so passing through the right value solves nothing. */
export function QuestionBox({ lesson, index, facts, settled, fair }: QuestionProps): ReactElement {
  const { solution, question } = lesson.cards[index] as { solution?: Solution; question: Question };
  const { kind, items } = question;
  const id = useId();
  const { revealed, marker } = useLessons();
  const [entry, setEntry] = useState('');
  const [verdict, setVerdict] = useState<Verdict | 'notANumber'>();
  const [arrived, setArrived] = useState(false);
  if (arrived !== (revealed && (arrived || settled))) setArrived(!arrived);
  const marked = typeof verdict === 'object' ? verdict : undefined;
  const hasChoices = kind === 'predict' || kind === 'question';

  const check = (): void => {
    const given = kind === 'calculate' ? readAnswer(entry) : Number(entry);
    if (!facts || given === undefined) {
      setVerdict('notANumber');
      return;
    }
    const found = mark(question, facts, given);
    const words = (chosen: Question['items']): string =>
      chosen.map(({ content }) => plainText(content, facts).trim()).join(' ');
    const said = { draw: formatFact(marker), calculate: entry, challenge: words(items) };
    const asked = question.ask.map((block) => ('content' in block ? plainText(block.content, facts) : '')).join(' ');
    const answer = hasChoices ? words([items[given]]) : said[kind];
    setVerdict(found);
    const attempt = { asked: asked || headingOf(question), given: answer, right: found.right };
    if (recordAttempt(lesson, index, attempt)) void reveal(lesson, index);
  };
  const isEntered = kind === 'challenge' || (kind === 'draw' ? marker !== undefined : entry !== '');
  const canCheck = settled && fair && isEntered;
  return (
    <form
      className="challenge"
      aria-labelledby={id}
      data-kind={kind}
      data-solved={revealed}
      onSubmit={(event) => {
        event.preventDefault();
        if (canCheck && !revealed) check();
      }}
    >
      <h3 id={id}>{headingOf(question)}</h3>
      <Prose blocks={question.ask} />
      {kind === 'challenge' && <Goals question={question} verdict={marked} />}
      {hasChoices &&
        items.map(
          (item, place) =>
            (!revealed || item.right || entry === `${place}`) && (
              <label key={JSON.stringify(item.content)} className="choice" data-met={revealed ? item.right : undefined}>
                <input
                  type="radio"
                  name={id}
                  checked={entry === `${place}`}
                  disabled={revealed}
                  onChange={() => {
                    setEntry(`${place}`);
                    setVerdict(undefined);
                  }}
                />
                <span dir="auto">
                  <Words content={item.content} />
                  {revealed && (item.right ? ' ✓' : ' ✗')}
                </span>
              </label>
            ),
        )}
      <div className="row">
        {kind === 'calculate' && (
          <input
            type="text"
            aria-label="Your answer"
            autoComplete="off"
            readOnly={revealed}
            value={entry}
            onChange={(event) => setEntry(event.target.value)}
          />
        )}
        {!revealed && (
          <button type="submit" className="primary" disabled={!canCheck}>
            {kind === 'predict' || kind === 'draw' ? 'Reveal' : 'Check'}
          </button>
        )}
      </div>
      <div className="feedback" role="status">
        {verdict === 'notANumber' && <p>Type a number, such as 12.5.</p>}
        {marked && (!revealed || arrived) && (
          <>
            <strong data-met={marked.right}>{opening(question, marked)}</strong>
            {kind === 'draw' && marked.item && (
              <p dir="auto">
                <Words content={marked.item.content} />
              </p>
            )}
            <Prose blocks={marked.item?.why ?? []} />
            {revealed && !marked.right && <Prose blocks={items.find(({ right }) => right)?.why ?? []} />}
          </>
        )}
        {arrived && <Prose blocks={question.after} />}
      </div>
      {!revealed && (question.hint.length > 0 || solution) && (
        <details>
          <summary>Hint</summary>
          <Prose blocks={question.hint} />
          {solution && (
            <details>
              <summary>Still stuck</summary>
              <p>{solutionText(solution)}</p>
            </details>
          )}
        </details>
      )}
    </form>
  );
}
