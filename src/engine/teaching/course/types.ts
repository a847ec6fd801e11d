import type { SandboxId, Scatter } from '../../sandbox/shapes';
import type { TuningPlan } from '../../settings/tuning';
import type { RecipeName, SettingName, SettingOverrides } from '../../settings/types';
import type { PictureSpec } from '../pictures/spec';
import type { Rival } from '../rival';
import type { beats, operators, panels, stagePictures, tabs } from './vocabulary';

export type Operator = keyof typeof operators;

/** A sum or a condition over the live facts, whose names may be dotted, as in `rival.error`. */
export type Expression =
  { value: number | string | boolean } | { fact: string } | { operator: Operator; operands: Expression[] };

export type Inline =
  | { kind: 'text' | 'code' | 'formula'; text: string }
  | { kind: 'strong' | 'em'; content: Inline[] }
  /** `written` is shown where no glossary has the name. */
  | { kind: 'term'; text: string; name: string; written: string }
  | { kind: 'fact'; written: string; expression: Expression; format: string | undefined };

export type Block =
  | { kind: 'paragraph' | 'heading'; content: Inline[] }
  | { kind: 'code' | 'formula'; text: string }
  | { kind: 'quote'; blocks: Block[] }
  | { kind: 'list'; ordered: boolean; items: Block[][] }
  /** The first row is the header. */
  | { kind: 'table'; rows: Inline[][][] };

/** A choice, a likely number, a kind of drawing, or a goal of a challenge. */
export interface Item {
  content: Inline[];
  right: boolean;
  /** The number of a `calculate` item; the condition of a `draw` or `challenge` item. */
  expression?: Expression;
  why: Block[];
}

export interface Question {
  /** `predict` and `draw` come before a reveal, and any answer leads on. The others must be got right. */
  kind: 'predict' | 'draw' | 'question' | 'calculate' | 'challenge';
  /** The teacher's own heading. */
  label: string | undefined;
  ask: Block[];
  items: Item[];
  hint: Block[];
  /** Shown once it is answered. */
  after: Block[];
}

/** Without `features`, every column but the target is one, unless it is ignored. */
export interface ColumnRoles {
  features?: string[];
  ignore?: string[];
  /** Number columns whose values are codes. */
  categorical?: string[];
  /** The column whose rows stay together when rows are held out. */
  group?: string;
}

/** The file of the tutorial that a case study follows. Once the user opens it, it replaces the sample. */
export interface Tutorial extends ColumnRoles {
  name: string;
  whereToGet: string;
  /** The target's name in each known edition of the file. */
  targets: string[];
  /** A column that tells this file from others with such a target. */
  telltale: string;
  /** Laid over the card's settings. */
  settings?: SettingOverrides;
}

export type Rows =
  | ({ sample: string; target?: string; tutorial?: Tutorial } & ColumnRoles)
  /** `id` changes with the file's bytes. */
  | ({ file: string; id: string; target: string } & ColumnRoles)
  | { sandbox: SandboxId; scatter: Partial<Scatter> };

/** What fills the room beside a card. */
export type View =
  | { picture: PictureSpec }
  | { stage: (typeof stagePictures)[number]; beat: (typeof beats)[number] }
  | { tab: (typeof tabs)[number]; show?: (typeof panels)[number][] };

/** What a card puts on screen, with its lesson's values filled in. */
export interface Setup {
  rows: Rows;
  recipe: RecipeName;
  settings: SettingOverrides;
  /** Rows count from 0. `splitOn` finds the first node that asks about a feature. */
  select: { round?: number; output?: number; node?: number; row?: number; feature?: string; splitOn?: string };
  view: View;
  /** Outlines the element with this `data-panel`, and scrolls to it. */
  light?: string;
  /** A second model, trained aside. Its facts start with `rival.`. */
  rival?: Rival;
}

/** One way to meet a challenge. It is offered after the hint, and the tests play it. */
export interface Solution {
  settings?: SettingOverrides;
  round?: number;
  marker?: number;
  press?: string[];
}

export interface Card {
  title: string;
  text: Block[];
  setup: Setup;
  /** What takes the place of `setup` once the question is answered. */
  reveal?: Setup;
  question?: Question;
  solution?: Solution;
  /** Settings that can be changed on the card itself. */
  controls: SettingName[];
  /** The facts follow these parts of the student's selection; the rest stay as the card set them. */
  follow: ('round' | 'output' | 'node' | 'row')[];
  /** Each student gets one of each list. The name of a setting, or `row`, changes the model or the row too. */
  vary: Record<string, number[]>;
  /** What the text takes for granted. The card says so when a change has made it untrue. */
  claims: Expression[];
  /** Leaves the model as the student has made it, if it is on the card's rows. */
  keepModel?: boolean;
  /** Fills in the Tune screen. */
  search?: Pick<TuningPlan, 'axes' | 'folds' | 'metric'>;
  /** Has the Predict screen score the open file, and write the id and the prediction under this name. */
  predictAs?: string;
}

export interface Lesson {
  /** Links and stored progress use it, so it never changes. */
  id: string;
  kind: 'lesson' | 'case study';
  title: string;
  summary: string;
  part: string;
  minutes: number | undefined;
  language: string | undefined;
  /** Definitions beside those of the glossary. */
  terms: Record<string, string>;
  /** Whether it quotes the whole table, or the Evaluate, Tune or Predict screen. */
  quotesScreens: boolean;
  cards: Card[];
}

export interface Mistake {
  file: string;
  /** From 1. */
  line: number;
  text: string;
}

export interface CourseFile {
  name: string;
  content: Blob;
}

export interface Course {
  /** In the order of their file names. A lesson with a mistake is left out. */
  lessons: Lesson[];
  /** The lessons' own files and the tables that they name. */
  files: CourseFile[];
  mistakes: Mistake[];
}

/** Takes a mistake, with its place as an offset into the lesson's text. */
export type Report = (offset: number, text: string) => void;
