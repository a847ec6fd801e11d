import type { ReactElement } from 'react';
import { counted } from '../../../engine/wording';
import { formatPercent } from '../../shared/charts/format';
import { Working } from '../../shared/controls/Working';
import { isLocked } from '../../shared/state/settingValues';
import { showTab, useApp } from '../../shared/state/store';
import { cancelSearch, tuneWorker, useSearchResult, useTune } from '../../shared/state/tuning';
import { useQuery } from '../../shared/state/useQuery';
import { DropFeatures } from './DropFeatures';
import { Results } from './Results';
import { SearchForm } from './SearchForm';
import { describeTimeLeft } from './wording';
import '../../shared/styles/analysis.css';
import './tune.css';

function Progress(): ReactElement | null {
  const progress = useTune((state) => state.progress);
  if (!progress) return null;
  const { share, workers, secondsLeft } = progress;
  const left = secondsLeft === undefined ? '' : `, ${describeTimeLeft(secondsLeft)}`;
  const label = workers
    ? `${formatPercent(share)} done on ${counted(workers, 'worker')}${left}`
    : 'Preparing the folds';
  return (
    <div className="card tuning-progress">
      <Working label={label} share={share} onCancel={cancelSearch} />
    </div>
  );
}

export function TuneScreen(): ReactElement {
  const run = useApp((state) => state.run);
  const locked = useApp(isLocked);
  const hasProblem = useApp((state) => state.problem !== undefined);
  const running = useTune((state) => state.progress !== undefined);
  const last = useSearchResult();
  const result = locked ? undefined : last;
  const { data: recorded } = useQuery(tuneWorker.recorded, undefined, { enabled: !result });
  const tuning = result?.tuning ?? recorded;
  if (locked || !hasProblem) {
    return (
      <div className="page">
        <div className="empty">
          <p>
            {locked
              ? 'This model was opened without its data. To tune it, open the file that it was trained on.'
              : 'Tuning needs a table and a target.'}
          </p>
          <button type="button" onClick={() => showTab('Data')}>
            Go to the Data screen
          </button>
        </div>
        {tuning && <Results tuning={tuning} result={undefined} />}
      </div>
    );
  }
  return (
    <div className="page analysis tune">
      <SearchForm />
      <div className="analysis-main">
        <Progress />
        {tuning && <Results tuning={tuning} result={result} />}
        {!tuning && !running && (
          <section className="card analysis-intro" aria-label="About tuning">
            <h2>Find better settings by cross-validation</h2>
            <p>
              The training rows are dealt into folds. Each combination of settings is trained on all folds but one and
              scored on the one left out, in turn. The best mean score wins.
            </p>
            <p className="muted">List the values to try, then start the search. Results appear as they finish.</p>
          </section>
        )}
        {run && <DropFeatures run={run} />}
      </div>
    </div>
  );
}
