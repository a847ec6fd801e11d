import { createContext, type ReactElement, type ReactNode, use } from 'react';
import { ErrorBoundary } from 'react-error-boundary';

/** When this value changes, every guard that caught a fault draws its children again. */
export const RetryKey = createContext<unknown>(undefined);

/** Keeps a fault in its children from taking down the page. */
export function Guard({ what, children }: { what: string; children: ReactNode }): ReactElement {
  const retryKey = use(RetryKey);
  return (
    <ErrorBoundary
      resetKeys={[retryKey]}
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
