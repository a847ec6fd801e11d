import { relativesOf, withRolesChecked } from '../data/features/formulaRoles';
import { hasFormulas } from '../data/features/prepare';
import type { Problem } from '../data/features/types';
import { derive } from '../data/formulas/derive';
import type { DerivedTable } from '../data/formulas/types';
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
  derive: objectOf(text),
  where: text,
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

function problemOf(table: DerivedTable, options: LearnOptions, log: NoticeLog): Problem {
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
  const tied = new Map(relativesOf(table, target).map(({ name, reason }) => [name, reason]));
  const usable = new Set([...suggested.features.filter((name) => !tied.has(name)), ...categorical, ...ruled]);
  const candidates = suggestRoles(table, target).filter(
    ({ name }) => name !== group && name !== target && name !== weight,
  );
  const chosen = options.features?.map(nameOf) ?? candidates.map(({ name }) => name).filter((name) => usable.has(name));
  const features = chosen.filter((name) => !dropped.has(name));
  if (exposure !== undefined && !features.includes(exposure)) features.push(exposure);
  for (const { name, reason } of options.features ? [] : candidates) {
    if (usable.has(name) || dropped.has(name)) continue;
    const text = `"${name}" is set aside: ${tied.get(name) ?? reason}`;
    log.add([{ code: 'columnSetAside', level: tied.has(name) ? 'warning' : 'info', column: name, text }]);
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
  const { table: file } = await openData(data, options);
  const log = new NoticeLog(options.onNotice);
  log.add(file.notices);
  const formulas = Object.entries(options.derive ?? {}).map(([name, formula]) => ({ name, formula }));
  const derivation = {
    ...(formulas.length > 0 && { formulas }),
    ...(options.where !== undefined && { filter: options.where }),
  };
  const derived: DerivedTable = hasFormulas(derivation) ? derive(file, derivation) : file;
  log.add(derived.derived?.notices ?? []);
  const problem = { ...problemOf(derived, options, log), ...derivation };
  const table = withRolesChecked(derived, problem);
  log.add(table.derived?.notices ?? []);
  log.add(leakNotices(table, problem));
  log.add(lossNotices(table, { problem, recipe, settings }));
  return { table, request: { problem, recipe, settings }, log };
}
