/** Opens the files if they are lessons, and says whether they were. A zip may as well hold data or a model. */
export async function openIfLessons(files: File[]): Promise<boolean> {
  const hasLesson = files.some(({ name }) => /\.(md|markdown)$/i.test(name));
  if (!hasLesson && !/\.zip$/i.test(files[0].name)) return false;
  const { holdsLessons, openLessons } = await import('../screens/lessons/course/opening');
  if (!hasLesson && !(await holdsLessons(files[0]))) return false;
  await openLessons(files);
  return true;
}
