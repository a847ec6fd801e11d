import { lazy, type ReactElement, Suspense } from 'react';
import { useTable } from '../../shared/state/formulas';
import { useApp } from '../../shared/state/store';
import { Columns } from './Columns';
import { Goal } from './Goal';
import { Paste } from './Paste';
import { Preview } from './Preview';
import { ReadingPanel } from './ReadingPanel';
import { RefusedFile } from './RefusedFile';
import './data.css';

const PipelinePicture = lazy(async () => ({
  default: (await import('./pipeline/PipelinePicture')).PipelinePicture,
}));

export function DataScreen(): ReactElement {
  const table = useTable();
  const problem = useApp((state) => state.problem);
  const fileName = table?.reading.fileName;
  const hasRun = useApp((state) => state.run !== undefined);
  if (!table || !problem) {
    return (
      <div className="empty">
        <p>Open a data file, drop one here, or pick a sample.</p>
        <Paste />
        <RefusedFile />
      </div>
    );
  }
  return (
    <div className="page data-screen">
      <Goal table={table} problem={problem} />
      <div className="data-main">
        <Columns key={fileName} table={table} problem={problem} />
        <ReadingPanel table={table} />
      </div>
      <Preview key={fileName} table={table} />
      <Suspense>{hasRun && <PipelinePicture />}</Suspense>
      <RefusedFile />
    </div>
  );
}
