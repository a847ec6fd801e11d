import type { SettingOverrides } from './settings/types';

/** Something that was repaired, assumed or left out, in one sentence that the user should see. */
export interface Notice {
  level: 'info' | 'warning';
  text: string;
  /** The column it concerns, if only one. */
  column?: string;
}

/** A change that would make a refused request work. The page offers it as a button. */
export interface Fix {
  label: string;
  recipe?: 'standard' | 'spark';
  settings?: SettingOverrides;
  /** Columns to stop using as features. */
  drop?: string[];
}

/** Bad input. The message names the cause and the fix, and is shown to the user as it stands. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly fixes: Fix[];
  /** Set where a caller offers another route: `tooLarge` leads to sampling and Spark. */
  readonly code: 'tooLarge' | undefined;

  constructor(message: string, details: { fixes?: Fix[]; code?: 'tooLarge' } = {}) {
    super(message);
    this.fixes = details.fixes ?? [];
    this.code = details.code;
  }
}

/** How long work reports its progress and hears that it is no longer wanted. */
export interface Progress {
  signal?: AbortSignal;
  /** `share` runs from 0 to 1. */
  onProgress?: (share: number) => void;
}
