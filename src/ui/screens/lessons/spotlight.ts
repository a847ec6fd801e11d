import { useEffect } from 'react';
import { boostPanels } from '../../shared/panels/boostPanels';
import { hidePanels } from '../../shared/panels/hiding';
import type { BoostPanel } from '../../shared/panels/panels';

/** Hides the settings and the panels of the Boost screen that are not in `show`. Undefined hides nothing. */
export function useOnlyPanels(show: readonly BoostPanel[] | undefined): void {
  useEffect(() => {
    hidePanels('lesson', show ? ['settings', ...boostPanels.filter((panel) => !show.includes(panel))] : []);
  }, [show]);
  useEffect(() => () => hidePanels('lesson', []), []);
}

/** Outlines a panel, and keeps it in view while the screen fills in around it, until the student does something. */
export function useSpotlight(panel: string | undefined): void {
  useEffect(() => {
    if (panel === undefined) return;
    const leading = new AbortController();
    let lit: Element | null = null;
    const find = (): void => {
      lit = document.querySelector(`#screen [data-panel="${panel}"]`);
      lit?.setAttribute('data-lit', '');
      if (!leading.signal.aborted) lit?.scrollIntoView({ block: 'nearest' });
    };
    for (const action of ['pointerdown', 'keydown', 'wheel', 'input']) {
      window.addEventListener(action, () => leading.abort(), { signal: leading.signal, capture: true, passive: true });
    }
    const observer = new MutationObserver(find);
    observer.observe(document.getElementById('screen') ?? document.body, { childList: true, subtree: true });
    find();
    return () => {
      leading.abort();
      observer.disconnect();
      lit?.removeAttribute('data-lit');
    };
  }, [panel]);
}
