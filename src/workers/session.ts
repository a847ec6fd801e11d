import type { Dataset } from '../engine/data/features/types';
import type { ByteSource, Table } from '../engine/data/table/types';
import { Refusal } from '../engine/messages';
import type { Model } from '../engine/model/types';

export interface OpenFile {
  id: number;
  source: ByteSource;
  table: Table;
}

export interface Run {
  id: number;
  /** Grows in place while training goes on. */
  model: Model;
  /** Undefined for a model that was opened without its data. */
  data: Dataset | undefined;
  /** Aborts when another run replaces this one. Free whatever was built for the run then. */
  ended: AbortSignal;
}

/** All that the worker holds. The page sees only summaries of it. */
export const session: { file: OpenFile | undefined; run: Run | undefined } = { file: undefined, run: undefined };

let runLifetime = new AbortController();

export function replaceRun(run: Omit<Run, 'ended'> | undefined): void {
  runLifetime.abort();
  runLifetime = new AbortController();
  session.run = run && { ...run, ended: runLifetime.signal };
}

export function requireFile(): OpenFile {
  if (!session.file) throw new Refusal('noTable', 'No data is open. Open a data file or pick a sample.');
  return session.file;
}

export function requireRun(): Run {
  if (!session.run)
    throw new Refusal('noModel', 'There is no model yet. Choose a target on the Data screen and train one.');
  return session.run;
}

export function requireData(): Run & { data: Dataset } {
  const run = requireRun();
  if (!run.data)
    throw new Refusal('noTable', "This needs the model's rows. Open the data file that it was trained on.");
  return run as Run & { data: Dataset };
}

/** Builds a value at most once for each run, and forgets it with the run. */
export function perRun<Held extends Run, Value>(build: (run: Held) => Value): (run: Held) => Value {
  const values = new WeakMap<Run, Value>();
  return (run) => {
    if (!values.has(run)) values.set(run, build(run));
    return values.get(run) as Value;
  };
}
