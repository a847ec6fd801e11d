import { useEffect, useLayoutEffect } from 'react';
import type { View } from '../../../../engine/teaching/course/types';
import { boostPanels } from '../../../shared/panels/boostPanels';
import { hidePanels } from '../../../shared/panels/hiding';
import { useStageView } from '../../../shared/state/stageView';
import { useLessons } from '../course/store';

function hiddenFor(view: View | undefined): string[] {
  if (view && 'stage' in view) return ['settings', 'loss', 'importance'];
  const show = view && 'show' in view ? view.show : undefined;
  return show ? ['settings', ...boostPanels.filter((panel) => !show.includes(panel))] : [];
}

/** Gives the room beside the lesson to a card's picture, stage or few panels. Undefined hides nothing. */
export function useView(view: View | undefined, settingUp: boolean): void {
  // biome-ignore lint/correctness/useExhaustiveDependencies: new rows reset the stage's beat, so it is set again after them
  useLayoutEffect(() => {
    hidePanels('lesson', hiddenFor(view));
    useLessons.setState({ covering: view !== undefined && 'picture' in view });
    if (!view) return;
    if ('stage' in view)
      useStageView.setState({ layout: 'stage', picture: view.stage, beat: view.beat, simple: false });
    else if ('show' in view && view.show) useStageView.setState({ layout: 'charts' });
  }, [view, settingUp]);
  useEffect(
    () => () => {
      hidePanels('lesson', []);
      useLessons.setState({ covering: false });
    },
    [],
  );
}

/** The element that a card discusses. */
export function selectorOf(view: View, light: string | undefined): string | undefined {
  if ('picture' in view) return '[data-panel="lesson-picture"]';
  if ('stage' in view) return '.stage-card';
  const panel = light ?? view.show?.find((name) => name !== 'transport');
  return panel && `#screen [data-panel="${panel}"]`;
}

/** Marks an element, and keeps it in view while the screen fills in around it, until the student uses the screen. */
export function useSpotlight(selector: string | undefined): void {
  useEffect(() => {
    if (selector === undefined) return;
    const leading = new AbortController();
    let lit: Element | null = null;
    const find = (): void => {
      lit = document.querySelector(`main ${selector}`);
      lit?.setAttribute('data-lit', '');
      if (!leading.signal.aborted && lit) bringIntoView(lit);
    };
    const giveWay = ({ target }: Event): void => {
      if (!(target instanceof Element && target.closest('.lesson'))) leading.abort();
    };
    for (const action of ['pointerdown', 'keydown', 'wheel', 'input']) {
      window.addEventListener(action, giveWay, { signal: leading.signal, capture: true, passive: true });
    }
    window.addEventListener('resize', () => lit && bringIntoView(lit), { signal: leading.signal });
    const observer = new MutationObserver(find);
    observer.observe(document.querySelector('main') ?? document.body, { childList: true, subtree: true });
    find();
    return () => {
      leading.abort();
      observer.disconnect();
      lit?.removeAttribute('data-lit');
    };
  }, [selector]);
}

/** Scrolls this page only: `scrollIntoView` would also move a course page around the frame. */
function bringIntoView(element: Element): void {
  const screen = document.getElementById('screen');
  const scrollsPage = document.documentElement.scrollHeight > innerHeight;
  const sheet = document.querySelector('.lesson')?.getBoundingClientRect();
  const floor = sheet?.left === 0 ? sheet.top : innerHeight;
  const ceiling = scrollsPage || !screen ? 0 : screen.getBoundingClientRect().top;
  const { top, bottom } = element.getBoundingClientRect();
  const distance = Math.min(top - ceiling - 4, Math.max(0, bottom + 4 - floor));
  (scrollsPage ? window : screen)?.scrollBy(0, distance);
}
