import type { Notice } from '../messages';
import type { Model } from '../model/types';

/** A saved model as the user gives it: the bytes of one file, or a folder whose files are read on demand. */
export type ModelSource = Uint8Array | ModelFolder;

export interface ModelFolder {
  /** Paths inside the folder, with `/` between their parts. */
  paths: string[];
  read(path: string): Promise<Uint8Array>;
}

export const sqlDialects = ['sqlite', 'duckdb', 'postgres', 'spark'] as const;
export type SqlDialect = (typeof sqlDialects)[number];

export interface ExportOptions {
  /** For SQL: the engine, and the table that the query reads. */
  dialect?: SqlDialect;
  table?: string;
  /** For the debug string: column and level names, instead of the indices that Spark prints. */
  byName?: boolean;
}

export interface Exported {
  content: string | Uint8Array;
  /** Where the export behaves otherwise than the model. */
  notices: Notice[];
}

/** A format has a reader, a writer or both. Each loads its code when it is first used. */
export interface ModelFormat {
  title: string;
  reader?: {
    /** A quick look at the first bytes or the paths. `read` refuses what proves to be something else. */
    detect(source: ModelSource): boolean;
    read(source: ModelSource): Promise<Model>;
  };
  writer?: {
    extension: string;
    isBinary: boolean;
    /** The export never meets a file's cells, so how they were spelled is nothing to it. Others refuse unusual spellings. */
    takesValues?: boolean;
    write(model: Model, options: ExportOptions): Promise<Exported>;
  };
}
