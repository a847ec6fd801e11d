import { type ReactElement, type ReactNode, useState } from 'react';
import type { Purpose } from '../../../../engine/formats/types';
import { FileButton } from '../../../shared/controls/FileButton';
import { Working } from '../../../shared/controls/Working';
import { useApp, usePanelShown } from '../../../shared/state/store';
import { openSparkModel } from './actions';
import { ExportDialog } from './ExportDialog';
import { ReportExport } from './ReportExport';
import './exchange.css';

function Offer({ help, children }: { help: string; children: ReactNode }): ReactElement {
  return (
    <li>
      {children}
      <p className="setting-help">{help}</p>
    </li>
  );
}

/** Runs one piece of work at a time, and says whether it is under way. */
function useBusy(): [boolean, (work: Promise<void>) => void] {
  const [busy, setBusy] = useState(false);
  const watch = (work: Promise<void>): void => {
    setBusy(true);
    void work.finally(() => setBusy(false));
  };
  return [busy, watch];
}

/** One button for each purpose. Its dialog offers the formats that the formats table lists for it. */
const purposes: { purpose: Purpose; label: string; help: string }[] = [
  {
    purpose: 'predict',
    label: 'Export the model',
    help: 'As SQL, ONNX or an XGBoost model, to predict in a database or in another program.',
  },
  {
    purpose: 'train',
    label: 'Run on Spark',
    help: 'PySpark code that trains with these columns and settings, for data that outgrows the browser.',
  },
  {
    purpose: 'read',
    label: 'Show the debug string',
    help: "Every tree in use as If and Else lines, the way Spark's toDebugString prints them.",
  },
];

function TakeAway(): ReactElement {
  const unfinished = useApp((state) => state.preparing || state.run?.status === 'training');
  const [open, setOpen] = useState<(typeof purposes)[number]>();
  return (
    <section className="card exchange-panel" data-panel="export" aria-label="Take the model away">
      <h2>Take the model away</h2>
      <ul className="exchange-offers">
        <Offer help="One page that opens offline: scores, charts, tuning results, a summary of the data, and the settings.">
          <ReportExport />
        </Offer>
        {purposes.map((one) => (
          <Offer key={one.purpose} help={one.help}>
            <button type="button" disabled={unfinished} onClick={() => setOpen(one)}>
              {one.label}
            </button>
          </Offer>
        ))}
      </ul>
      {open && <ExportDialog title={open.label} purpose={open.purpose} onClose={() => setOpen(undefined)} />}
    </section>
  );
}

function OpenFromSpark(): ReactElement {
  const [busy, watch] = useBusy();
  const open = (files: File[]): void => watch(openSparkModel(files));
  return (
    <section className="card exchange-panel" data-panel="spark-import" aria-label="Open a saved Spark model">
      <h2>Open a saved Spark model</h2>
      <div className="row">
        <FileButton label="Open a Spark model zip" accept=".zip" onFiles={open} />
        <FileButton label="Open a Spark model folder" folder onFiles={open} />
        {busy && <Working label="Opening" />}
      </div>
      <p className="setting-help">
        A GBT, PipelineModel or CrossValidatorModel, as <code>model.save()</code> wrote it. It stays on this machine.
      </p>
    </section>
  );
}

/** The ways out for the open model, and the way in for Spark's, which needs none to be open. */
export function ExportPanel(): ReactElement {
  const hasModel = useApp((state) => state.run !== undefined);
  const showsExport = usePanelShown('export');
  const showsImport = usePanelShown('spark-import');
  return (
    <>
      {hasModel && showsExport && <TakeAway />}
      {showsImport && <OpenFromSpark />}
    </>
  );
}
