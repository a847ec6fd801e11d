import type { ReactElement } from 'react';
import { recipes } from '../../../engine/recipes';
import { headlineMetrics, isBetter, type MetricName, metricsTable } from '../../../engine/settings/metrics';
import { counted, listed } from '../../../engine/wording';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatPercent } from '../../shared/charts/format';
import { Select } from '../../shared/controls/Choice';
import { Notices } from '../../shared/controls/Notices';
import { Scroller } from '../../shared/controls/Scroller';
import { useApp } from '../../shared/state/store';
import { tuneWorker } from '../../shared/state/tuning';
import { useQuery } from '../../shared/state/useQuery';
import { partLabels } from '../../shared/wording/evaluation';
import { dropAndRetrain, retrainOn, type Standing, useDropping } from './dropping';
import { formatScore } from './wording';

const cutoffs = [0.001, 0.005, 0.01, 0.02, 0.05].map((value) => ({
  value,
  label: `${formatPercent(value)} of the gain`,
}));
const LISTED_NAMES = 15;

function verdict(name: MetricName, before: number, after: number): string {
  if (formatScore(name, before) === formatScore(name, after)) return 'same';
  return isBetter(name, after, before) ? 'better' : 'worse';
}

function caveat(before: Standing, { name }: Standing, { recipe, settings }: RunSummary): string | undefined {
  if (before.name !== name)
    return 'The earlier model learned from another file, so the two sides score different rows.';
  if (name === 'train') return 'No rows are held out, so this compares training scores, which favour more features.';
  if (!recipes[recipe].matchesMllib || settings.split !== 'random') return undefined;
  return "Spark's random split depends on the columns, so the two sides hold out different rows. A stratified split, on Evaluate, keeps them the same.";
}

function Comparison({ before, after, run }: { before: Standing; after: Standing; run: RunSummary }): ReactElement {
  const dropped = before.problem.features.filter((name) => !after.problem.features.includes(name));
  const warning = caveat(before, after, run);
  const counts: [string, (side: Standing) => number][] = [
    ['Features', ({ problem }) => problem.features.length],
    ['Rounds in use', ({ rounds }) => rounds],
    [`${partLabels[after.name]} rows`, ({ rows }) => rows],
  ];
  return (
    <>
      <Scroller label="Before and after">
        <table className="table before-after">
          <thead>
            <tr>
              {['Measure', 'Before', 'After', 'Change'].map((title, index) => (
                <th key={title} scope="col" className={index > 0 ? 'number' : undefined}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {counts.map(([label, of]) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                <td className="number">{formatCount(of(before))}</td>
                <td className="number">{formatCount(of(after))}</td>
                <td />
              </tr>
            ))}
            {headlineMetrics[run.task].map((name) => {
              const [was, is] = [Number(before.metrics[name]), Number(after.metrics[name])];
              return (
                <tr key={name} data-metric={name}>
                  <th scope="row">{metricsTable[name].label}</th>
                  <td className="number" data-value={was}>
                    {formatScore(name, was)}
                  </td>
                  <td className="number" data-value={is}>
                    {formatScore(name, is)}
                  </td>
                  <td className="number">{verdict(name, was, is)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
      <Notices notices={warning ? [{ level: 'warning', text: warning }] : []} />
      <div className="row">
        <button type="button" onClick={() => retrainOn(before.problem)}>
          Put them back
        </button>
        <p>Dropped: {listed(dropped, LISTED_NAMES)}.</p>
      </div>
    </>
  );
}

export function DropFeatures({ run }: { run: RunSummary }): ReactElement {
  const { cutoff, comparison, busy } = useDropping();
  const training = useApp((state) => state.preparing) || run.status === 'training';
  const { data: shares, error } = useQuery(tuneWorker.columnShares, undefined, {
    enabled: !training,
    version: run.roundsInUse,
  });
  // The strongest column stays, whatever its share.
  const weak =
    shares
      ?.slice(1)
      .filter(({ share }) => share < cutoff)
      .map(({ column }) => column) ?? [];
  return (
    <Card
      panel="drop-features"
      title="Fewer features"
      picture={false}
      busy={busy}
      error={error}
      sentence="Columns that the trees barely use can often go at no cost, which leaves less to collect and to explain."
    >
      <div className="row">
        <Select
          label="Unimportant below"
          value={cutoff}
          options={cutoffs}
          onChange={(value) => useDropping.setState({ cutoff: value })}
        />
        <button type="button" disabled={busy || weak.length === 0} onClick={() => dropAndRetrain(weak)}>
          Drop unimportant features and retrain
        </button>
      </div>
      {shares && !busy && (
        <p>
          {weak.length > 0
            ? `This would drop ${formatCount(weak.length)} of ${counted(shares.length, 'feature')}: ${listed(weak, LISTED_NAMES)}.`
            : 'No feature in use is that weak.'}
        </p>
      )}
      {comparison?.after.runId === run.id && <Comparison {...comparison} run={run} />}
    </Card>
  );
}
