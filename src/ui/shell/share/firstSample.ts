import { simpleSettings } from '../../../engine/settings/simple';
import { openSample } from '../../shared/state/opening';
import { useStageView } from '../../shared/state/stageView';

/** What a bare address opens, and a link that names no data. */
export const firstSample = 'claims';

/** A trained sample. The stage starts on a simple model's first round; the charts need a few rounds to show anything. */
export async function openFirstSample(): Promise<void> {
  const onStage = useStageView.getState().layout === 'stage';
  await openSample(firstSample, onStage ? { overrides: simpleSettings } : { selection: { round: 4 } });
}
