import { checkSetting } from '../../settings/resolve';
import type { RecipeName, SettingName, SettingOverrides } from '../../settings/types';
import type { Rival } from '../rival';
import type { Fields, SetupFields } from './fields';
import type { Report, Rows, Setup, Tutorial, View } from './types';
import { sampleIds, sandboxIds } from './vocabulary';

/** A table that lies beside the lessons. */
export interface TableFile {
  name: string;
  id: string;
  columns: string[];
}

/** Finds a table by its file's name, or says why it cannot be used. */
export type FindTable = (name: string) => Promise<TableFile | string>;

/** The lesson's fields, then the card's, then those of its reveal. */
export type Layers = Fields<SetupFields>[];

type Key = keyof SetupFields;

/** The layers from the last one that sets any of `keys`, since what was set before it was meant for something else. */
function since(layers: Layers, keys: Key[]): Layers {
  const last = layers.findLastIndex(({ values }) => keys.some((key) => values[key] !== undefined));
  return layers.slice(Math.max(0, last));
}

function merged(layers: Layers): SetupFields {
  return Object.assign({}, ...layers.map(({ values }) => values));
}

function offsetIn(layers: Layers, key: Key): number {
  return since(layers, [key])[0].offsetOf(key);
}

export function checkedSettings(
  recipe: RecipeName,
  written: Record<string, unknown> | undefined,
  complain: (name: string, text: string) => void,
): SettingOverrides {
  for (const [name, value] of Object.entries(written ?? {})) {
    try {
      checkSetting(recipe, name as SettingName, value);
    } catch (error) {
      const isSparkName = error instanceof TypeError;
      complain(name, isSparkName ? `Use Boostlab's name for the setting ${name}.` : (error as Error).message);
    }
  }
  return written as SettingOverrides;
}

async function rowsOf(all: Layers, findTable: FindTable, report: Report): Promise<Rows | undefined> {
  const layers = since(all, ['data']);
  const { data, target, features, ignore, categorical, group, noise, points, draw, tutorial } = merged(layers);
  const complain = (key: Key, text: string): undefined => void report(offsetIn(layers, key), text);
  const builtIn = [...sandboxIds, ...sampleIds].join(', ');
  if (data === undefined) return complain('data', `Name the rows with "data:", as a CSV file or one of ${builtIn}.`);
  const sandbox = sandboxIds.find((id) => id === data);
  if (sandbox) {
    const scatter = Object.entries({ noise, size: points, seed: draw }).filter(([, value]) => value !== undefined);
    return { sandbox, scatter: Object.fromEntries(scatter) };
  }
  const roles = { features, ignore, categorical, group };
  if (sampleIds.some((id) => id === data)) return { sample: data, target, ...roles, tutorial: tutorial as Tutorial };
  if (!data.includes('.'))
    return complain('data', `There is no data "${data}". Name a CSV file, or one of ${builtIn}.`);
  const table = await findTable(data);
  if (typeof table === 'string') return complain('data', table);
  const columns = `Its columns are ${table.columns.slice(0, 30).join(', ')}.`;
  if (target === undefined)
    return complain('data', `Say which column of ${data} to predict, with "target:". ${columns}`);
  const { by, select } = merged(layers);
  for (const [key, named] of Object.entries({ target, ...roles, by, select: select?.feature })) {
    for (const name of [named ?? []].flat().filter((column) => !table.columns.includes(column)))
      complain(key as Key, `${data} has no column "${name}". ${columns}`);
  }
  return { file: table.name, id: table.id, target, ...roles };
}

function viewOf(all: Layers): View {
  const layers = since(all, ['picture', 'stage', 'tab', 'show']);
  const { picture, with: marks = [], by, span, among, stage = 'main', beat = 'errors', tab, show } = merged(layers);
  if (picture) return { picture: { name: picture, marks, by, span, among: among as SettingOverrides[] } };
  return tab || show ? { tab: tab ?? 'Boost', show } : { stage, beat };
}

/** Lays a card's fields over its lesson's. New data drops the roles and selection, and a new view its options. */
export async function setupOf(layers: Layers, findTable: FindTable, report: Report): Promise<Setup | undefined> {
  const { recipe = 'standard', rival, among = [] } = merged(layers);
  const settings: SettingOverrides = {};
  for (const [index, { values, offsetOf }] of layers.entries()) {
    const own = merged(layers.slice(0, index + 1)).recipe ?? 'standard';
    Object.assign(
      settings,
      checkedSettings(own, values.settings, (name, text) => report(offsetOf('settings', name), text)),
    );
  }
  checkedSettings(rival?.recipe ?? recipe, rival?.settings, (_, text) => report(offsetIn(layers, 'rival'), text));
  for (const each of among) checkedSettings(recipe, each, (_, text) => report(offsetIn(layers, 'among'), text));
  const rows = await rowsOf(layers, findTable, report);
  const select = Object.assign({}, ...since(layers, ['data']).map(({ values }) => values.select));
  if (select.row !== undefined) select.row--;
  const { light } = merged(since(layers, ['picture', 'stage', 'tab', 'show']));
  return rows && { rows, recipe, settings, select, view: viewOf(layers), light, rival: rival as Rival };
}
