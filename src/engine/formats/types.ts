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

/** What an export is for: to predict elsewhere, to train elsewhere, or to be read. */
export type Purpose = 'predict' | 'train' | 'read';

export interface FormatOffer {
  purpose: Purpose;
  help: string;
  /** What comes between the target's name and the extension, in the file's name. */
  suffix?: string;
  /** Code that uses the file. FILE and DATA stand for the names of the file and of the data. */
  usage?: string;
  /** The option that the user is asked for. */
  option?: 'byName' | 'dialect';
  /** Whether it comes first among those of its purpose. Otherwise the table's order holds. */
  suits?(model: Model): boolean;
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
    /** How the page offers it. */
    offer?: FormatOffer;
    write(model: Model, options: ExportOptions): Promise<Exported>;
  };
}
