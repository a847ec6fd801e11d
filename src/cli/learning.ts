import { type LearnOptions, parseSettings, Refusal, readTable, type Settings, type Table } from '../node';
import { fileSource } from './files';
import { formulasFrom } from './formulaFlags';
import { printNotices } from './output';
import { readOptionsFrom } from './readOptions';
import type { TrainFlags } from './trainFlags';

/** Splits NAME=VALUE. `usage` opens the refusal of anything else. */
export function splitPair(pair: string, usage: string): [name: string, value: string] {
  const equals = pair.indexOf('=');
  if (equals < 1) throw new Refusal('badOption', `${usage}, not "${pair}".`);
  return [pair.slice(0, equals).trim(), pair.slice(equals + 1)];
}

async function settingsFrom({ recipe, set = [], validation }: TrainFlags): Promise<Settings> {
  const settings: Settings = {};
  for (const pair of validation === undefined ? set : [`validation=${validation}`, ...set]) {
    const [name, value] = splitPair(pair, '--set takes NAME=VALUE, such as --set maxDepth=4');
    Object.assign(settings, await parseSettings({ [name]: value }, { recipe }));
  }
  return settings;
}

function monotoneFrom({ monotone = [] }: TrainFlags): LearnOptions['monotone'] {
  const rules = new Map<string, 'up' | 'down'>();
  for (const pair of monotone) {
    const [, column, way] = /^(.+?)\s*=\s*(up|down)\s*$/is.exec(pair.trim()) ?? [];
    if (!column) throw new Refusal('badOption', `--monotone takes COLUMN=up or COLUMN=down, not "${pair}".`);
    if (rules.has(column)) throw new Refusal('badOption', `--monotone names "${column}" twice. Give it one rule.`);
    rules.set(column, way.toLowerCase() === 'up' ? 'up' : 'down');
  }
  return rules.size > 0 ? Object.fromEntries(rules) : undefined;
}

/** Splits "A,B" into column names. A name that itself holds commas is recognised by the table having it. */
function columnsFrom(table: Table, lists: string[] | undefined): string[] | undefined {
  const known = new Set(table.columns.map(({ name }) => name));
  return lists?.flatMap((list) => {
    const pieces = list.split(',');
    const names: string[] = [];
    for (let from = 0; from < pieces.length; ) {
      let to = Math.min(pieces.length, from + 20);
      while (to > from + 1 && !known.has(pieces.slice(from, to).join(',').trim())) to--;
      const name = pieces.slice(from, to).join(',').trim();
      if (name !== '') names.push(name);
      from = to;
    }
    return names;
  });
}

/** Reads the file, prints its notices, and turns the flags into options. Settings are checked before any reading. */
export async function readForLearning(
  path: string,
  flags: TrainFlags,
): Promise<{ table: Table; options: LearnOptions }> {
  const settings = await settingsFrom(flags);
  const rules = {
    exposure: flags.exposure,
    logTarget: flags.logTarget,
    monotone: monotoneFrom(flags),
    ...formulasFrom(flags),
  };
  const table = await readTable(await fileSource(path), { ...readOptionsFrom(flags), threads: flags.threads });
  printNotices(table.notices);
  const { target, task, recipe, weight, timeColumn, group } = flags;
  const [features, drop, categorical] = [flags.features, flags.drop, flags.categorical].map((lists) =>
    columnsFrom(table, lists),
  );
  return {
    table,
    options: { target, task, recipe, settings, ...rules, features, drop, categorical, weight, timeColumn, group },
  };
}
