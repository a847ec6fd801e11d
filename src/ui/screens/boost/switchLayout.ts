import { useBoostView } from '../../shared/state/boostView';
import { type BoostLayout, chooseLayout, useStageView } from '../../shared/state/stageView';
import { select } from '../../shared/state/store';

export function switchLayout(layout: BoostLayout): void {
  useBoostView.setState({ playing: false });
  useStageView.setState({ simple: false });
  select({ node: undefined, step: undefined });
  chooseLayout(layout);
}
