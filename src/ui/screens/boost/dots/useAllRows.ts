import type { ResidualHistogram } from '../../../../engine/explanation/residualHistogram';
import { useQuery } from '../../../shared/state/useQuery';
import { roundsEndpoint, type Scene } from '../scene';
import { useSettled } from '../useSettled';

const settleMs = 150;

/** The histogram of the residuals that `rounds` rounds leave. The dots' own stands in until all rows are counted. */
export function useAllRows(
  { run, round, output, dots }: Scene,
  rounds: number,
): { histogram: ResidualHistogram | undefined; exact: boolean } {
  const ofDots = dots?.[rounds === round ? 'after' : 'before'].histogram;
  const sampled = dots !== undefined && dots.rows.length < (run.rows?.train ?? 0);
  const settled = useSettled(`${run.id} ${rounds} ${output}`, sampled ? settleMs : 0);
  const { data, loading } = useQuery(roundsEndpoint.histogram, { rounds, output }, { enabled: sampled && settled });
  const counted = !loading && data?.runId === run.id ? data : undefined;
  return { histogram: counted ?? ofDots, exact: !sampled || counted !== undefined };
}
