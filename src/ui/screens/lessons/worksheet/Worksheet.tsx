import { type ReactElement, useEffect, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import type { Card, Lesson, Question } from '../../../../engine/teaching/course/types';
import { Dialog } from '../../../shared/controls/Dialog';
import { reportFailure } from '../../../shared/state/failures';
import { Newest } from '../../../shared/state/newest';
import { Filling, Prose, Words } from '../card/Prose';
import { headingOf, solutionText } from '../card/QuestionBox';
import { useAnswers } from '../course/answers';
import { collectSheets, type Sheet } from './collect';
import './worksheet.css';

const collections = new Newest({ oneAtATime: true });

function Picture({ picture }: { picture: HTMLElement }): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => ref.current?.replaceChildren(picture), [picture]);
  return <div ref={ref} className="sheet-picture" inert />;
}

function Asked({ question }: { question: Question }): ReactElement {
  const { kind, items, ask } = question;
  const isListed = kind !== 'calculate' && kind !== 'draw';
  return (
    <div className="sheet-question">
      <h4>{headingOf(question)}</h4>
      <Prose blocks={ask} />
      {(isListed ? items : []).map((item) => (
        <p key={JSON.stringify(item.content)}>
          ☐ <Words content={item.content} />
        </p>
      ))}
      {(kind === 'calculate' || kind === 'challenge') && <p className="sheet-line">Answer:</p>}
    </div>
  );
}

function Key({ card: { question, solution }, solved }: { card: Card; solved: boolean }): ReactElement | null {
  if (!question) return null;
  const answers = question.kind === 'challenge' ? [] : question.items;
  return (
    <>
      {solution && <p>{solutionText(solution)}</p>}
      {answers.map((item) => (
        <div key={JSON.stringify(item.content)} className="sheet-answer">
          <span>{item.right ? '✓' : '✗'}</span>
          <div>
            <Words content={item.content} />
            <Prose blocks={item.why} />
          </div>
        </div>
      ))}
      {solved && <Prose blocks={question.after} />}
    </>
  );
}

/** The whole lesson on paper: its pictures, text and questions, and on request the answers, on pages of their own. */
export function Worksheet({ lesson, onClose }: { lesson: Lesson; onClose: () => void }): ReactElement {
  const [sheets, setSheets] = useState<Sheet[]>();
  const [withKey, setWithKey] = useState(false);
  const student = useAnswers((state) => state.student);
  useEffect(() => {
    collections
      .run(async (signal) => setSheets(await collectSheets(lesson, signal)))
      .catch((error) => reportFailure('lesson', error));
    return () => collections.cancel();
  }, [lesson]);
  const { terms, cards, title } = lesson;
  const sections = (
    draw: (card: Card, sheet: Sheet) => ReactElement | undefined,
  ): (ReactElement | undefined)[] | undefined =>
    sheets?.map((sheet, index) => {
      const content = draw(cards[index], sheet);
      const heading = `${index + 1}. ${cards[index].title}`;
      return (
        content && (
          <section key={heading}>
            <h3>{heading}</h3>
            {content}
          </section>
        )
      );
    });
  const pages = (
    <article className="worksheet" lang={lesson.language}>
      <h2>{title}</h2>
      <p className="sheet-line">Name: {student}</p>
      {sections(({ text, question }, { facts, picture }) => (
        <Filling value={{ facts, terms }}>
          {picture && <Picture picture={picture} />}
          <Prose blocks={text} />
          {question && <Asked question={question} />}
        </Filling>
      ))}
      {withKey && (
        <div className="sheet-key">
          <h2>Answer key: {title}</h2>
          {sections(
            (card, { facts, solved }) =>
              card.question && (
                <Filling value={{ facts: solved ?? facts, terms }}>
                  <Key card={card} solved={solved !== undefined} />
                </Filling>
              ),
          )}
        </div>
      )}
    </article>
  );
  return createPortal(
    <>
      <Dialog title="Print a worksheet" onClose={onClose}>
        <p role="status">{sheets ? 'The worksheet is ready.' : 'Drawing each card’s picture…'}</p>
        <div className="row">
          <label>
            <input type="checkbox" checked={withKey} onChange={() => setWithKey(!withKey)} /> Add the answer key
          </label>
          <button type="button" className="primary" disabled={!sheets} onClick={() => window.print()}>
            Print
          </button>
        </div>
      </Dialog>
      {sheets && pages}
    </>,
    document.body,
  );
}
