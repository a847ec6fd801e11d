import { lazy, type ReactElement, Suspense, useEffect, useRef, useState } from 'react';
import { Guard } from '../../shared/controls/Guard';
import { useApp } from '../../shared/state/store';
import { CardBody } from './CardBody';
import { findLesson, lessons, numberOf } from './catalog';
import { leaveLesson, showCard } from './navigation';
import { isOpen, rowsOf } from './setup';
import { useOnlyPanels } from './spotlight';
import { useLessons } from './store';
import type { Lesson } from './types';
import './lessons.css';

const StudyCard = lazy(async () => ({ default: (await import('./StudyCard')).StudyCard }));

function Onward({ lesson, index }: { lesson: Lesson; index: number }): ReactElement {
  const done = useLessons(({ completed }) => completed.includes(lesson.id));
  const next = lessons[lessons.indexOf(lesson) + 1];
  const [label, go] =
    index < lesson.cards.length - 1
      ? ['Continue', () => showCard(lesson.id, index + 1)]
      : next
        ? [`${done ? 'On' : 'Skip'} to ${numberOf(next).toLowerCase()}`, () => showCard(next.id, 0)]
        : ['Finish', leaveLesson];
  return (
    <button type="button" className={done || label === 'Continue' ? 'primary' : undefined} onClick={go}>
      {label}
    </button>
  );
}

function OpenLesson({ lesson, index }: { lesson: Lesson; index: number }): ReactElement {
  const card = lesson.cards[index];
  const [folded, setFolded] = useState(false);
  const [everything, setEverything] = useState(false);
  const settingUp = useLessons((state) => state.settingUp);
  const onBoost = useApp((state) => state.tab === 'Boost' && (settingUp || isOpen(rowsOf(lesson, card), state)));
  const show = onBoost ? (card.show ?? lesson.show) : undefined;
  useOnlyPanels(everything ? undefined : show);

  const Body = lesson.kind === 'case study' ? StudyCard : CardBody;
  const heading = useRef<HTMLHeadingElement>(null);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new card is read from its heading
  useEffect(() => {
    heading.current?.parentElement?.scrollTo(0, 0);
    // A frame must not take the focus from the course page around it.
    if (document.hasFocus()) heading.current?.focus({ preventScroll: true });
  }, [card]);

  return (
    <aside
      className={`lesson${folded ? ' folded' : ''}${show && !everything ? ' focused' : ''}`}
      aria-label="Lesson"
      data-card={`${lesson.id}/${index + 1}`}
    >
      <div className="lesson-head">
        <p>
          {numberOf(lesson)}: {lesson.title}
        </p>
        <button type="button" className="quiet lesson-fold" onClick={() => setFolded(!folded)}>
          {folded ? 'Unfold' : 'Fold'}
        </button>
        <button type="button" className="quiet" onClick={leaveLesson}>
          Leave
        </button>
      </div>
      <div className="lesson-scroll">
        <h2 ref={heading} tabIndex={-1}>
          {card.title}
        </h2>
        <Guard what="This card">
          <Suspense>
            <Body key={`${lesson.id}/${index}`} lesson={lesson} index={index} />
          </Suspense>
        </Guard>
        {show && (
          <label className="lesson-everything">
            <input type="checkbox" checked={everything} onChange={() => setEverything(!everything)} />
            Show every panel and setting
          </label>
        )}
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
    </aside>
  );
}

/** Stored work may name a lesson or a card that has since been taken out. */
export function LessonPanel(): ReactElement | null {
  const active = useLessons((state) => state.active);
  const lesson = findLesson(active?.id);
  if (!active || !lesson) return null;
  return <OpenLesson lesson={lesson} index={Math.min(active.card, lesson.cards.length - 1)} />;
}
