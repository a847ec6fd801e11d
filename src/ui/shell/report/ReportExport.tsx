import { type ReactElement, useEffect, useRef, useState } from 'react';
import { download } from '../../shared/controls/download';
import { Working } from '../../shared/controls/Working';
import { failureOf } from '../../shared/state/bridge';
import { explainFailure } from '../../shared/state/failures';
import { useApp } from '../../shared/state/store';

/** The controls that make and save the HTML report. The rest of the report loads on the first press. */
export function ReportExport(): ReactElement {
  const run = useApp((state) => state.run);
  const [withRows, setWithRows] = useState(false);
  const [share, setShare] = useState<number>();
  const [error, setError] = useState<string>();
  const making = useRef<AbortController>(undefined);
  useEffect(() => () => making.current?.abort(), []);

  const save = async (): Promise<void> => {
    if (!run || share !== undefined) return;
    making.current = new AbortController();
    const { signal } = making.current;
    setError(undefined);
    setShare(0);
    try {
      const [{ gatherContent }, { reportHtml }] = await Promise.all([import('./content'), import('./html')]);
      const content = await gatherContent(run, { withRows, signal, onProgress: setShare });
      if (signal.aborted) return;
      download(new Blob([reportHtml(content)], { type: 'text/html' }), 'boostlab-report.html');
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
      {share !== undefined && (
        <Working label="Making the report" share={share} onCancel={() => making.current?.abort()} />
      )}
      {error && (
        <p className="notice error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
