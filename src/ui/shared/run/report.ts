import { createContext } from 'react';
import type { RunSummary } from '../../../workers/summaries';

export interface ReportOptions {
  /** Adds what belongs to single rows: the first rows of the file, the worst rows, and individual curves. */
  withRows: boolean;
  signal: AbortSignal;
  onProgress: (share: number) => void;
}

/** Resolves to the report's HTML. */
export type MakeReport = (run: RunSummary, options: ReportOptions) => Promise<string>;

/** The report draws on several screens, so the shell makes it and a screen only offers it. */
export const ReportMaker = createContext<MakeReport | undefined>(undefined);
