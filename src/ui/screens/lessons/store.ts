import { create } from 'zustand';
import { keepForAllTabs, keepWithWork } from '../../shared/state/keep';

export interface LessonsState {
  /** The ids of the lessons whose last challenge was solved. */
  completed: string[];
  /** The furthest card of each lesson that was begun. Cards count from 0. */
  reached: Record<string, number>;
  active: { id: string; card: number } | undefined;
  /** The card's data and model are being loaded, so the model on screen may still be another card's. */
  settingUp: boolean;
}

export const useLessons = create<LessonsState>(() => ({
  completed: [],
  reached: {},
  active: undefined,
  settingUp: false,
}));

export function furthest(first: LessonsState['reached'], second: LessonsState['reached']): LessonsState['reached'] {
  return Object.fromEntries([...Object.entries(first), ...Object.entries(second)].sort((a, b) => a[1] - b[1]));
}

keepWithWork('lesson', useLessons, ['active']);
keepForAllTabs('lessons', useLessons, ['completed', 'reached'], (stored, own) => ({
  completed: [...new Set([...stored.completed, ...own.completed])],
  reached: furthest(stored.reached, own.reached),
}));

export function completeLesson(id: string): void {
  const { completed } = useLessons.getState();
  if (!completed.includes(id)) useLessons.setState({ completed: [...completed, id] });
}
