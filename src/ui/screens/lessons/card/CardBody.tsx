import { type ReactElement, useEffect } from 'react';
import { createPortal } from 'react-dom';
import type { Lesson, Setup } from '../../../../engine/teaching/course/types';
import { useWanting } from '../../../shared/panels/wanted';
import { useSandboxState } from '../../../shared/sandbox/store';
import { SettingControl } from '../../../shared/settings/SettingControl';
import { showTab, useApp } from '../../../shared/state/store';
import { type Facts, holds } from '../course/facts';
import { showCard } from '../course/navigation';
import { hasOwnPoints, isOpen } from '../course/setup';
import { useLessons } from '../course/store';
import { LessonPicture } from '../pictures/LessonPicture';
import { Filling, Prose } from './Prose';
import { QuestionBox } from './QuestionBox';
import { selectorOf, useSpotlight } from './spotlight';
import { useFacts, useSettledCard } from './useFacts';

export interface CardProps {
  lesson: Lesson;
  index: number;
  setup: Setup;
  /** This student's numbers. */
  variant: Record<string, number>;
}

/** The text, controls, question and picture of a card. Give it a key, so that no card's numbers stand in another's. */
export function CardBody({
  lesson,
  index,
  setup,
  variant,
  study,
}: CardProps & { study?: { facts: Facts; loading: boolean } }): ReactElement {
  const card = lesson.cards[index];
  const { rows, view } = setup;
  const { settingUp, revealed, marker, room } = useLessons();
  const open = useApp((state) => isOpen(rows, state));
  const working = useApp(({ opening, preparing, run }) => Boolean(opening) || preparing || run?.status === 'training');
  const hasModel = useApp(({ run }) => run?.rows !== undefined && run.roundCount > 0);
  const ownTab = 'tab' in view ? view.tab : 'Boost';
  const isAway = useApp(({ tab }) => tab !== ownTab) && !settingUp;
  const ownPoints = useSandboxState((state) => hasOwnPoints(rows, state));
  const { data, loading, error } = useFacts({ lesson, card, setup }, open && hasModel && !settingUp, working);
  const facts = data && { ...data, ...study?.facts, ...variant, marker };
  const settled = !settingUp && !working && !loading && !study?.loading;
  const inView = open && !settingUp && !isAway;
  useWanting(inView ? setup.light : undefined);
  useSpotlight(inView ? selectorOf(view, setup.light) : undefined);
  useEffect(() => useSettledCard.setState(settled ? { setup, facts } : { setup: undefined }));

  const claims = card.reveal && !revealed ? [] : card.claims;
  const doubts: [boolean, string][] = [
    [!open, 'This card is about other data than you have open.'],
    [!hasModel, 'There is no model for this card to talk about.'],
    [error !== undefined, `This card's numbers could not be worked out. ${error}`],
    [ownPoints, 'You have changed the points. The numbers follow them, but the words and the question do not.'],
    [
      facts !== undefined && !claims.every((claim) => holds(claim, facts)),
      'After your changes the numbers are still true, but the words may not be.',
    ],
  ];
  const doubt = settled ? doubts.find(([applies]) => applies)?.[1] : undefined;
  const picture = <LessonPicture {...{ card, error }} facts={data} busy={!settled} />;
  return (
    <div className="lesson-card" aria-busy={!settled} lang={lesson.language}>
      {room && createPortal(picture, room)}
      {doubt && (
        <div className="notice warning" role="status">
          {doubt}{' '}
          <button type="button" onClick={() => showCard(lesson.id, index)}>
            Reset this card
          </button>
        </div>
      )}
      {isAway && !doubt && !revealed && (
        <button type="button" onClick={() => showTab(ownTab)}>
          Back to {ownTab}, where this card is
        </button>
      )}
      <Filling value={{ facts, terms: lesson.terms }}>
        <Prose blocks={card.text} />
        {open && card.controls.map((name) => <SettingControl key={name} name={name} hideHelp />)}
        {card.question && (
          <QuestionBox {...{ lesson, index, facts, settled }} fair={facts !== undefined && !ownPoints && !error} />
        )}
      </Filling>
    </div>
  );
}
