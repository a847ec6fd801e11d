import type { Lesson } from '../../../../engine/teaching/course/types';
import { formatPercent } from '../../../shared/charts/format';
import { download } from '../../../shared/download';
import { cardKey, cardsLeft, isPrediction, scoreOf, useAnswers } from './answers';

export const noProof =
  'It is made in your browser and can be edited, so it is a record of your work and no proof of it.';

function lessonLines(lesson: Lesson): string[] {
  const { answers } = useAnswers.getState();
  const cards = lesson.cards.flatMap(({ title }, index) => {
    const attempts = answers[cardKey(lesson, index)]?.attempts ?? [];
    const lines = attempts.flatMap(({ at, student, asked, given, right }, place) => [
      ...(asked === attempts[place - 1]?.asked ? [] : [`    ${asked}`]),
      `    ${place + 1}. ${given}: ${right ? 'right' : 'wrong'} (${[new Date(at).toISOString(), student].filter(Boolean).join(', ')})`,
    ]);
    const note = isPrediction(lesson, index) ? ' (a prediction, not marked)' : '';
    return lines.length > 0 ? [`  Card ${index + 1}: ${title}${note}`, ...lines] : [];
  });
  if (cards.length === 0) return [];
  const score = scoreOf([lesson], answers);
  const scored = score === undefined ? '' : `, score ${formatPercent(score)}`;
  return ['', `${lesson.title}: ${cardsLeft(lesson, answers).length} left to answer${scored}`, ...cards];
}

export function downloadAnswers(lessons: Lesson[]): void {
  const lines = [
    `Boostlab answers of ${useAnswers.getState().student || 'a student who gave no name'}`,
    noProof,
    'The score is the share of questions that were right at the first try, and of challenges that were solved.',
    ...lessons.flatMap(lessonLines),
  ];
  download(new Blob([`${lines.join('\n')}\n`], { type: 'text/plain' }), 'answers.txt');
}
