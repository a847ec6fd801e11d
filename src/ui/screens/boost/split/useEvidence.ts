import type { SplitView } from '../../../../engine/explanation/splitView';
import { useBoostView } from '../../../shared/state/boostView';
import { endpoint } from '../../../shared/state/bridge';
import { useApp, usePanelShown } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import type { Scene } from '../scene';
import { useSettled } from '../useSettled';

const splitsEndpoint = endpoint('splits');

/** Table sizes in cells. A search cannot be interrupted, so on a large table it must not hold up the next round. */
const quickCells = 100_000;
const unaskedCells = 1_500_000;
const settleMs = 200;

export interface Evidence {
  /** May be of the previous node while `loading`. */
  view: SplitView | undefined;
  loading: boolean;
  /** The search waits until the user picks a node. */
  onRequest: boolean;
  error: string | undefined;
}

/** What the split search saw at a node, worked out again by the training code. */
export function useEvidence({ run, round, output, tree, node: picked }: Scene, node: number): Evidence {
  const feature = useBoostView((view) => view.splitFeature);
  const current = useApp((state) => state.run?.id === run.id);
  const cells = (run.rows?.train ?? 0) * run.features.length;
  const costly = cells > unaskedCells || (run.status === 'training' && cells > quickCells);
  const onRequest = costly && picked === undefined;
  const settled = useSettled(`${run.id} ${round} ${output}`, cells > quickCells ? settleMs : 0);
  const possible = usePanelShown('split') && cells > 0 && tree !== undefined && !onRequest;
  const enabled = possible && current && settled;
  const { data, loading, error } = useQuery(
    splitsEndpoint.view,
    { address: { round, output, node }, feature },
    { enabled },
  );
  return { view: data, loading: loading || (possible && !enabled), onRequest, error };
}
