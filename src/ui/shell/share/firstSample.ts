import { openSample } from '../../shared/state/opening';

/** What a bare address opens, and a link that names no data. */
export const firstSample = 'claims';

/** A trained sample, paused at an early round. */
export async function openFirstSample(): Promise<void> {
  await openSample(firstSample, { selection: { round: 4 } });
}
