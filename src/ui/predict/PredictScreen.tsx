import type { ReactElement } from 'react';
import { NoModel } from '../app/NoModel';
import { Working } from '../controls/Working';
import { Decision } from '../evaluate/Decision';
import { ExportPanel } from '../exchange/ExportPanel';
import { useApp } from '../state/store';
import { Predictions } from './Predictions';
import { ModelPanel, OutputPanel, RowsPanel } from './panels';
import { usePreview } from './store';
import '../evaluate/analysis.css';
import './predict.css';

export function PredictScreen(): ReactElement {
  const run = useApp((state) => state.run);
  const { sources, preview } = usePreview();
  const { data, loading, progress, error } = preview;
  return (
    <div className="page analysis predict">
      <div className="analysis-side">
        {run && <RowsPanel sources={sources} />}
        {run && <OutputPanel preview={data} />}
        <ModelPanel />
      </div>
      <div className="analysis-main">
        {!run && <NoModel />}
        {error && (
          <p className="notice error" role="alert">
            {error}
          </p>
        )}
        {run?.status === 'training' && (
          <p className="empty">Predictions appear when training ends. Stop keeps the rounds so far.</p>
        )}
        {run && sources && !sources.chosen && (
          <section className="card analysis-intro" aria-label="What to predict">
            <h2>Open a file to predict {run.problem.target}</h2>
            <p>
              It needs these columns, in any order: {run.problem.features.slice(0, 40).join(', ')}
              {run.problem.features.length > 40 && ' and more'}.
            </p>
          </section>
        )}
        {loading && (!data || progress !== undefined) && <Working label="Predicting" share={progress} />}
        <Decision />
        {data && <Predictions preview={data} busy={loading} />}
        <ExportPanel />
      </div>
    </div>
  );
}
