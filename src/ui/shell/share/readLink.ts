import { recipeNames } from '../../../engine/recipes';
import { describeAllowed, parseSetting, ruleOf, settingNames } from '../../../engine/settings/resolve';
import type { Allowed, RecipeName } from '../../../engine/settings/types';
import { useCatalog } from '../../screens/lessons/course/store';
import { hideablePanels } from '../../shared/panels/panels';
import { findSandbox, sandboxes, sizeRange, usualScatter } from '../../shared/sandbox/catalog';
import { faultIn } from '../../shared/sandbox/points';
import { maxPins } from '../../shared/state/pins';
import { samples } from '../../shared/state/samples';
import { beatNames, stagePictures } from '../../shared/state/stageView';
import { type Selection, tabs } from '../../shared/state/store';
import { type Link, type LinkedPin, linkVersion, type Roles } from './link';

/** Hands out a link's values, checked, and keeps a list of what could not be used. */
class Fields {
  readonly faults: string[] = [];
  private readonly unread: URLSearchParams;

  constructor(text: string) {
    this.unread = new URLSearchParams(text);
  }

  all(key: string): string[] {
    const values = this.unread.getAll(key);
    this.unread.delete(key);
    return values;
  }

  text(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  reject(key: string, value: string, why: string): undefined {
    const written = [...`${key}=${value}`];
    this.faults.push(`${written.slice(0, 40).join('')}${written.length > 40 ? '…' : ''} (${why})`);
  }

  choice<Value extends string>(key: string, choices: readonly Value[]): Value | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    return choices.find((choice) => choice === text) ?? this.reject(key, text, `not one of ${choices.join(', ')}`);
  }

  number(key: string, min: number, max: number, kind: 'whole number' | 'number' = 'whole number'): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = text.trim() === '' ? Number.NaN : Number(text);
    const fits = value >= min && value <= max && (kind === 'number' || Number.isInteger(value));
    return fits ? value : this.reject(key, text, `not a ${kind} from ${min} to ${max}`);
  }

  rejectUnread(): void {
    for (const [key, value] of this.unread) this.reject(key, value, 'not understood');
  }
}

function withoutGaps<Whole extends object>(whole: Whole): Whole {
  return Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined)) as Whole;
}

function idsOf<Id>(items: readonly { id: Id }[]): Id[] {
  return items.map(({ id }) => id);
}

/** Each `column` is the name of the `formula` in the same place. */
function readFormulas(fields: Fields): Roles['formulas'] {
  const [names, formulas] = [fields.all('column'), fields.all('formula')];
  if (names.length !== formulas.length)
    return fields.reject('formula', formulas[0] ?? '', 'each needs one column name');
  return names.length > 0 ? names.map((name, at) => ({ name, formula: formulas[at] })) : undefined;
}

function readRoles(fields: Fields): Roles {
  const monotone = (['up', 'down'] as const).flatMap((direction) =>
    fields.all(direction).map((column) => ({ column, direction })),
  );
  return withoutGaps({
    formulas: readFormulas(fields),
    filter: fields.text('where') || undefined,
    target: fields.text('target'),
    task: fields.choice('task', ['regression', 'classification'] as const),
    weight: fields.text('weight'),
    timeColumn: fields.text('time'),
    group: fields.text('group'),
    exposure: fields.text('exposure'),
    logTarget: fields.choice('scale', ['log']) ? true : undefined,
    monotone: monotone.length > 0 ? monotone : undefined,
    ignored: fields.all('ignore'),
    categorical: fields.all('categorical'),
  });
}

function readSample(fields: Fields): Link['sample'] {
  const id = fields.choice('sample', idsOf(samples));
  return id === undefined ? undefined : { id, roles: readRoles(fields) };
}

function readTable(fields: Fields): Link['table'] {
  const packed = fields.text('table');
  if (packed === undefined) return undefined;
  return { packed, name: fields.text('name')?.slice(0, 200) || 'table.csv', roles: readRoles(fields) };
}

function readSandbox(fields: Fields): Link['sandbox'] {
  const sandbox = findSandbox(fields.choice('sandbox', idsOf(sandboxes)));
  if (!sandbox) return undefined;
  const scatter = {
    noise: fields.number('noise', 0, 1, 'number') ?? usualScatter.noise,
    size: fields.number('size', sizeRange.min, sizeRange.max) ?? usualScatter.size,
    seed: fields.number('draw', 0, 1e9) ?? usualScatter.seed,
  };
  const written = fields.text('points');
  if (written === undefined) return { id: sandbox.id, scatter };
  const points = written.split('_').map((point) => point.split('-').map((text) => (text ? Number(text) : Number.NaN)));
  const fault = faultIn(sandbox, points);
  return { id: sandbox.id, scatter, points: fault ? fields.reject('points', written, fault) : points };
}

function readSettings(fields: Fields, recipe: RecipeName): Link['settings'] {
  const entries = settingNames(recipe).map((name) => {
    const text = fields.text(name);
    try {
      return [name, text === undefined ? undefined : parseSetting(recipe, name, text)];
    } catch {
      return [
        name,
        fields.reject(name, text ?? '', `not ${describeAllowed(ruleOf(recipe, name)?.allowed as Allowed)}`),
      ];
    }
  });
  return withoutGaps(Object.fromEntries(entries));
}

function readPins(fields: Fields): Link['pins'] {
  const pins = fields.all('pin').flatMap((text, index): LinkedPin[] => {
    const own = new Fields(text);
    const recipe = own.choice('recipe', recipeNames) ?? 'standard';
    const settings = readSettings(own, recipe);
    own.rejectUnread();
    const fault = index < maxPins ? own.faults[0] : `more than ${maxPins} pins`;
    return fault ? (fields.reject('pin', text, fault) ?? []) : [{ recipe, settings }];
  });
  return pins.length > 0 ? pins : undefined;
}

function readSelection(fields: Fields): Partial<Selection> {
  const row = fields.number('row', 1, 1e9);
  const axis = fields.text('axis');
  return withoutGaps({
    round: fields.number('round', 0, 100_000),
    output: fields.number('class', 0, 1000),
    step: fields.number('step', 0, 1e6),
    node: fields.number('node', 0, 1e6),
    row: row === undefined ? undefined : row - 1,
    feature: axis === '' ? null : axis,
  });
}

/** The course must have been loaded. */
function readLesson(fields: Fields): Link['lesson'] {
  const { lessons } = useCatalog.getState();
  const id = fields.choice('lesson', idsOf(lessons));
  const lesson = lessons.find((candidate) => candidate.id === id);
  return lesson && { id: lesson.id, card: (fields.number('card', 1, lesson.cards.length) ?? 1) - 1 };
}

function readStage(fields: Fields): Link['stage'] {
  const beat = fields.choice('beat', beatNames);
  const picture = fields.choice('picture', stagePictures);
  return (beat ?? picture) && { beat: beat ?? 'errors', picture: picture ?? 'main' };
}

function readHidden(fields: Fields): string[] {
  const names = fields.text('hide')?.split('_') ?? [];
  return names.filter((name) => hideablePanels.has(name) || fields.reject('hide', name, 'no such panel'));
}

/** Keeps every part that is valid. `link` is undefined if the whole has to be refused. */
export function readLink(text: string): { link: Link | undefined; faults: string[] } {
  const fields = new Fields(text);
  const version = fields.text('v');
  if (version !== String(linkVersion)) {
    const newer = Number(version) > linkVersion;
    return { link: undefined, faults: [newer ? 'it was made by a newer Boostlab' : `it lacks v=${linkVersion}`] };
  }
  const recipe = fields.choice('recipe', ['standard', 'spark'] as const);
  const sample = readSample(fields);
  const table = sample ? undefined : readTable(fields);
  const link = withoutGaps({
    recipe,
    sample,
    table,
    pins: readPins(fields),
    sandbox: sample || table ? undefined : readSandbox(fields),
    settings: readSettings(fields, recipe ?? 'standard'),
    tab: fields.choice('tab', tabs),
    selection: readSelection(fields),
    lesson: readLesson(fields),
    hidden: readHidden(fields),
    stage: readStage(fields),
  });
  fields.rejectUnread();
  return { link, faults: fields.faults };
}
