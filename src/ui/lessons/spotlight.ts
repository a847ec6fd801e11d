import { useEffect } from 'react';
import { boostPanels } from '../boost/panels';
import { hidePanels } from '../share/hiding';
import type { BoostPanel } from '../share/panels';

/** Hides the settings and the panels of the Boost screen that are not in `show`. Undefined hides nothing. */
export function useOnlyPanels(show: readonly BoostPanel[] | undefined): void {
  useEffect(() => {
    hidePanels('lesson', show ? ['settings', ...boostPanels.filter((panel) => !show.includes(panel))] : []);
  }, [show]);
  useEffect(() => () => hidePanels('lesson', []), []);
}

/** Outlines a panel, and scrolls to it as soon as it is drawn. */
export function useSpotlight(panel: string | undefined): void {
  useEffect(() => {
    if (panel === undefined) return;
    let lit: Element | null = null;
    const find = (): void => {
      if (lit?.isConnected) return;
      lit = document.querySelector(`#screen [data-panel="${panel}"]`);
      lit?.setAttribute('data-lit', '');
      lit?.scrollIntoView({ block: 'nearest' });
    };
    const observer = new MutationObserver(find);
    observer.observe(document.getElementById('screen') ?? document.body, { childList: true, subtree: true });
    find();
    return () => {
      observer.disconnect();
      lit?.removeAttribute('data-lit');
    };
  }, [panel]);
}
