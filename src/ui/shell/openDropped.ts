import { openFile } from '../shared/state/opening';

/** Opens lessons as lessons, and anything else as data. A zip may be either. */
export async function openDropped(files: File[]): Promise<void> {
  const hasLesson = files.some(({ name }) => /\.(md|markdown)$/i.test(name));
  if (hasLesson || /\.zip$/i.test(files[0].name)) {
    const { holdsLessons, openLessons } = await import('../screens/lessons/course/opening');
    if (hasLesson || (await holdsLessons(files[0]))) return openLessons(files);
  }
  await openFile(files[0]);
}
