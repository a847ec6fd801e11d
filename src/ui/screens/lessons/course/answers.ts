import { create } from 'zustand';
import type { Lesson } from '../../../../engine/teaching/course/types';
import { keepForAllTabs } from '../../../shared/state/keep';
import { useLessons } from './store';

export interface Attempt {
  /** Milliseconds since 1970. */
  at: number;
  student: string;
  asked: string;
  given: string;
  right: boolean;
}

/** One card's question. It is stored, so its fields may be added to but not changed. */
export interface Answered {
  done: boolean;
  /** Right at the first try. A challenge is an experiment, so there any try counts. */
  earned: boolean;
  attempts: Attempt[];
}

interface AnswersState {
  /** The name or number that picks this student's numbers. */
  student: string | undefined;
  answers: Record<string, Answered>;
}

export const useAnswers = create<AnswersState>(() => ({ student: undefined, answers: {} }));

export function joinAnswers(stored: AnswersState['answers'], own: AnswersState['answers']): AnswersState['answers'] {
  const joined = { ...own, ...stored };
  for (const [key, { done, earned, attempts }] of Object.entries(own)) {
    const other = joined[key];
    const all = [...new Map([...other.attempts, ...attempts].map((each) => [each.at, each])).values()];
    joined[key] = {
      done: done || other.done,
      earned: earned || other.earned,
      attempts: all.sort((a, b) => a.at - b.at),
    };
  }
  return joined;
}

keepForAllTabs('answers', useAnswers, ['student', 'answers'], (stored, own) => ({
  student: own.student ?? stored.student,
  answers: joinAnswers(stored.answers, own.answers),
}));

export function cardKey({ id }: Pick<Lesson, 'id'>, index: number): string {
  return `${id}/${index + 1}`;
}

export function isPrediction(lesson: Lesson, index: number): boolean {
  const kind = lesson.cards[index].question?.kind;
  return kind === 'predict' || kind === 'draw';
}

/** The cards whose questions are still to be answered. */
export function cardsLeft(lesson: Lesson, answers: AnswersState['answers']): number[] {
  return [...lesson.cards.keys()].filter(
    (index) => lesson.cards[index].question && !answers[cardKey(lesson, index)]?.done,
  );
}

/** A lesson is done once its last card has been reached and its questions are all answered. */
export function noteProgress(lesson: Lesson): void {
  const { completed, reached } = useLessons.getState();
  const isDone =
    reached[lesson.id] >= lesson.cards.length - 1 && cardsLeft(lesson, useAnswers.getState().answers).length === 0;
  if (isDone && !completed.includes(lesson.id)) useLessons.setState({ completed: [...completed, lesson.id] });
}

/** Returns whether the attempt answers the question. Any prediction does. */
export function recordAttempt(lesson: Lesson, index: number, tried: Omit<Attempt, 'at' | 'student'>): boolean {
  const { student = '', answers } = useAnswers.getState();
  const key = cardKey(lesson, index);
  const earlier: Answered | undefined = answers[key];
  const answering = tried.right || isPrediction(lesson, index);
  const earns = tried.right && (!earlier || lesson.cards[index].question?.kind === 'challenge');
  const attempts = [...(earlier?.attempts ?? []), { ...tried, student, at: Date.now() }];
  const answered = { done: answering || Boolean(earlier?.done), earned: earns || Boolean(earlier?.earned), attempts };
  useAnswers.setState({ answers: { ...answers, [key]: answered } });
  noteProgress(lesson);
  return answering;
}

/** The share of the questions that were earned. Predictions are not marked. Undefined where there is no question. */
export function scoreOf(lessons: Lesson[], answers: AnswersState['answers']): number | undefined {
  const marks = lessons.flatMap((lesson) =>
    lesson.cards.flatMap(({ question }, index) =>
      question && !isPrediction(lesson, index) ? [Boolean(answers[cardKey(lesson, index)]?.earned)] : [],
    ),
  );
  return marks.length > 0 ? marks.filter(Boolean).length / marks.length : undefined;
}

/** Picks one number of each list, the same ones for the same name. Without a name they are the first. */
export function variantFor(student: string | undefined, vary: Record<string, number[]>): Record<string, number> {
  const name = (student ?? '').trim().toLowerCase().normalize();
  const picks = Object.entries(vary).map(([key, values]) => {
    // FNV-1a, whose high bits are the well mixed ones.
    let hash = 0x811c9dc5;
    for (const letter of `${name} ${key} ${values}`)
      hash = Math.imul(hash ^ (letter.codePointAt(0) as number), 0x01000193);
    return [key, values[name ? (hash >>> 12) % values.length : 0]];
  });
  return Object.fromEntries(picks);
}
