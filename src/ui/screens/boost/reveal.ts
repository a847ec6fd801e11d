import type { boostPanels } from '../../shared/panels/boostPanels';

/** Scrolls to a card that lies below the fold. */
export function revealPanel(panel: (typeof boostPanels)[number]): void {
  document.querySelector(`[data-panel="${panel}"]`)?.scrollIntoView({ block: 'nearest' });
}
