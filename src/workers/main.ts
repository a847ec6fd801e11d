import { expose } from 'comlink';
import { Refusal } from '../engine/messages';
import { type EndpointName, endpoints } from './endpoints';
import { createPause } from './pause';
import type { CallContext, CallEvent, CallOutcome, CallRequest, Failure, WorkerApi } from './protocol';
import { session } from './session';

type Endpoint = Record<string, (argument: unknown, context: CallContext<unknown>) => unknown>;

const running = new Map<number, AbortController>();
let notify: (id: number, event: CallEvent) => void = () => {};

function describeFailure(error: unknown, signal: AbortSignal): Failure {
  if (signal.aborted) return { kind: 'cancelled', message: 'Cancelled.', fixes: [] };
  if (error instanceof Refusal)
    return { kind: 'refusal', message: error.message, fixes: error.fixes, code: error.code };
  const message = error instanceof Error ? error.message : String(error);
  const outOfMemory = /out of memory|allocat|memory size|memory\.grow/i.test(message);
  if (outOfMemory) return { kind: 'crash', message: 'it ran out of memory', fixes: [] };
  return { kind: error instanceof WebAssembly.RuntimeError ? 'crash' : 'fault', message, fixes: [] };
}

function contextFor(id: number, signal: AbortSignal): CallContext<unknown> {
  let reportedShare = -1;
  return {
    signal,
    pause: createPause(signal),
    onUpdate: (update) => notify(id, { update }),
    onProgress(share) {
      if (Math.abs(share - reportedShare) < 0.01) return;
      reportedShare = share;
      notify(id, { share });
    },
  };
}

async function call({ id, endpoint, name, argument, runId }: CallRequest): Promise<CallOutcome> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const run = runId === undefined ? undefined : session.run;
  if (run?.id !== runId) cancel();
  run?.ended.addEventListener('abort', cancel);
  running.set(id, controller);
  try {
    const functions = (await endpoints[endpoint as EndpointName]()) as unknown as Endpoint;
    controller.signal.throwIfAborted();
    return { value: await functions[name](argument, contextFor(id, controller.signal)) };
  } catch (error) {
    return { failure: describeFailure(error, controller.signal) };
  } finally {
    running.delete(id);
    run?.ended.removeEventListener('abort', cancel);
  }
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

const api: WorkerApi = {
  lifeline,
  call,
  cancel: (id) => running.get(id)?.abort(),
  listen(listener) {
    notify = listener;
  },
};
expose(api);
