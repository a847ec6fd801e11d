import { type ReactElement, useCallback } from 'react';
import { useSandboxState } from '../../shared/sandbox/store';
import { SettingControl } from '../../shared/settings/SettingControl';
import { useApp } from '../../shared/state/store';
import { ChallengeBox } from './ChallengeBox';
import { allHold, type Facts } from './checks';
import { exhibits } from './exhibits';
import { showCard } from './navigation';
import { Prose } from './Prose';
import { hasOwnPoints, isOpen, rowsOf } from './setup';
import { useSpotlight } from './spotlight';
import { completeLesson, useLessons } from './store';
import type { Lesson } from './types';
import { useFacts } from './useFacts';

interface CardBodyProps {
  lesson: Lesson;
  index: number;
  /** The further facts of a case study. */
  study?: { facts: Facts; loading: boolean };
}

/** The text, controls and challenge of one card. Give it a key, so that one card's numbers never stand in another's. */
export function CardBody({ lesson, index, study }: CardBodyProps): ReactElement {
  const card = lesson.cards[index];
  const rows = rowsOf(lesson, card);
  const settingUp = useLessons((state) => state.settingUp);
  const open = useApp((state) => isOpen(rows, state));
  const working = useApp(({ opening, preparing, run }) => Boolean(opening) || preparing || run?.status === 'training');
  const hasModel = useApp(({ run }) => run?.rows !== undefined && run.roundCount > 0);
  const ownPoints = useSandboxState((state) => hasOwnPoints(rows, state));
  const { data, loading, error } = useFacts(lesson, card, open && hasModel && !settingUp, working);
  const facts = data && { ...data, ...study?.facts };
  const settled = !settingUp && !working && !loading && !study?.loading;
  useSpotlight(open && !settingUp ? card.light : undefined);

  const isLast = index === lesson.cards.length - 1;
  const onSolved = useCallback(() => isLast && completeLesson(lesson.id), [isLast, lesson]);
  const doubts: [boolean, string][] = [
    [!open, 'This card is about other data than you have open.'],
    [!hasModel, 'There is no model for this card to talk about.'],
    [error !== undefined, `This card's numbers could not be worked out. ${error}`],
    [ownPoints && card.challenge !== undefined, 'The challenge counts only on the points that the card began with.'],
    [
      facts !== undefined && !allHold(facts, card.claims),
      'After your changes the numbers are still true, but the words may not be.',
    ],
  ];
  const doubt = settled ? doubts.find(([applies]) => applies)?.[1] : undefined;
  const Exhibit = card.exhibit && open && !settingUp ? exhibits[card.exhibit] : undefined;
  return (
    <div className="lesson-card" aria-busy={!settled}>
      {doubt && (
        <div className="notice warning" role="status">
          {doubt}{' '}
          <button type="button" onClick={() => showCard(lesson.id, index)}>
            Reset this card
          </button>
        </div>
      )}
      {card.text.map((text) => (
        <Prose key={text} text={text} facts={facts} />
      ))}
      {Exhibit && <Exhibit facts={facts} />}
      {open && card.controls?.map((name) => <SettingControl key={name} name={name} hideHelp />)}
      {card.challenge && (
        <ChallengeBox
          challenge={card.challenge}
          facts={facts}
          fair={settled && !ownPoints && error === undefined}
          onSolved={onSolved}
        />
      )}
    </div>
  );
}
