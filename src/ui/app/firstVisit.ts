import { openSample } from '../state/opening';

/** Whether the address asks for something in particular. */
export function hasLink(): boolean {
  return location.hash.length > 1;
}

/** What the page opens when no stored work comes back: a trained sample, paused at an early round. */
export async function firstVisit(): Promise<void> {
  await openSample('claims', { selection: { round: 4 } });
}
