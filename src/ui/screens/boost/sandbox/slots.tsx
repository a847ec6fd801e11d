import { lazy, type ReactElement, Suspense } from 'react';
import { findSandbox, type Sandbox } from '../../../shared/sandbox/catalog';
import { type AppState, useApp } from '../../../shared/state/store';

const LazyCard = lazy(async () => ({ default: (await import('./SandboxFigure')).SandboxFigure }));
const LazyThumbnail = lazy(async () => ({ default: (await import('./Thumbnail')).Thumbnail }));

/** The open sandbox, unless its columns were given other roles, which its pictures could not show. */
function sandboxOf({ source, run }: AppState): Sandbox | undefined {
  const sandbox = source?.origin.kind === 'sandbox' ? findSandbox(source.origin.id) : undefined;
  if (!sandbox || !run?.rows) return undefined;
  const { features, target, task, categorical } = run.problem;
  const asDesigned =
    [...features, target].join() === sandbox.columns.map(({ name }) => name).join() &&
    (task === 'classification') === (sandbox.view === 'surface') &&
    categorical.length === 0;
  return asDesigned ? sandbox : undefined;
}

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
