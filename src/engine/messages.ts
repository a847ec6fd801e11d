import type { NoticeCode, RefusalCode } from './codes';
import type { SettingOverrides } from './recipes/settings';
import type { RecipeName } from './recipes/types';

/** Something that was repaired, assumed or left out, in one sentence that the user should see. */
export interface Notice {
  /** The kind of event. Unlike the text, it never changes. */
  code: NoticeCode;
  level: 'info' | 'warning';
  text: string;
  /** The column it concerns, if only one. */
  column?: string;
  /** Changes that would mend what it warns of. */
  fixes?: Fix[];
}

/** What the page needs to show a notice. The page's own remarks have no code. */
export type ShownNotice = Omit<Notice, 'code'>;

/** A change that would make a refused request work, or mend a warning. The page offers it as a button. */
export interface Fix {
  label: string;
  recipe?: RecipeName;
  settings?: SettingOverrides;
  /** Columns to stop using as features. */
  drop?: string[];
  /** The column to split by, as groups or in time order. */
  group?: string;
  timeColumn?: string;
  /** Values to read as missing. */
  missing?: string[];
}

/** Bad input. The message names the cause and the fix, and is shown to the user as it stands. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly code: RefusalCode;
  readonly fixes: Fix[];

  constructor(code: RefusalCode, message: string, details: { fixes?: Fix[] } = {}) {
    super(message);
    this.code = code;
    this.fixes = details.fixes ?? [];
  }
}

/** How long work reports its progress and hears that it is no longer wanted. */
export interface Progress {
  signal?: AbortSignal;
  /** `share` runs from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** Lets other work in. It throws to call off the work that awaits it. */
export type Pause = () => Promise<void>;
