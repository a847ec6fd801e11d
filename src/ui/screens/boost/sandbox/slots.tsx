import { lazy, type ReactElement, Suspense } from 'react';
import { useApp } from '../../../shared/state/store';
import { sandboxOf } from './shownSandbox';

const LazyCard = lazy(async () => ({ default: (await import('./SandboxFigure')).SandboxFigure }));
const LazyThumbnail = lazy(async () => ({ default: (await import('./Thumbnail')).Thumbnail }));

export function useSandbox(): boolean {
  return useApp(sandboxOf) !== undefined;
}

/**
 * The fitted curve, the decision surface or the arithmetic, with the controls that change the points. `added` is false
 * while the round's tree is being stepped through, and so does not count yet.
 */
export function SandboxCard({ added = true }: { added?: boolean }): ReactElement | null {
  const sandbox = useApp(sandboxOf);
  return <Suspense>{sandbox && <LazyCard key={sandbox.id} sandbox={sandbox} added={added} />}</Suspense>;
}

/** What one tree adds across the sandbox. It fills its parent; `otherwise` is for a sandbox without a picture. */
export function SandboxThumbnail({
  round,
  output,
  otherwise = null,
}: {
  round: number;
  output: number;
  otherwise?: ReactElement | null;
}): ReactElement | null {
  const view = useApp(sandboxOf)?.view;
  if (view !== 'curve' && view !== 'surface') return otherwise;
  return (
    <Suspense>
      <LazyThumbnail round={round} output={output} view={view} />
    </Suspense>
  );
}
