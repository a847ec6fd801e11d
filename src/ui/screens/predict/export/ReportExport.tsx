import { type ReactElement, use, useEffect, useState } from 'react';
import { Working } from '../../../shared/controls/Working';
import { download } from '../../../shared/download';
import { ReportMaker } from '../../../shared/run/report';
import { failureOf } from '../../../shared/state/bridge';
import { explainFailure } from '../../../shared/state/failures';
import { Newest } from '../../../shared/state/newest';
import { useApp } from '../../../shared/state/store';

/** The controls that make and save the HTML report. */
export function ReportExport(): ReactElement {
  const run = useApp((state) => state.run);
  const makeReport = use(ReportMaker);
  const [withRows, setWithRows] = useState(false);
  const [share, setShare] = useState<number>();
  const [error, setError] = useState<string>();
  const [making] = useState(() => new Newest());
  useEffect(() => () => making.cancel(), [making]);

  const save = async (): Promise<void> => {
    if (!run || !makeReport || share !== undefined) return;
    setError(undefined);
    setShare(0);
    try {
      const html = await making.run((signal) => makeReport(run, { withRows, signal, onProgress: setShare }));
      if (html !== undefined) download(new Blob([html], { type: 'text/html' }), 'boostlab-report.html');
    } catch (fault) {
      const failure = failureOf(fault);
      if (failure.kind !== 'cancelled') setError(explainFailure(failure));
    } finally {
      setShare(undefined);
    }
  };

  return (
    <div className="row">
      <button type="button" disabled={!run || run.status === 'training'} onClick={save}>
        Download HTML report
      </button>
      <label className="field">
        <input type="checkbox" checked={withRows} onChange={(event) => setWithRows(event.target.checked)} />
        Include rows of the data
      </label>
      {share !== undefined && <Working label="Making the report" share={share} onCancel={() => making.cancel()} />}
      {error && (
        <p className="notice error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
