import type { Notice } from '../../messages';

export type CheckName = 'split' | 'leak' | 'baseline' | 'overfitting' | 'rounds' | 'values';

/** One line of the checklist. */
export interface Check {
  name: CheckName;
  /** What holds if the check passes. */
  title: string;
  status: 'passed' | 'failed' | 'unchecked';
  /** Why it passed, or why it could not be checked. Empty where it failed. */
  evidence: string;
  /** A warning for each thing that is wrong, then remarks. Either may carry fixes. */
  notices: Notice[];
}

/** What one check found. With `unchecked`, `evidence` says what it lacked. */
export interface Finding {
  evidence: string;
  unchecked?: boolean;
  notices?: Notice[];
}
