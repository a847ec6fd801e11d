import type { DragEvent, ReactElement } from 'react';
import { Notices } from '../../shared/controls/Notices';
import { Working } from '../../shared/controls/Working';
import { Decision } from '../../shared/run/Decision';
import { NoModel } from '../../shared/run/NoModel';
import { isModelFile, loadModel } from '../../shared/state/modelFiles';
import { setRows, usePreview } from '../../shared/state/prediction';
import { storageNotices } from '../../shared/state/secondFile';
import { useApp } from '../../shared/state/store';
import { ExportPanel } from './export/ExportPanel';
import { Predictions } from './Predictions';
import { ModelPanel, OutputPanel, RowsPanel } from './panels';
import '../../shared/styles/analysis.css';
import './predict.css';

/** Elsewhere a dropped table replaces the open one. Here it holds rows for the open model. */
function takeDrop(event: DragEvent): void {
  const file = event.dataTransfer.files[0];
  if (!file || !useApp.getState().run) return;
  event.preventDefault();
  void isModelFile(file).then((isModel) => void (isModel ? loadModel(file) : setRows(file)));
}

export function PredictScreen(): ReactElement {
  const run = useApp((state) => state.run);
  const { sources, preview } = usePreview();
  const { data, loading, progress, error } = preview;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is a shortcut for the file buttons within
    <div className="page analysis predict" onDrop={takeDrop}>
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
              It needs these columns, in any order: {run.needs.slice(0, 40).join(', ')}
              {run.needs.length > 40 && ' and more'}.
            </p>
          </section>
        )}
        <Decision />
        {data && <Predictions preview={data} busy={loading} progress={progress} />}
        {loading && !data && <Working label="Predicting" share={progress} />}
        <Notices notices={storageNotices(sources?.file)} />
        <ExportPanel />
      </div>
    </div>
  );
}
