import type { Problem } from '../data/features/types';
import { leakNotices } from '../data/roles/leaks';
import { suggestProblem, suggestRoles } from '../data/roles/roles';
import { findColumn } from '../data/table/columns';
import type { Table } from '../data/table/types';
import type { Notice } from '../messages';
import type { TrainingRequest } from '../training/types';
import { lossNotices } from './lossNotices';
import { callback, dataRules, flag, object, objectOf, oneOf, type Rules, text, texts } from './options';
import { openData } from './reading';
import { checkedSettings, recipeRule, usualRecipe } from './settings';
import type { Data, LearnOptions } from './types';

export const learnRules: Rules<LearnOptions> = {
  target: { ...text, expected: 'the name of the column to predict', required: true },
  task: oneOf(['regression', 'classification']),
  recipe: recipeRule,
  settings: object,
  features: texts,
  drop: texts,
  categorical: texts,
  weight: text,
  exposure: text,
  logTarget: flag,
  monotone: objectOf(oneOf(['up', 'down'])),
  timeColumn: text,
  group: text,
  onNotice: callback,
  ...dataRules,
};

/** Collects a call's notices, and passes each on at once. One that is repeated counts once. */
export class NoticeLog {
  readonly notices: Notice[] = [];

  constructor(private readonly onNotice: LearnOptions['onNotice']) {}

  add(notices: readonly Notice[]): void {
    for (const notice of notices) {
      if (this.notices.some(({ text }) => text === notice.text)) continue;
      this.notices.push(notice);
      this.onNotice?.({ ...notice });
    }
  }
}

function problemOf(table: Table, options: LearnOptions, log: NoticeLog): Problem {
  const nameOf = (column: string): string => findColumn(table, column).name;
  const suggested = suggestProblem(table, options.target);
  const { target } = suggested;
  const weight = options.weight === undefined ? undefined : nameOf(options.weight);
  const group = options.group === undefined ? undefined : nameOf(options.group);
  const categorical = options.categorical?.map(nameOf) ?? [];
  const dropped = new Set(options.drop?.map(nameOf));
  const exposure = options.exposure === undefined ? undefined : nameOf(options.exposure);
  const monotone = Object.entries(options.monotone ?? {}).map(([name, direction]) => ({
    column: nameOf(name),
    direction,
  }));
  const ruled = [...monotone.map(({ column }) => column), ...(exposure === undefined ? [] : [exposure])];
  const usable = new Set([...suggested.features, ...categorical, ...ruled]);
  const candidates = suggestRoles(table, target).filter(
    ({ name }) => name !== group && name !== target && name !== weight,
  );
  const chosen = options.features?.map(nameOf) ?? candidates.map(({ name }) => name).filter((name) => usable.has(name));
  const features = chosen.filter((name) => !dropped.has(name));
  if (exposure !== undefined && !features.includes(exposure)) features.push(exposure);
  for (const { name, reason } of options.features ? [] : candidates) {
    if (usable.has(name) || dropped.has(name)) continue;
    log.add([{ code: 'columnSetAside', level: 'info', column: name, text: `"${name}" is set aside: ${reason}` }]);
  }
  return {
    ...suggested,
    task: options.task ?? suggested.task,
    features,
    categorical: [...new Set([...suggested.categorical, ...categorical])].filter((name) => features.includes(name)),
    weight,
    ...(exposure !== undefined && { exposure }),
    ...(options.logTarget && { logTarget: true }),
    ...(monotone.length > 0 && { monotone }),
    timeColumn: options.timeColumn === undefined ? undefined : nameOf(options.timeColumn),
    group,
  };
}

/** Turns the options into the engine's request. Settings are checked before any reading. */
export async function openRequest(
  data: Data,
  options: LearnOptions,
): Promise<{ table: Table; request: TrainingRequest; log: NoticeLog }> {
  const { recipe = usualRecipe } = options;
  const settings = checkedSettings(recipe, options.settings ?? {});
  if (options.timeColumn !== undefined) settings.split ??= 'time';
  const { table } = await openData(data, options);
  const log = new NoticeLog(options.onNotice);
  log.add(table.notices);
  const problem = problemOf(table, options, log);
  log.add(leakNotices(table, problem));
  log.add(lossNotices(table, { problem, recipe, settings }));
  return { table, request: { problem, recipe, settings }, log };
}
