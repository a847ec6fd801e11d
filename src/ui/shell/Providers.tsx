import type { ReactElement, ReactNode } from 'react';
import { RetryKey } from '../shared/controls/Guard';
import { ReportMaker } from '../shared/run/report';
import { useApp } from '../shared/state/store';
import { makeReport } from './report/makeReport';

/** What the lower layers need from above: the report, and a fresh try at a failed chart with each new run. */
export function Providers({ children }: { children: ReactNode }): ReactElement {
  const runId = useApp((state) => state.run?.id);
  return (
    <ReportMaker value={makeReport}>
      <RetryKey value={runId}>{children}</RetryKey>
    </ReportMaker>
  );
}
