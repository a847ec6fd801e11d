import { Refusal } from '../messages';
import { readCourse } from '../teaching/course/course';
import { counted } from '../wording';
import type { CheckedCourse, CourseFile } from './types';

export async function checkCourse(given: readonly CourseFile[]): Promise<CheckedCourse> {
  const { lessons, files, mistakes } = await readCourse(
    given.map(({ name, content }) => ({ name, content: new Blob([content as string | Uint8Array<ArrayBuffer>]) })),
  );
  if (mistakes.length > 0) {
    const lines = mistakes.map(({ file, line, text }) => `${file}:${line}: ${text}`);
    throw new Refusal('badLesson', [`The course has ${counted(mistakes.length, 'mistake')}.`, ...lines].join('\n'));
  }
  return { lessons: lessons.map(({ id, title, part }) => ({ id, title, part })), used: files.map(({ name }) => name) };
}
