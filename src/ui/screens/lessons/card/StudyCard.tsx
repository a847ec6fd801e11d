import { type ReactElement, useEffect } from 'react';
import type { Lesson } from '../../../../engine/teaching/course/types';
import { FileButton } from '../../../shared/controls/FileButton';
import { openFile } from '../../../shared/state/opening';
import { useApp } from '../../../shared/state/store';
import { showCard } from '../course/navigation';
import { tutorialOf, tutorialTarget } from '../course/setup';
import { useLessons } from '../course/store';
import { CardBody, type CardProps } from './CardBody';
import { useStudyFacts } from './useStudyFacts';

/** Opening the tutorial's file, in whatever way, moves the case study onto it. */
function useTutorialFile(lesson: Lesson, index: number): void {
  useEffect(
    () =>
      useApp.subscribe((app, last) => {
        if (app.source?.file === last.source?.file || useLessons.getState().settingUp) return;
        const suits = (place: number): boolean => tutorialTarget(lesson.cards[place].setup.rows, app) !== undefined;
        const place = [index, ...lesson.cards.keys()].find(suits);
        if (place !== undefined) void showCard(lesson.id, place);
      }),
    [lesson, index],
  );
}

/** A card that also quotes the analyst's screens, and offers the tutorial's own file. */
export function StudyCard(props: CardProps): ReactElement {
  const { lesson, index } = props;
  const card = lesson.cards[index];
  const { rows } = card.setup;
  const tutorial = tutorialOf(rows);
  const fileName = useApp((app) => tutorialTarget(rows, app) && app.source?.origin.title);
  const isFirstUse = lesson.cards.findIndex(({ setup }) => tutorialOf(setup.rows)?.name === tutorial?.name) === index;
  useTutorialFile(lesson, index);
  return (
    <>
      <CardBody {...props} study={useStudyFacts(card)} />
      {fileName && <p className="tutorial-file muted">Running on your file, {fileName}.</p>}
      {tutorial && !fileName && (
        <details className="tutorial-file" open={isFirstUse}>
          <summary>Use the tutorial’s own data</summary>
          <p>
            This is a built-in sample. The tutorial uses {tutorial.name}: {tutorial.whereToGet}. Open it, and every step
            runs on that.
          </p>
          <FileButton label="Open the tutorial’s file" onFiles={([file]) => openFile(file)} />
        </details>
      )}
    </>
  );
}
