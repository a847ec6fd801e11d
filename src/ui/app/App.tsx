import type { ReactElement } from 'react';
import { useApp } from '../state/store';
import { Alerts } from './Alerts';
import { DropZone } from './DropZone';
import { Header } from './Header';
import { Screen } from './Screen';

/** The `data-` attributes tell scripts what the page is doing. */
export function App(): ReactElement {
  const status = useApp(({ opening, preparing, run }) =>
    opening ? 'opening' : preparing ? 'training' : (run?.status ?? 'idle'),
  );
  const runId = useApp((state) => state.run?.id);
  const rounds = useApp((state) => state.run?.roundCount);
  const threads = useApp((state) => state.run?.threads);
  return (
    <div className="app" data-status={status} data-run={runId} data-rounds={rounds} data-threads={threads}>
      <Header />
      <main>
        <Alerts />
        <Screen />
      </main>
      <DropZone />
    </div>
  );
}
