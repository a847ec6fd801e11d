import { hasFormulas } from '../engine/data/features/prepare';
import type { Dataset, Problem } from '../engine/data/features/types';
import type { ByteSource, Table } from '../engine/data/table/types';
import { Refusal } from '../engine/messages';
import type { Model } from '../engine/model/types';
import { Cache } from './cache';

export interface OpenFile {
  id: number;
  source: ByteSource;
  table: Table;
  cache: Cache;
  /** Where `table` has a model's formula columns: the file without them. */
  asRead?: OpenFile;
}

export interface Run {
  id: number;
  /** Grows in place while training goes on. */
  model: Model;
  /** Undefined for a model that was opened without its data. */
  data: Dataset | undefined;
  /** The file that is open with the model. */
  file: OpenFile | undefined;
  cache: Cache;
  /** Training ends after the round under way. */
  stopWanted: boolean;
  /** Aborts when the run is replaced. Free then whatever the garbage collector cannot. */
  ended: AbortSignal;
}

export type RunWithData = Run & { data: Dataset; file: OpenFile };

type NewRun = Pick<Run, 'id' | 'model' | 'data' | 'file'>;

/**
 * All that a worker holds; the page sees only summaries. Tables and models are read aside (staged) and take the place
 * of the open ones only when the page adopts them, since it may have cancelled in the meantime.
 */
export class Session {
  file: OpenFile | undefined;
  run: Run | undefined;
  private stagedFile: OpenFile | undefined;
  private stagedRun: NewRun | undefined;
  private runLifetime = new AbortController();
  private readonly secondFiles = new Map<number, Cache>();

  requireFile(): OpenFile {
    if (!this.file) throw new Refusal('noTable', 'No data is open. Open a data file or pick a sample.');
    return this.file;
  }

  /** The open file made ready to train on: with the problem's formula columns, and the rows that its filter keeps. */
  async fileFor(problem: Problem): Promise<OpenFile> {
    const file = this.requireFile();
    if (!hasFormulas(problem)) return file;
    return { ...file, table: await (await import('./formulaTable')).trainingTable(file, problem), asRead: file };
  }

  requireRun(): Run {
    if (this.run) return this.run;
    throw new Refusal('noModel', 'There is no model yet. Choose a target on the Data screen and train one.');
  }

  requireData(): RunWithData {
    const run = this.requireRun();
    if (run.data) return run as RunWithData;
    throw new Refusal('noTable', "This needs the model's rows. Open the data file that it was trained on.");
  }

  /** The staged or open file with this id. */
  fileById(id: number | undefined): OpenFile | undefined {
    return [this.stagedFile, this.file].find((file) => file && file.id === id);
  }

  stageFile(file: Omit<OpenFile, 'cache'>): void {
    this.stagedFile = { ...file, cache: new Cache() };
  }

  stageRun(run: NewRun): void {
    this.stagedRun = run;
  }

  discardStaged(): void {
    this.stagedFile = undefined;
    this.stagedRun = undefined;
  }

  /** Opens a staged file, without a model. */
  adoptFile(id: number | undefined): void {
    const file = this.fileById(id);
    if (!file) throw new Error(`Table ${id} has not been read.`);
    this.endRun();
    this.file = file;
    this.discardStaged();
  }

  /** Opens a staged run, with its file or with none. */
  adoptRun(id: number): void {
    if (this.stagedRun?.id !== id) throw new Error(`Model ${id} has not been read.`);
    this.startRun(this.stagedRun);
    this.discardStaged();
  }

  startRun(run: NewRun): Run {
    this.endRun();
    this.file = run.file?.asRead ?? run.file;
    this.run = { ...run, cache: new Cache(), stopWanted: false, ended: this.runLifetime.signal };
    return this.run;
  }

  endRun(): void {
    this.run = undefined;
    this.runLifetime.abort();
    this.runLifetime = new AbortController();
  }

  /** Holds what is read and scored from a second file. Take it before any `await`, so that `release` is final. */
  secondFile(id: number): Cache {
    const cache = this.secondFiles.get(id) ?? new Cache();
    this.secondFiles.set(id, cache);
    return cache;
  }

  release(id: number): void {
    this.secondFiles.delete(id);
  }

  /** The ids of all that is held. */
  inventory(): { tables: number[]; runs: number[]; secondFiles: number[] } {
    const ids = (...held: ({ id: number } | undefined)[]): number[] => held.flatMap((one) => one?.id ?? []);
    return {
      tables: ids(this.file, this.stagedFile),
      runs: ids(this.run, this.stagedRun),
      secondFiles: [...this.secondFiles.keys()],
    };
  }
}
