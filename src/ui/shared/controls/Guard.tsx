import type { ReactElement, ReactNode } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useApp } from '../state/store';

/** Keeps a fault in its children from taking down the page. A new run gets a fresh try. */
export function Guard({ what, children }: { what: string; children: ReactNode }): ReactElement {
  const runId = useApp((state) => state.run?.id);
  return (
    <ErrorBoundary
      resetKeys={[runId]}
      fallbackRender={({ error, resetErrorBoundary }) => (
        <div className="empty" role="alert">
          <p>
            {what} could not be drawn ({error instanceof Error ? error.message : String(error)}). Your work is safe.
          </p>
          <button type="button" onClick={resetErrorBoundary}>
            Draw it again
          </button>
        </div>
      )}
    >
      {children}
    </ErrorBoundary>
  );
}
