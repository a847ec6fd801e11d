import { availableParallelism } from 'node:os';
import type { Problem } from '../engine/data/features/types';
import { leakNotices } from '../engine/data/roles/leaks';
import { suggestProblem, suggestRoles } from '../engine/data/roles/roles';
import { findColumn } from '../engine/data/table/columns';
import { readTable } from '../engine/data/table/read';
import type { Table } from '../engine/data/table/types';
import { Refusal } from '../engine/messages';
import { findSetting, parseSetting } from '../engine/settings/resolve';
import type { SettingOverrides } from '../engine/settings/types';
import type { TrainingRequest } from '../engine/training/types';
import { fileSource } from './files';
import { note, printNotices } from './output';
import { readOptionsFrom } from './readOptions';
import type { TrainFlags } from './trainFlags';

function settingsFrom({ recipe, set = [], validation, timeColumn }: TrainFlags): SettingOverrides {
  const pairs = [
    ...(timeColumn ? ['split=time'] : []),
    ...(validation === undefined ? [] : [`validation=${validation}`]),
    ...set,
  ];
  return Object.fromEntries(
    pairs.map((pair) => {
      const equals = pair.indexOf('=');
      if (equals < 1)
        throw new Refusal('badOption', `--set takes NAME=VALUE, such as --set maxDepth=4, not "${pair}".`);
      const name = findSetting(recipe, pair.slice(0, equals).trim());
      return [name, parseSetting(recipe, name, pair.slice(equals + 1))];
    }),
  );
}

/** Splits "A,B" into column names. A name that itself holds commas is recognised by the table having it. */
function columnsFrom(table: Table, lists: string[] = []): string[] {
  const known = new Set(table.columns.map(({ name }) => name));
  return lists.flatMap((list) => {
    const pieces = list.split(',');
    const names: string[] = [];
    for (let from = 0; from < pieces.length; ) {
      let to = Math.min(pieces.length, from + 20);
      while (to > from + 1 && !known.has(pieces.slice(from, to).join(',').trim())) to--;
      const name = pieces.slice(from, to).join(',').trim();
      if (name !== '') names.push(findColumn(table, name).name);
      from = to;
    }
    return names;
  });
}

function problemFrom(table: Table, flags: TrainFlags): Problem {
  const nameOf = (column: string | undefined): string | undefined => column && findColumn(table, column).name;
  const target = findColumn(table, flags.target).name;
  const suggested = suggestProblem(table, target);
  const weight = nameOf(flags.weight);
  const categorical = columnsFrom(table, flags.categorical);
  const dropped = new Set(columnsFrom(table, flags.drop));
  const usable = new Set([...suggested.features, ...categorical]);
  const usual = table.columns
    .map(({ name }) => name)
    .filter((name) => usable.has(name) && name !== target && name !== weight);
  const features = (flags.features ? columnsFrom(table, flags.features) : usual).filter((name) => !dropped.has(name));
  if (!flags.features) {
    for (const { name, role, reason } of suggestRoles(table, target)) {
      if (role === 'ignore' && !usable.has(name) && !dropped.has(name) && name !== weight)
        note(`Note: "${name}" is set aside: ${reason}`);
    }
  }
  return {
    ...suggested,
    task: flags.task ?? suggested.task,
    features,
    categorical: [...new Set([...suggested.categorical, ...categorical])].filter((name) => features.includes(name)),
    weight,
    timeColumn: nameOf(flags.timeColumn),
  };
}

/** Reads the file, prints its notices, and turns the flags into a request. Settings are checked before any reading. */
export async function readTrainRequest(
  path: string,
  flags: TrainFlags,
): Promise<{ table: Table; request: TrainingRequest }> {
  const settings = settingsFrom(flags);
  const table = await readTable(await fileSource(path), readOptionsFrom(flags));
  printNotices(table.notices);
  const threads = flags.threads ?? Math.min(availableParallelism(), 8);
  const problem = problemFrom(table, flags);
  printNotices(leakNotices(table, problem));
  return { table, request: { problem, recipe: flags.recipe, settings, threads } };
}
