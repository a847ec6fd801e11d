import { type ReactElement, useState } from 'react';
import type { ExportFormat } from '../../../../engine/formats/formats';
import type { Written } from '../../../../workers/endpoints/exchange';
import { Segmented } from '../../../shared/controls/Choice';
import { Dialog } from '../../../shared/controls/Dialog';
import { Working } from '../../../shared/controls/Working';
import { download } from '../../../shared/download';
import { useApp } from '../../../shared/state/store';
import { type Query, useQuery } from '../../../shared/state/useQuery';
import { exchange, fileNameFor } from './actions';

function useWritten(format: ExportFormat, byName?: boolean): Query<Written> {
  const roundsInUse = useApp((state) => state.run?.roundsInUse);
  return useQuery(exchange.write, { format, byName }, { version: roundsInUse });
}

function Listing({ label, written: { data, error } }: { label: string; written: Query<Written> }): ReactElement {
  if (error) {
    return (
      <p className="notice error" role="alert">
        {error}
      </p>
    );
  }
  if (!data) return <Working label="Writing" />;
  return (
    <>
      <textarea className="exchange-listing" aria-label={label} value={data.preview} readOnly wrap="off" />
      {!data.isWhole && <p className="setting-help">This is only the start. The download has all of it.</p>}
    </>
  );
}

function DownloadButton(props: { label: string; format: ExportFormat; written: Query<Written> }): ReactElement {
  const { data, loading } = props.written;
  return (
    <button
      type="button"
      className="primary"
      disabled={!data || loading}
      onClick={() => data && download(data.file, fileNameFor(props.format))}
    >
      {props.label}
    </button>
  );
}

/** The open file's name where a shell would take it as it stands. */
function useDataName(): string {
  const name = useApp((state) => (state.run?.rows ? state.source?.file.name : undefined));
  return name !== undefined && /^\w[\w.-]*\.(csv|tsv|txt|gz|parquet|arff)$/.test(name) ? name : 'data.csv';
}

export function SparkJobDialog({ onClose }: { onClose: () => void }): ReactElement {
  const written = useWritten('pyspark');
  const dataName = useDataName();
  const comesBack = useApp((state) => state.run?.task !== 'multiclass');
  const { data } = written;
  return (
    <Dialog title="Run on Spark" onClose={onClose}>
      {data && (
        <ol className="exchange-steps">
          <li>
            <DownloadButton label="Download the job" format="pyspark" written={written} /> It holds this model's reading
            options, columns and settings, and needs only PySpark and NumPy.
          </li>
          <li>
            Run it on the whole file. Add <code>--score new.csv</code> to predict another.
            <code className="exchange-command">
              spark-submit {fileNameFor('pyspark')} --data {dataName} --out result
            </code>
          </li>
          <li>
            The predictions are in <code>result/predictions</code>.
            {comesBack && (
              <>
                {' '}
                To see Spark's trees here, open <code>result/model</code> as a saved Spark model.
              </>
            )}
          </li>
        </ol>
      )}
      {data && data.notices.length > 0 && (
        <section className="notice warning exchange-differences" aria-label="How the job differs">
          <strong>How the job differs from this model</strong>
          <ul>
            {data.notices.map(({ text }) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </section>
      )}
      <Listing label="The PySpark job" written={written} />
    </Dialog>
  );
}

export function DebugStringDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [style, setStyle] = useState<'names' | 'indices'>('names');
  const written = useWritten('debug-string', style === 'names');
  return (
    <Dialog title="The trees as text" onClose={onClose}>
      <div className="row">
        <DownloadButton label="Download the text" format="debug-string" written={written} />
        <Segmented
          label="Features by"
          hideLabel
          value={style}
          options={[
            { value: 'names', label: 'Names' },
            { value: 'indices', label: "Spark's indices" },
          ]}
          onChange={setStyle}
        />
      </div>
      <Listing label="The debug string" written={written} />
    </Dialog>
  );
}
