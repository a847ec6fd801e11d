import { useEffect, useState } from 'react';
import { showCard } from './course/navigation';
import { useLessons } from './course/store';

const pageSteps: Record<string, number | undefined> = { PageDown: 1, PageUp: -1 };

/** Full screen, with PageUp and PageDown turning the cards, as a presenter's remote does. */
export function usePresenting(): [presenting: boolean, toggle: () => void] {
  const [presenting, setPresenting] = useState(false);
  useEffect(() => {
    if (!presenting) return;
    const listening = new AbortController();
    const { signal } = listening;
    const onKey = (event: KeyboardEvent): void => {
      const [step, { active }] = [pageSteps[event.key], useLessons.getState()];
      if (event.key === 'Escape') setPresenting(false);
      if (!step || !active) return;
      event.preventDefault();
      event.stopPropagation();
      void showCard(active.id, active.card + step);
    };
    window.addEventListener('keydown', onKey, { signal, capture: true });
    document.addEventListener('fullscreenchange', () => document.fullscreenElement || setPresenting(false), { signal });
    // A frame or a phone may refuse, and the large type is still of use there.
    document.documentElement.requestFullscreen?.().catch(() => {});
    return () => {
      listening.abort();
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, [presenting]);
  return [presenting, () => setPresenting(!presenting)];
}
