import { proxy, type Remote, wrap } from 'comlink';
import type { EndpointModule, EndpointName } from '../../../workers/endpoints';
import type { CallContext, CallEvent, CallOutcome, Failure, WorkerApi } from '../../../workers/protocol';

export interface CallOptions<Update = never> {
  signal?: AbortSignal;
  /** Ties the call to a run: it is cancelled once that run is replaced. */
  runId?: number;
  onProgress?: (share: number) => void;
  onUpdate?: (update: Update) => void;
}

type UpdateOf<Context> = Context extends CallContext<infer Update> ? Update : never;

/** An endpoint module as the page sees it: `name(argument, options)` gives a promise. */
export type Endpoint<Module> = {
  [Name in keyof Module]: Module[Name] extends (...parameters: infer Parameters) => infer Result
    ? (
        // biome-ignore lint/suspicious/noConfusingVoidType: void lets a call leave the argument out
        argument: [Parameters[0]] extends [undefined] ? void : Parameters[0],
        options?: CallOptions<UpdateOf<Parameters[1]>>,
      ) => Promise<Awaited<Result>>
    : never;
};

export class CallFailed extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallFailed) return error.failure;
  return { kind: 'fault', message: error instanceof Error ? error.message : String(error), fixes: [] };
}

const cancelled: Failure = { kind: 'cancelled', message: 'Cancelled.', fixes: [] };
const pending = new Map<number, { options: CallOptions<unknown>; settle: (outcome: CallOutcome) => void }>();
let connection: { worker: Worker; api: Remote<WorkerApi> } | undefined;
let lastCallId = 0;
let crashListener: (cause: string) => void = () => {};

export function onCrash(listener: (cause: string) => void): void {
  crashListener = listener;
}

function crash(worker: Worker, cause: string): void {
  if (connection?.worker !== worker) return;
  connection = undefined;
  worker.terminate();
  crashListener(cause);
  for (const { settle } of pending.values()) settle({ failure: cancelled });
}

function deliver(id: number, event: CallEvent): void {
  const options = pending.get(id)?.options;
  if (!options || options.signal?.aborted) return;
  if ('share' in event) options.onProgress?.(event.share);
  else options.onUpdate?.(event.update);
}

/** Starts the worker if none is alive. */
export function connect(): NonNullable<typeof connection> {
  if (connection) return connection;
  const worker = new Worker(new URL('../../../workers/main.ts', import.meta.url), { type: 'module', name: 'boostlab' });
  const api = wrap<WorkerApi>(worker);
  worker.addEventListener('error', (event) => crash(worker, event.message || 'it could not start'));
  api.listen(proxy(deliver));
  api
    .lifeline()
    .then((lock) => (lock ? navigator.locks.request(lock, () => crash(worker, 'the browser ended it')) : undefined));
  connection = { worker, api };
  return connection;
}

async function call(
  endpoint: string,
  name: string,
  argument: unknown,
  options: CallOptions<unknown> = {},
): Promise<unknown> {
  if (options.signal?.aborted) throw new CallFailed(cancelled);
  const { worker, api } = connect();
  const id = ++lastCallId;
  const cancel = (): void => void api.cancel(id);
  options.signal?.addEventListener('abort', cancel);
  const outcome = await new Promise<CallOutcome>((settle) => {
    pending.set(id, { options, settle });
    api
      .call({ id, endpoint, name, argument, runId: options.runId })
      .then(settle, (error) => settle({ failure: failureOf(error) }));
  });
  pending.delete(id);
  options.signal?.removeEventListener('abort', cancel);
  if ('value' in outcome) return outcome.value;
  if (outcome.failure.kind !== 'crash') throw new CallFailed(outcome.failure);
  crash(worker, outcome.failure.message);
  throw new CallFailed(cancelled);
}

const callers = new Map<string, unknown>();

/** The functions of `src/workers/endpoints/<name>.ts`. Each keeps its identity, so it can be a hook's dependency. */
export function endpoint<Name extends EndpointName>(name: Name): Endpoint<EndpointModule<Name>> {
  return new Proxy(
    {},
    {
      get(_, key: string) {
        const path = `${name}.${key}`;
        if (!callers.has(path))
          callers.set(path, (argument: unknown, options?: CallOptions<unknown>) => call(name, key, argument, options));
        return callers.get(path);
      },
    },
  ) as Endpoint<EndpointModule<Name>>;
}
