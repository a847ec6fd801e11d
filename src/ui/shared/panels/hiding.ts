import { useApp } from '../state/store';

/** The panels that the link hides, and those that the lesson does. */
export const hiddenBy: Record<'link' | 'lesson', readonly string[]> = { link: [], lesson: [] };

export function hidePanels(by: keyof typeof hiddenBy, panels: readonly string[]): void {
  hiddenBy[by] = panels;
  useApp.setState({ hiddenPanels: [...hiddenBy.link, ...hiddenBy.lesson] });
}
