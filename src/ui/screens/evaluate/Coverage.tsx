import type { ReactElement } from 'react';
import type { PartEvaluation } from '../../../engine/evaluation/types';
import { formatNumber, formatPercent } from '../../shared/charts/format';
import { endpoint } from '../../shared/state/bridge';
import { useTestFile } from '../../shared/state/evaluation';
import { useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';

const worker = endpoint('evaluate');

/** How often the prediction ranges held on held-out rows. Nothing is drawn for a model without ranges. */
export function Coverage({ part: { name } }: { part: PartEvaluation }): ReactElement | null {
  const testFile = useTestFile();
  const version = useApp(({ run }) => run?.roundsInUse);
  const { data, loading } = useQuery(worker.coverage, { testFile, part: name }, { enabled: name !== 'train', version });
  if (!data || loading) return null;
  return (
    <p data-panel="range-coverage">
      Prediction ranges of {formatPercent(data.level)} held <strong>{formatPercent(data.covered)}</strong> of these rows
      {name === 'validation' && ' in cross-validation'}, with a median width of {formatNumber(data.medianWidth)}.
      Predict adds them to a file.
    </p>
  );
}
