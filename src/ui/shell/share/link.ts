import type { Problem } from '../../../engine/data/features/types';
import type { Point, SandboxId, Scatter } from '../../../engine/sandbox/shapes';
import { settingNames } from '../../../engine/settings/resolve';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import type { LessonsState } from '../../screens/lessons/course/store';
import type { SandboxState } from '../../shared/sandbox/store';
import { samples } from '../../shared/state/samples';
import type { StageView } from '../../shared/state/stageView';
import { type AppState, columnNames, type Selection, type Tab } from '../../shared/state/store';

/** Raise it when a key changes its meaning, and keep reading the older links. */
export const linkVersion = 1;

/** The roles of a built-in table's columns. Every column not named here is a feature. */
export interface Roles extends Partial<Omit<Problem, 'features' | 'categorical'>> {
  ignored: string[];
  categorical: string[];
}

/** A run to train and pin, on the link's own rows. */
export interface LinkedPin {
  recipe: RecipeName;
  settings: SettingOverrides;
}

/** All that a link can say. */
export interface Link {
  sample?: { id: string; roles: Roles };
  /** The user's own file, which goes in only when they ask for that. */
  table?: { name: string; packed: string; roles: Roles };
  pins?: LinkedPin[];
  sandbox?: { id: SandboxId; scatter: Scatter; points?: Point[] };
  /** With it, `settings` are laid over the recipe's defaults; without, over the small trees that samples open with. */
  recipe?: RecipeName;
  settings: SettingOverrides;
  tab?: Tab;
  selection: Partial<Selection>;
  lesson?: LessonsState['active'];
  hidden: readonly string[];
  /** Without it, Boost shows all its charts. */
  stage?: Pick<StageView, 'beat' | 'picture'>;
}

export function rolesOf({ table, problem }: AppState): Roles {
  if (!table || !problem) return { ignored: [], categorical: [] };
  const { features, ...roles } = problem;
  const used = new Set([...features, roles.target]);
  return { ...roles, ignored: columnNames({ table, problem }).filter((name) => !used.has(name)) };
}

/** Of the user's own file, only the recipe, the settings and the lesson go in. */
export function linkOf(app: AppState, sandbox: SandboxState, lesson: Link['lesson'], hidden: Link['hidden']): Link {
  const { source, recipe, overrides, tab, selection } = app;
  const link: Link = { recipe, settings: overrides, selection: {}, lesson, hidden };
  if (source?.origin.kind === 'sample' && samples.some(({ id }) => 'id' in source.origin && id === source.origin.id))
    return { ...link, tab, selection, sample: { id: source.origin.id, roles: rolesOf(app) } };
  const { id, scatter, points, edited } = sandbox;
  if (source?.origin.kind === 'sandbox' && source.origin.id === id)
    return { ...link, tab, selection, sandbox: { id, scatter, points: edited ? points : undefined } };
  return link;
}

type Entry = [key: string, value: unknown];

function joined(entries: Entry[]): string {
  const given = entries.filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
}

function settingEntries(recipe: RecipeName, settings: SettingOverrides): Entry[] {
  return settingNames(recipe).map((name) => [name, settings[name]]);
}

/** The part after `#`, which a browser never sends to a server. Rows and cards count from 1, as on screen. */
export function writeLink(link: Link): string {
  const { sample, table, sandbox, recipe, settings, tab, selection, lesson, hidden, stage, pins = [] } = link;
  const roles = (sample ?? table)?.roles;
  const { round, output, step, node, row, feature } = selection;
  const entries: Entry[] = [
    ['v', linkVersion],
    ['lesson', lesson?.id],
    ['card', lesson && lesson.card + 1],
    ['sample', sample?.id],
    ...(roles?.formulas ?? []).flatMap(({ name, formula }): Entry[] => [
      ['column', name],
      ['formula', formula],
    ]),
    ['where', roles?.filter],
    ['target', roles?.target],
    ['task', roles?.task],
    ['weight', roles?.weight],
    ['time', roles?.timeColumn],
    ['group', roles?.group],
    ['exposure', roles?.exposure],
    ['scale', roles?.logTarget ? 'log' : undefined],
    ...(roles?.monotone ?? []).map(({ column, direction }): [string, string] => [direction, column]),
    ...(roles?.ignored ?? []).map((name): [string, string] => ['ignore', name]),
    ...(roles?.categorical ?? []).map((name): [string, string] => ['categorical', name]),
    ['sandbox', sandbox?.id],
    ['noise', sandbox?.scatter.noise],
    ['size', sandbox?.scatter.size],
    ['draw', sandbox?.scatter.seed],
    ['tab', tab],
    ['beat', stage?.beat],
    ['picture', stage?.picture === 'main' ? undefined : stage?.picture],
    ['round', round],
    ['class', output || undefined],
    ['step', step],
    ['node', node],
    ['row', row === undefined ? undefined : row + 1],
    ['axis', feature === null ? '' : feature],
    ['recipe', recipe],
    ...settingEntries(recipe ?? 'standard', settings),
    ...pins.map((pin): Entry => ['pin', joined([['recipe', pin.recipe], ...settingEntries(pin.recipe, pin.settings)])]),
    ['hide', hidden.join('_') || undefined],
    ['points', sandbox?.points?.map((point) => point.join('-')).join('_')],
    ['name', table?.name],
    ['table', table?.packed],
  ];
  return joined(entries);
}
