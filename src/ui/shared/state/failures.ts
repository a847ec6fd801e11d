import type { Failure } from '../../../workers/protocol';
import { failureOf } from './bridge';
import { showAlert } from './store';

export function explainFailure({ kind, message }: Failure): string {
  return kind === 'refusal' ? message : `Boostlab hit a fault of its own (${message}). Try again, or reload the page.`;
}

/**
 * Shows what went wrong with something the user asked for. A cancelled call shows nothing. `retry` is offered where
 * the same request might work next time, as after a lack of memory.
 */
export function reportFailure(topic: string, error: unknown, retry?: () => void): void {
  const failure = failureOf(error);
  if (failure.kind === 'cancelled') return;
  const mayPass = failure.kind !== 'refusal' || failure.code === 'tooLarge';
  const action = retry && mayPass ? { label: 'Try again', run: retry } : undefined;
  showAlert(topic, { level: 'error', text: explainFailure(failure), fixes: failure.fixes, action });
}
