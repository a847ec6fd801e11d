import { type ReactElement, useState } from 'react';
import type { ExportOptions, Purpose, SqlDialect } from '../../../../engine/formats/types';
import type { Offer, Written } from '../../../../workers/endpoints/exchange';
import { Segmented, Select } from '../../../shared/controls/Choice';
import { Dialog } from '../../../shared/controls/Dialog';
import { Working } from '../../../shared/controls/Working';
import { download } from '../../../shared/download';
import { useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { exchange, fileNameFor } from './actions';

const dialects: { value: SqlDialect; label: string }[] = [
  { value: 'sqlite', label: 'SQLite' },
  { value: 'duckdb', label: 'DuckDB' },
  { value: 'postgres', label: 'PostgreSQL' },
  { value: 'spark', label: 'Spark SQL' },
];

/** The open file's name where a shell would take it as it stands. */
function useDataName(): string {
  const name = useApp((state) => (state.run?.rows ? state.source?.file.name : undefined));
  return name !== undefined && /^\w[\w.-]*\.(csv|tsv|txt|gz|parquet|arff)$/.test(name) ? name : 'data.csv';
}

function Result({ offer, written }: { offer: Offer; written: Written }): ReactElement {
  const { notices, isWhole } = written;
  // A file of one long line has nothing to read.
  const preview = written.preview.trimEnd().includes('\n') && written.preview;
  return (
    <>
      {notices.length > 0 && (
        <section className="notice warning exchange-differences" aria-label="How it differs">
          <strong>How it differs from this model</strong>
          <ul>
            {notices.map(({ text }) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </section>
      )}
      {preview && (
        <textarea className="exchange-listing" aria-label={offer.title} value={preview} readOnly wrap="off" />
      )}
      {preview && !isWhole && <p className="setting-help">This is only the start. The download has all of it.</p>}
    </>
  );
}

function Export({ offer }: { offer: Offer }): ReactElement {
  const [options, setOptions] = useState<Required<Pick<ExportOptions, 'byName' | 'dialect'>>>({
    byName: true,
    dialect: 'sqlite',
  });
  const roundsInUse = useApp((state) => state.run?.roundsInUse);
  const dataName = useDataName();
  const { data, loading, error } = useQuery(
    exchange.write,
    { format: offer.format, ...options },
    { version: roundsInUse },
  );
  return (
    <>
      <p>{offer.help}</p>
      {offer.usage && (
        <code className="exchange-command">
          {offer.usage.replace(/FILE|DATA/g, (word) => (word === 'FILE' ? fileNameFor(offer) : dataName))}
        </code>
      )}
      <div className="row">
        <button
          type="button"
          className="primary"
          disabled={!data || loading || Boolean(error)}
          onClick={() => data && download(data.file, fileNameFor(offer))}
        >
          Download
        </button>
        {offer.option === 'dialect' && (
          <Select
            label="Engine"
            value={options.dialect}
            options={dialects}
            onChange={(dialect) => setOptions({ ...options, dialect })}
          />
        )}
        {offer.option === 'byName' && (
          <Segmented
            label="Features by"
            hideLabel
            value={options.byName ? 'names' : 'indices'}
            options={[
              { value: 'names', label: 'Names' },
              { value: 'indices', label: "Spark's indices" },
            ]}
            onChange={(style) => setOptions({ ...options, byName: style === 'names' })}
          />
        )}
      </div>
      {error && (
        <p className="notice error" role="alert">
          {error}
        </p>
      )}
      {!error && (data ? <Result offer={offer} written={data} /> : <Working label="Writing" />)}
    </>
  );
}

/** The formats that serve one purpose, with the one that suits the model first. */
export function ExportDialog({
  title,
  purpose,
  onClose,
}: {
  title: string;
  purpose: Purpose;
  onClose: () => void;
}): ReactElement {
  const { data: offers = [] } = useQuery(exchange.offers, purpose);
  const [chosen, setChosen] = useState<Offer['format']>();
  const offer = offers.find(({ format }) => format === chosen) ?? offers.at(0);
  return (
    <Dialog title={title} onClose={onClose}>
      {offer && offers.length > 1 && (
        <div className="row">
          <Segmented
            label="Format"
            hideLabel
            value={offer.format}
            options={offers.map(({ format, title }) => ({ value: format, label: title }))}
            onChange={setChosen}
          />
        </div>
      )}
      {offer && <Export key={offer.format} offer={offer} />}
    </Dialog>
  );
}
