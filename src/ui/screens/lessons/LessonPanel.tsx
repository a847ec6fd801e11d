import { lazy, type ReactElement, Suspense, useEffect, useMemo, useRef, useState } from 'react';
import type { Lesson } from '../../../engine/teaching/course/types';
import { Guard } from '../../shared/controls/Guard';
import { Menu } from '../../shared/controls/Menu';
import { reportFailure } from '../../shared/state/failures';
import { useApp } from '../../shared/state/store';
import { CardBody } from './card/CardBody';
import { useView } from './card/spotlight';
import { cardKey, cardsLeft, useAnswers, variantFor } from './course/answers';
import { courseOf, loadCourse, numberOf } from './course/catalog';
import { downloadAnswers } from './course/handIn';
import { leaveLesson, showCard } from './course/navigation';
import { isOpen, setupOf } from './course/setup';
import { useCatalog, useLessons } from './course/store';
import { usePresenting } from './presenting';
import './lessons.css';

const StudyCard = lazy(async () => ({ default: (await import('./card/StudyCard')).StudyCard }));
const Worksheet = lazy(async () => ({ default: (await import('./worksheet/Worksheet')).Worksheet }));

function Onward({ lesson, index }: { lesson: Lesson; index: number }): ReactElement {
  const done = useLessons(({ completed }) => completed.includes(lesson.id));
  const waiting = useLessons(({ revealed }) => !revealed) && lesson.cards[index].question !== undefined;
  const skipped = useAnswers(({ answers }) => cardsLeft(lesson, answers).find((card) => card !== index));
  const course = courseOf(lesson);
  const next = course[course.indexOf(lesson) + 1];
  const onward = (): [string, () => void] => {
    if (index < lesson.cards.length - 1) return ['Continue', () => showCard(lesson.id, index + 1)];
    if (!done && !waiting && skipped !== undefined)
      return [`Answer card ${skipped + 1}`, () => showCard(lesson.id, skipped)];
    if (!next) return ['Finish', leaveLesson];
    return [`${done ? 'On' : 'Skip'} to ${numberOf(next).toLowerCase()}`, () => showCard(next.id, 0)];
  };
  const [label, go] = onward();
  return (
    <button type="button" className={waiting ? undefined : 'primary'} onClick={go}>
      {label}
    </button>
  );
}

/** The browser's own Print would give only the card on screen. */
function usePrintKey(print: (wanted: boolean) => void, enabled: boolean): void {
  useEffect(() => {
    if (!enabled) return;
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'p' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      print(true);
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [print, enabled]);
}

function OpenLesson({ lesson, index }: { lesson: Lesson; index: number }): ReactElement {
  const card = lesson.cards[index];
  const [folded, setFolded] = useState(false);
  const [everything, setEverything] = useState(false);
  const [printing, setPrinting] = useState(false);
  const [presenting, togglePresenting] = usePresenting();
  const { settingUp, revealed, active } = useLessons();
  const student = useAnswers((state) => state.student);
  const variant = useMemo(() => variantFor(student, card.vary), [student, card]);
  const setup = useMemo(() => setupOf(card, revealed, variant), [card, revealed, variant]);
  const onBoost = useApp((state) => settingUp || (state.tab === 'Boost' && isOpen(setup.rows, state)));
  const focused = onBoost && (!everything || printing);
  useView(focused ? setup.view : undefined, settingUp);
  usePrintKey(setPrinting, !printing);

  const Body = lesson.quotesScreens ? StudyCard : CardBody;
  const heading = useRef<HTMLHeadingElement>(null);
  // Opening a card again starts it afresh, its question included.
  const [visit, setVisit] = useState({ active, count: 0 });
  if (visit.active !== active) setVisit({ active, count: visit.count + 1 });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new card is read from its heading
  useEffect(() => {
    heading.current?.parentElement?.scrollTo(0, 0);
    // A frame must not take the focus from the course page around it.
    if (document.hasFocus()) heading.current?.focus({ preventScroll: true });
  }, [card]);

  const states = { folded, presenting, focused, stepping: card.follow.includes('round') };
  const classes = Object.entries(states).flatMap(([name, isOn]) => (isOn ? [name] : []));
  return (
    <aside className={['lesson', ...classes].join(' ')} aria-label="Lesson" data-card={cardKey(lesson, index)}>
      <div className="lesson-head">
        <p>
          {numberOf(lesson)}: {lesson.title}
        </p>
        <button type="button" className="quiet lesson-fold" onClick={() => setFolded(!folded)}>
          {folded ? 'Unfold' : 'Fold'}
        </button>
        <Menu label="More" name="More for this lesson" className="quiet">
          <button type="button" onClick={togglePresenting}>
            {presenting ? 'Stop presenting' : 'Present'}
          </button>
          <button type="button" onClick={() => setPrinting(true)}>
            Print a worksheet
          </button>
          <button type="button" onClick={() => downloadAnswers(courseOf(lesson))}>
            Download my answers
          </button>
          <button type="button" onClick={() => setEverything(!everything)}>
            {everything ? 'Show only what this card is about' : 'Show every panel and setting'}
          </button>
        </Menu>
        <button type="button" className="quiet" onClick={leaveLesson}>
          Leave
        </button>
      </div>
      <div className="lesson-scroll">
        <h2 ref={heading} tabIndex={-1} dir="auto" lang={lesson.language}>
          {card.title}
        </h2>
        <Guard key={visit.count} what="This card">
          <Suspense>
            <Body {...{ lesson, index, setup, variant }} />
          </Suspense>
        </Guard>
      </div>
      <div className="lesson-foot">
        <button type="button" disabled={index === 0} onClick={() => showCard(lesson.id, index - 1)}>
          Back
        </button>
        <span className="muted">
          {index + 1} of {lesson.cards.length}
        </span>
        <Onward lesson={lesson} index={index} />
      </div>
      <Suspense>{printing && <Worksheet lesson={lesson} onClose={() => setPrinting(false)} />}</Suspense>
    </aside>
  );
}

/** Stored work may name a lesson or a card that has since been taken out. */
export function LessonPanel(): ReactElement | null {
  const active = useLessons((state) => state.active);
  const { lessons, dropped } = useCatalog();
  // biome-ignore lint/correctness/useExhaustiveDependencies: stored work may bring dropped lessons back
  useEffect(() => void loadCourse().catch((error) => reportFailure('lesson', error)), [dropped]);
  const lesson = lessons.find(({ id }) => id === active?.id);
  if (!active || !lesson) return null;
  return <OpenLesson lesson={lesson} index={Math.min(active.card, lesson.cards.length - 1)} />;
}
