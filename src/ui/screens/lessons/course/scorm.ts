import type { Lesson } from '../../../../engine/teaching/course/types';
import { showAlert } from '../../../shared/state/store';
import { type Answered, cardKey, noteProgress, scoreOf, useAnswers } from './answers';
import { useLessons } from './store';

/** The run-time API of SCORM 1.2. Each call answers in text, and "true" is success. */
interface Api {
  LMSInitialize(none: ''): string;
  LMSGetValue(element: string): string;
  LMSSetValue(element: string, value: string): string;
  LMSCommit(none: ''): string;
  LMSFinish(none: ''): string;
}

/** The standard's search: up through the frames, and then up from the window that opened this one. */
function findApi(from: Window | null): Api | undefined {
  for (let at = from; at; at = at.parent === at ? null : at.parent) {
    try {
      if ('API' in at && at.API) return at.API as Api;
    } catch {
      // A frame of another origin cannot be read, but the one above it may be ours again.
    }
  }
  return undefined;
}

/** A card's state is one digit of `cmi.suspend_data`, which holds only 4,096 characters. */
const states: Omit<Answered, 'attempts'>[] = [
  { done: false, earned: false },
  { done: true, earned: false },
  { done: true, earned: true },
];

function suspended(lessons: Lesson[]): string {
  const { answers } = useAnswers.getState();
  const { reached } = useLessons.getState();
  const digit = (answered: Answered | undefined): string => (answered ? `${+answered.done + +answered.earned}` : '-');
  const marks = (lesson: Lesson): string =>
    lesson.cards.map((_, card) => digit(answers[cardKey(lesson, card)])).join('');
  return ['1', ...lessons.map((lesson) => `${reached[lesson.id] ?? ''}:${marks(lesson)}`)].join(' ');
}

function restore(lessons: Lesson[], text: string): void {
  const [version, ...parts] = text.split(' ');
  if (version !== '1') return;
  for (const [place, lesson] of lessons.entries()) {
    const [card, marks = ''] = parts[place]?.split(':') ?? [];
    if (!card || marks.length !== lesson.cards.length) continue;
    const known = [...marks].flatMap((digit, index) =>
      states[Number(digit)] ? [[cardKey(lesson, index), { ...states[Number(digit)], attempts: [] }]] : [],
    );
    useAnswers.setState(({ answers }) => ({ answers: { ...answers, ...Object.fromEntries(known) } }));
    useLessons.setState(({ reached }) => ({ reached: { ...reached, [lesson.id]: Number(card) } }));
    noteProgress(lesson);
  }
}

function warn(text: string): void {
  showAlert('scorm', { level: 'warning', text: `${text} Download your answers, under Lessons, before you leave.` });
}

/** Takes the student and their progress from the learning platform, and reports to it after every change. */
export function connectScorm(lessons: Lesson[]): void {
  const api = findApi(window) ?? findApi(window.top?.opener ?? null);
  if (!api || String(api.LMSInitialize('')) !== 'true') {
    warn('No learning platform answered, so your progress is not reported.');
    return;
  }
  useAnswers.setState({ student: api.LMSGetValue('cmi.core.student_id') });
  restore(lessons, api.LMSGetValue('cmi.suspend_data'));
  let reported: string | undefined;
  const report = (): void => {
    const score = scoreOf(lessons, useAnswers.getState().answers);
    const isDone = lessons.every(({ id }) => useLessons.getState().completed.includes(id));
    const values = Object.entries({
      'cmi.suspend_data': suspended(lessons),
      'cmi.core.lesson_status': isDone ? 'completed' : 'incomplete',
      'cmi.core.exit': 'suspend',
      ...(score !== undefined && {
        ...{ 'cmi.core.score.min': '0', 'cmi.core.score.max': '100' },
        'cmi.core.score.raw': `${Math.round(100 * score)}`,
      }),
    });
    if (String(values) === reported) return;
    reported = String(values);
    const replies = [...values.map(([element, value]) => api.LMSSetValue(element, value)), api.LMSCommit('')];
    if (replies.some((reply) => String(reply) !== 'true')) warn('The learning platform did not take your progress.');
  };
  report();
  useAnswers.subscribe(report);
  useLessons.subscribe(report);
  window.addEventListener('pagehide', () => api.LMSFinish(''), { once: true });
}
