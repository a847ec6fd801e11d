import { useEffect, useState } from 'react';
import { type CallOptions, failureOf } from './bridge';
import { explainFailure } from './failures';
import { Newest } from './newest';
import { useApp } from './store';

export interface Query<Result> {
  data: Result | undefined;
  /** True while `data` is absent or answers an earlier question. */
  loading: boolean;
  /** From 0 to 1, if the endpoint reports it. */
  progress: number | undefined;
  error: string | undefined;
}

export interface QueryOptions {
  /** False asks nothing. */
  enabled?: boolean;
  /** `run` (the default) never gives an answer of another run; `table` needs no model. */
  scope?: 'run' | 'table';
  /** Keeps the last answer across a retrain, for views that carry all they draw and would otherwise flicker. */
  keepPrevious?: boolean;
  /** Asks again when this changes, for what the worker knows without being told (rounds in use, say). */
  version?: unknown;
}

interface Answer<Result> {
  owner: number;
  key: string;
  data?: Result;
  error?: string;
}

/**
 * Asks an endpoint whenever the argument (compared as JSON) or the run changes. One call is out at a time and the
 * newest question goes next, so scrubbing never builds a queue.
 */
export function useQuery<Argument, Result>(
  ask: (argument: Argument, options?: CallOptions) => Promise<Result>,
  argument: NoInfer<Argument>,
  { enabled = true, scope = 'run', keepPrevious = false, version }: QueryOptions = {},
): Query<Result> {
  const owner = useApp((state) => state[scope]?.id);
  const key = JSON.stringify([owner, argument, version]);
  const [answer, setAnswer] = useState<Answer<Result>>();
  const [progress, setProgress] = useState<{ key: string; share: number }>();
  const [calls] = useState(() => new Newest({ oneAtATime: true }));

  // biome-ignore lint/correctness/useExhaustiveDependencies: `key` stands for the argument
  useEffect(() => {
    if (!enabled || owner === undefined) return;
    // An answer that arrives late is still shown, marked as loading, so that a scrubbed view keeps moving.
    void calls.run(async (signal) => {
      try {
        const runId = scope === 'run' ? owner : undefined;
        const data = await ask(argument, { signal, runId, onProgress: (share) => setProgress({ key, share }) });
        setAnswer({ owner, key, data });
      } catch (error) {
        const failure = failureOf(error);
        if (failure.kind !== 'cancelled') setAnswer({ owner, key, error: explainFailure(failure) });
      }
    });
    return () => calls.cancel();
  }, [ask, key, owner, enabled, scope]);

  const active = enabled && owner !== undefined;
  const current = active && answer?.key === key;
  return {
    data: active && (keepPrevious || answer?.owner === owner) ? answer?.data : undefined,
    loading: active && !current,
    progress: !current && progress?.key === key ? progress.share : undefined,
    error: current ? answer.error : undefined,
  };
}
