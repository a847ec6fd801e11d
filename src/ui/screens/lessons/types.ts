import type { SandboxId, Scatter } from '../../../engine/sandbox/shapes';
import type { TuningPlan } from '../../../engine/settings/tuning';
import type { RecipeName, SettingName, SettingOverrides } from '../../../engine/settings/types';
import type { Rival } from '../../../engine/teaching/rival';
import type { BoostPanel } from '../../shared/panels/panels';
import type { Selection, Tab } from '../../shared/state/store';

/** Every column but the target is a feature, unless it is ignored. */
export interface ColumnRoles {
  ignore?: string[];
  /** Number columns whose values are codes. */
  categorical?: string[];
}

/** The file of the tutorial that a case study follows. Once the user opens it, it replaces the sample. */
export interface Tutorial extends ColumnRoles {
  name: string;
  whereToGet: string;
  /** The target's name in each known edition of the file. */
  targets: string[];
  /** A column that tells this file from others with such a target. */
  telltale: string;
  /** Laid over the lesson's settings, and under a card's own. */
  settings?: SettingOverrides;
}

export type Rows =
  ({ sample: string; tutorial?: Tutorial } & ColumnRoles) | { sandbox: SandboxId; scatter?: Partial<Scatter> };

/** What a card puts on screen. A card's own values are laid over its lesson's, never over an earlier card's. */
export interface CardSetup {
  rows: Rows;
  recipe?: RecipeName;
  settings?: SettingOverrides;
  /** Defaults to Boost. */
  tab?: Tab;
  /** Rows count from 0. `splitOn` finds the first node that asks about a feature. */
  select?: Partial<Selection> & { splitOn?: string };
  /** The panels of the Boost screen that stay in view. */
  show?: BoostPanel[];
}

/** Compares a fact with a number or with another fact; `is` compares it with the very value given. */
export type Check =
  | [fact: string, relation: '<' | '<=' | '>' | '>=' | 'near', other: number | string]
  | [fact: string, relation: 'is', value: number | string | boolean];

export interface Challenge {
  /** All must be met at once. */
  goals: { text: string; checks: Check[] }[];
  /** Shows a field with this label; the number typed there is the fact `answer`. */
  ask?: string;
  hint: string;
  /** One way to meet the goals. It is offered after the hint, and the tests play it. `answer` names a fact. */
  solution: { settings?: SettingOverrides; round?: number; answer?: string; press?: string[] };
  /** What the student has just seen. */
  moral: string;
}

export interface Card extends Partial<CardSetup> {
  title: string;
  /** Paragraphs, in the markup that `parseMarkup` reads. */
  text: string[];
  /** Outlines the element with this `data-panel`, and scrolls to it. */
  light?: string;
  /** Settings that can be changed on the card itself. */
  controls?: SettingName[];
  /** The facts follow these parts of the student's selection; the rest stay as the card set them. */
  follow?: ('round' | 'output' | 'node' | 'row')[];
  /** A second model, trained aside. Its facts start with `rival.`; with `ghost`, its loss curves are drawn too. */
  rival?: Rival & { ghost?: boolean };
  /** Leaves the model as the student has made it, if it is on the card's rows. */
  keepModel?: boolean;
  /** Fills in the Tune screen. */
  search?: Pick<TuningPlan, 'axes' | 'folds' | 'metric'>;
  /** Has the Predict screen score the open file, and write the id and the prediction under this name. */
  predictAs?: string;
  exhibit?: 'sigmoid' | 'bagging' | 'printedTrees';
  /** What the text takes for granted. The tests check it, and the card says so when a change has made it untrue. */
  claims?: Check[];
  challenge?: Challenge;
}

export interface Lesson extends CardSetup {
  /** Links and stored progress use it, so it never changes. */
  id: string;
  kind: 'lesson' | 'case study';
  title: string;
  summary: string;
  /** The last one holds the challenge that completes the lesson. */
  cards: Card[];
}
