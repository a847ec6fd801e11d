import type { CourseFile } from '../../../../engine/teaching/course/types';
import { reportFailure } from '../../../shared/state/failures';
import { clearAlerts } from '../../../shared/state/store';
import { findLesson, lessonsEndpoint, loadCourse } from './catalog';
import { showCard } from './navigation';
import { useCatalog, useLessons } from './store';

/** A copy, since a browser cannot read a dropped file again once it has been edited. */
async function copyOf(file: File): Promise<CourseFile> {
  return { name: file.name, content: new Blob([await file.arrayBuffer()]) };
}

/** Shows a teacher's lessons, or else their mistakes. An edited lesson opens on the card that was open. */
export async function openLessons(files: File[]): Promise<void> {
  clearAlerts('lesson');
  try {
    const given = await Promise.all(files.map(copyOf));
    const isTable = ({ name }: CourseFile): boolean => !/\.(md|markdown)$/i.test(name);
    const isZip = given.some(({ name }) => /\.zip$/i.test(name));
    // An edited lesson may be dropped alone: the tables that came with it before are still there.
    const kept = isZip ? [] : useCatalog.getState().dropped.filter(isTable);
    const all = [...given, ...kept.filter(({ name }) => given.every((file) => file.name.normalize() !== name))];
    const { lessons, mistakes, files: used } = await lessonsEndpoint.readCourse(all);
    useCatalog.setState({ mistakes, ...(mistakes.length === 0 && { dropped: used }) });
    if (mistakes.length > 0) return;
    await loadCourse();
    const { active } = useLessons.getState();
    const again = lessons.find(({ id, cards }) => id === active?.id && active.card < cards.length);
    await showCard((again ?? lessons[0]).id, again && active ? active.card : 0);
  } catch (error) {
    reportFailure('lesson', error);
  }
}

export function holdsLessons(zip: File): Promise<boolean> {
  return lessonsEndpoint.holdsLessons({ name: zip.name, content: zip.slice() }).catch(() => false);
}

/** Opens a course site on its first lesson that is not done, at the card that was reached. */
export async function startCourse(): Promise<void> {
  await loadCourse();
  const { lessons, ownCount } = useCatalog.getState();
  const { completed, reached } = useLessons.getState();
  const { id } = lessons.slice(0, ownCount).find((lesson) => !completed.includes(lesson.id)) ?? lessons[0];
  const card = completed.includes(id) ? 0 : (reached[id] ?? 0);
  await showCard(id, findLesson(id)?.cards[card] ? card : 0);
}
