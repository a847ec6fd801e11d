import { type ReactElement, type ReactNode, useState } from 'react';
import { FileButton } from '../../../shared/controls/FileButton';
import { Working } from '../../../shared/controls/Working';
import { useApp, usePanelShown } from '../../../shared/state/store';
import { downloadOnnx, openSparkModel } from './actions';
import { ReportExport } from './ReportExport';
import { DebugStringDialog, SparkJobDialog } from './TextDialogs';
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

function TakeAway(): ReactElement {
  const unfinished = useApp((state) => state.preparing || state.run?.status === 'training');
  const [dialog, setDialog] = useState<'job' | 'trees'>();
  const [busy, watch] = useBusy();
  const close = (): void => setDialog(undefined);
  return (
    <section className="card exchange-panel" data-panel="export" aria-label="Take the model away">
      <h2>Take the model away</h2>
      <ul className="exchange-offers">
        <Offer help="One page that opens offline: scores, charts, tuning results, a summary of the data, and the settings.">
          <ReportExport />
        </Offer>
        <Offer help="Predicts in Python, Java, C# and more. It takes the columns by name, and prepares them itself.">
          <button type="button" disabled={unfinished} onClick={() => busy || watch(downloadOnnx())}>
            Download ONNX
          </button>
        </Offer>
        <Offer help="A PySpark job that trains with these columns and settings, for data that outgrows the browser.">
          <button type="button" disabled={unfinished} onClick={() => setDialog('job')}>
            Run on Spark
          </button>
        </Offer>
        <Offer help="Every tree in use as If and Else lines, the way Spark's toDebugString prints them.">
          <button type="button" disabled={unfinished} onClick={() => setDialog('trees')}>
            Show the debug string
          </button>
        </Offer>
      </ul>
      {busy && <Working label="Writing ONNX" />}
      {dialog === 'job' && <SparkJobDialog onClose={close} />}
      {dialog === 'trees' && <DebugStringDialog onClose={close} />}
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
