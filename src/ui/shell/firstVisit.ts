import { openSample } from '../shared/state/opening';
import { openAddress } from './share/address';

export const firstSample = 'claims';

/** Whether the address asks for something in particular. */
export function hasLink(): boolean {
  return location.hash.length > 1;
}

/** A trained sample, paused at an early round. */
export async function openFirstSample(): Promise<void> {
  await openSample(firstSample, { selection: { round: 4 } });
}

/** What the page opens when no stored work comes back. */
export function firstVisit(): Promise<void> {
  return hasLink() ? openAddress() : openFirstSample();
}
