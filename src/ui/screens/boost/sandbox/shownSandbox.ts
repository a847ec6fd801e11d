import { findSandbox, type Sandbox } from '../../../shared/sandbox/catalog';
import type { AppState } from '../../../shared/state/store';

/** The open sandbox, unless its columns were given other roles, which its pictures could not show. */
export function sandboxOf({ source, run }: AppState): Sandbox | undefined {
  const sandbox = source?.origin.kind === 'sandbox' ? findSandbox(source.origin.id) : undefined;
  if (!sandbox || !run?.rows) return undefined;
  const { features, target, task, categorical } = run.problem;
  const asDesigned =
    [...features, target].join() === sandbox.columns.map(({ name }) => name).join() &&
    (task === 'classification') === (sandbox.view === 'surface') &&
    categorical.length === 0;
  return asDesigned ? sandbox : undefined;
}
