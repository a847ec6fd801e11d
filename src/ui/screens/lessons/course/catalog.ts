import type { Course, CourseFile, Lesson } from '../../../../engine/teaching/course/types';
import { endpoint } from '../../../shared/state/bridge';
import { showAlert } from '../../../shared/state/store';
import { connectScorm } from './scorm';
import { type Site, siteCourse } from './site';
import { useCatalog } from './store';

export const lessonsEndpoint = endpoint('lessons');

const noCourse: Course = { lessons: [], files: [], mistakes: [] };

async function readBuiltIn(): Promise<Course> {
  return lessonsEndpoint.readCourse((await import('./builtIn')).builtInFiles);
}

async function fetchFile([name, stored]: Site['files'][number]): Promise<CourseFile> {
  const response = await fetch(`${import.meta.env.BASE_URL}course/${stored}`);
  if (!response.ok) throw new Error(`${name} could not be fetched`);
  return { name, content: await response.blob() };
}

async function readSite(): Promise<Course> {
  const site = siteCourse();
  if (!site) return noCourse;
  try {
    const course = await lessonsEndpoint.readCourse(await Promise.all(site.files.map(fetchFile)));
    if (site.scorm) connectScorm(course.lessons);
    return course;
  } catch (error) {
    const text = `This site's own lessons did not load: ${(error as Error).message}. Check the connection and reload.`;
    showAlert('course', { level: 'error', text });
    return noCourse;
  }
}

let fixed: Promise<Course[]> | undefined;
let listed: { dropped: CourseFile[]; done: Promise<void> } | undefined;

/** Of two lessons with one id, the dropped one wins over the site's, and that over Boostlab's own. */
async function list(dropped: CourseFile[]): Promise<void> {
  fixed ??= Promise.all([readSite(), readBuiltIn()]);
  const [site, builtIn] = await fixed;
  const own = dropped.length > 0 ? await lessonsEndpoint.readCourse(dropped) : noCourse;
  const courses = [own, site, builtIn];
  const all = courses.flatMap((course) => course.lessons);
  const lessons = all.filter((lesson) => all.find(({ id }) => id === lesson.id) === lesson);
  const ownCount = lessons.filter((lesson) => !builtIn.lessons.includes(lesson)).length;
  const files = courses.flatMap((course) => course.files);
  if (useCatalog.getState().dropped === dropped) useCatalog.setState({ lessons, ownCount, files });
}

/** Fills the catalog, unless it is filled already. */
export function loadCourse(): Promise<void> {
  const { dropped } = useCatalog.getState();
  if (listed?.dropped === dropped) return listed.done;
  const done = list(dropped).catch((error) => {
    [fixed, listed] = [undefined, undefined];
    throw error;
  });
  listed = { dropped, done };
  return done;
}

export function findLesson(id: string | undefined): Lesson | undefined {
  return useCatalog.getState().lessons.find((lesson) => lesson.id === id);
}

/** The lessons of the same course: a teacher's, or Boostlab's own. */
export function courseOf(lesson: Lesson): Lesson[] {
  const { lessons, ownCount } = useCatalog.getState();
  return lessons.indexOf(lesson) < ownCount ? lessons.slice(0, ownCount) : lessons.slice(ownCount);
}

export function placeOf(lesson: Lesson): number {
  return (
    courseOf(lesson)
      .filter(({ kind }) => kind === lesson.kind)
      .indexOf(lesson) + 1
  );
}

/** "Lesson 3" or "Case study 1". */
export function numberOf(lesson: Lesson): string {
  return `${lesson.kind === 'lesson' ? 'Lesson' : 'Case study'} ${placeOf(lesson)}`;
}
