import type { CourseFile } from '../../../../engine/teaching/course/types';

const texts = import.meta.glob<string>('/lessons/*.{md,csv}', { eager: true, query: '?raw', import: 'default' });

export const builtInFiles: CourseFile[] = Object.entries(texts).map(([name, text]) => ({
  name,
  content: new Blob([text]),
}));
