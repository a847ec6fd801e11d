import { create } from 'zustand';
import type { Course, CourseFile, Lesson } from '../../../../engine/teaching/course/types';
import { keepForAllTabs, keepWithWork } from '../../../shared/state/keep';

export interface LessonsState {
  /** The ids of the lessons whose questions were all answered. */
  completed: string[];
  /** The furthest card of each lesson that was begun. Cards count from 0. */
  reached: Record<string, number>;
  active: { id: string; card: number } | undefined;
  /** The open card's question has been answered on this visit, so what follows it is shown. */
  revealed: boolean;
  /** Where the student has put the movable mark of the open card's picture. */
  marker: number | undefined;
  /** The card's data and model are being loaded, so the model on screen may still be another card's. */
  settingUp: boolean;
  /** A lesson's picture has taken the place of the screen, and is drawn into `room`. */
  covering: boolean;
  room: HTMLElement | null;
  /** The cards are being run through for a worksheet, which is no progress and no history. */
  collecting: boolean;
}

export const useLessons = create<LessonsState>(() => ({
  ...{ completed: [], reached: {}, active: undefined, revealed: false, marker: undefined },
  ...{ settingUp: false, covering: false, room: null, collecting: false },
}));

export interface Catalog {
  /** Empty until `loadCourse` has ended. A teacher's lessons come first. */
  lessons: Lesson[];
  /** How many of them are a teacher's. */
  ownCount: number;
  files: CourseFile[];
  /** The files that were dropped on the page. */
  dropped: CourseFile[];
  mistakes: Course['mistakes'];
}

export const useCatalog = create<Catalog>(() => ({ lessons: [], ownCount: 0, files: [], dropped: [], mistakes: [] }));

export function furthest(first: LessonsState['reached'], second: LessonsState['reached']): LessonsState['reached'] {
  return Object.fromEntries([...Object.entries(first), ...Object.entries(second)].sort((a, b) => a[1] - b[1]));
}

keepWithWork('lesson', useLessons, ['active', 'revealed']);
keepWithWork('course', useCatalog, ['dropped']);
keepForAllTabs('lessons', useLessons, ['completed', 'reached'], (stored, own) => ({
  completed: [...new Set([...stored.completed, ...own.completed])],
  reached: furthest(stored.reached, own.reached),
}));

export function provideRoom(room: HTMLElement | null): void {
  useLessons.setState({ room });
}

export function moveMarker(marker: number): void {
  useLessons.setState({ marker });
}
