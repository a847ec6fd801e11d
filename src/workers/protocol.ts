import type { RefusalCode } from '../engine/codes';
import type { Fix } from '../engine/messages';
import type { Session } from './session';

/** What an endpoint function gets besides its argument. It can be passed on as the engine's `Progress`. */
export interface CallContext<Update = never> {
  session: Session;
  signal: AbortSignal;
  onProgress(share: number): void;
  /** Sends a partial result to the caller. */
  onUpdate(update: Update): void;
  /** Lets other messages in, then throws if this call was cancelled. Cheap enough to await in any long loop. */
  pause(): Promise<void>;
}

export interface CallRequest {
  id: number;
  endpoint: string;
  name: string;
  argument: unknown;
  /** The run that the caller has in mind. The call is cancelled once another run replaces it. */
  runId: number | undefined;
}

export interface Failure {
  /** `refusal` is bad input, `fault` is our mistake, and after `crash` the worker must be replaced. */
  kind: 'refusal' | 'cancelled' | 'fault' | 'crash';
  message: string;
  fixes: Fix[];
  code?: RefusalCode;
}

export type CallOutcome = { value: unknown } | { failure: Failure };
export type CallEvent = { share: number } | { update: unknown };

export interface WorkerApi {
  /** Names a Web Lock that the worker holds for life, so that the page notices a silent death. */
  lifeline(): Promise<string | undefined>;
  listen(listener: (id: number, event: CallEvent) => void): void;
  call(request: CallRequest): Promise<CallOutcome>;
  cancel(id: number): void;
}
