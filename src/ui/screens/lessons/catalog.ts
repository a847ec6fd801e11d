import type { Lesson } from './types';

const files = import.meta.glob<Lesson>('./content/*.ts', { eager: true, import: 'lesson' });

/** In the order of their file names. */
export const lessons: Lesson[] = Object.keys(files)
  .sort()
  .map((path) => files[path]);

export function findLesson(id: string | undefined): Lesson | undefined {
  return lessons.find((lesson) => lesson.id === id);
}

/** "Lesson 3" or "Case study 1". */
export function numberOf(lesson: Lesson): string {
  const place = lessons.filter(({ kind }) => kind === lesson.kind).indexOf(lesson) + 1;
  return `${lesson.kind === 'lesson' ? 'Lesson' : 'Case study'} ${place}`;
}
