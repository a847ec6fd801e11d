import type { Failure } from '../../workers/protocol';
import { failureOf } from './bridge';
import { showAlert } from './store';

export function explainFailure({ kind, message }: Failure): string {
  return kind === 'refusal' ? message : `Boostlab hit a fault of its own (${message}). Try again, or reload the page.`;
}

/** Shows what went wrong with something the user asked for. A cancelled call shows nothing. */
export function reportFailure(topic: string, error: unknown): void {
  const failure = failureOf(error);
  if (failure.kind !== 'cancelled')
    showAlert(topic, { level: 'error', text: explainFailure(failure), cures: failure.cures });
}
