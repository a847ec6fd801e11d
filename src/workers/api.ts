import { Refusal } from '../engine/messages';
import { type EndpointName, endpoints } from './endpoints';
import { createPause } from './pause';
import type { CallContext, CallEvent, CallOutcome, CallRequest, Failure, WorkerApi } from './protocol';
import type { Session } from './session';

type Functions = Record<string, (argument: unknown, context: CallContext<unknown>) => unknown>;

function describeFailure(error: unknown, signal: AbortSignal): Failure {
  if (signal.aborted) return { kind: 'cancelled', message: 'Cancelled.', fixes: [] };
  if (error instanceof Refusal)
    return { kind: 'refusal', message: error.message, fixes: error.fixes, code: error.code };
  const message = error instanceof Error ? error.message : String(error);
  const outOfMemory = /out of memory|allocat|memory size|memory\.grow/i.test(message);
  if (outOfMemory) return { kind: 'crash', message: 'it ran out of memory', fixes: [] };
  return { kind: error instanceof WebAssembly.RuntimeError ? 'crash' : 'fault', message, fixes: [] };
}

function contextFor(session: Session, signal: AbortSignal, notify: (event: CallEvent) => void): CallContext<unknown> {
  let reportedShare = -1;
  return {
    session,
    signal,
    pause: createPause(signal),
    onUpdate: (update) => notify({ update }),
    onProgress(share) {
      if (Math.abs(share - reportedShare) < 0.01) return;
      reportedShare = share;
      notify({ share });
    },
  };
}

function lifeline(): Promise<string | undefined> {
  return new Promise((resolve) => {
    const name = `boostlab-worker-${Math.random()}`;
    const holdForever = (): Promise<never> => new Promise(() => resolve(name));
    // Locks are absent on plain HTTP, and refused where site data is blocked.
    if (navigator.locks) navigator.locks.request(name, holdForever).catch(() => resolve(undefined));
    else resolve(undefined);
  });
}

/**
 * Answers the page from one session. Calls start in the order in which they were sent, even where an endpoint has to
 * be loaded first, and then run side by side.
 */
export function createApi(session: Session): WorkerApi {
  const running = new Map<number, AbortController>();
  let notify: (id: number, event: CallEvent) => void = () => {};
  let lastStarted: Promise<unknown> = Promise.resolve();

  async function perform(request: CallRequest, functions: Functions, controller: AbortController): Promise<unknown> {
    const { id, name, argument, runId } = request;
    const cancel = (): void => controller.abort();
    const run = runId === undefined ? undefined : session.run;
    if (run?.id !== runId) cancel();
    controller.signal.throwIfAborted();
    run?.ended.addEventListener('abort', cancel);
    try {
      const context = contextFor(session, controller.signal, (event) => notify(id, event));
      return await functions[name](argument, context);
    } finally {
      run?.ended.removeEventListener('abort', cancel);
    }
  }

  async function call(request: CallRequest): Promise<CallOutcome> {
    const controller = new AbortController();
    running.set(request.id, controller);
    try {
      const loaded = Promise.allSettled([endpoints[request.endpoint as EndpointName](), lastStarted]);
      // The answer is wrapped, so that the next call waits for this one's start and not for its end.
      const started = loaded.then(([module]) => {
        if (module.status === 'rejected') throw module.reason;
        return { answer: perform(request, module.value as unknown as Functions, controller) };
      });
      lastStarted = started.then(
        () => {},
        () => {},
      );
      return { value: await (await started).answer };
    } catch (error) {
      return { failure: describeFailure(error, controller.signal) };
    } finally {
      running.delete(request.id);
    }
  }

  return {
    lifeline,
    call,
    cancel: (id) => running.get(id)?.abort(),
    listen(listener) {
      notify = listener;
    },
  };
}
