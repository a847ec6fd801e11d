import type { Problem } from '../../../engine/data/features/types';
import { keepValid } from '../../../engine/settings/resolve';
import type { SettingOverrides } from '../../../engine/settings/types';
import { loadCourse } from '../../screens/lessons/course/catalog';
import { leaveLesson, showCard } from '../../screens/lessons/course/navigation';
import { hidePanels } from '../../shared/panels/hiding';
import { openSandbox, sandboxSettings } from '../../shared/sandbox/actions';
import { findSandbox, type Sandbox } from '../../shared/sandbox/catalog';
import { endpoint } from '../../shared/state/bridge';
import { type OpenOptions, openSample, openSource, teachingSettings } from '../../shared/state/opening';
import { isComparable, type Pin, pinRun, usePins } from '../../shared/state/pins';
import { samples } from '../../shared/state/samples';
import { useStageView } from '../../shared/state/stageView';
import { type AppState, clearAlerts, columnNames, select, showAlert, useApp } from '../../shared/state/store';
import { changeProblem, train } from '../../shared/state/training';
import { firstSample, openFirstSample } from './firstSample';
import type { Link, LinkedPin, Roles } from './link';
import { readLink } from './readLink';

const faultsShown = 4;

/** Adds the link's formula columns, with their suggested roles. Returns those whose name is taken. */
async function applyFormulas({ formulas: given, target, task }: Roles): Promise<string[]> {
  const { table, problem } = useApp.getState();
  if (!given || !problem) return [];
  const worker = endpoint('formulas');
  const formulas: typeof given = [];
  for (const one of given)
    if (!(await worker.checkName({ name: one.name, others: formulas.map(({ name }) => name) }))) formulas.push(one);
  const isOwn = formulas.some(({ name }) => name === target);
  const suggested = await worker.problemFor({ target: isOwn && target ? target : problem.target, formulas });
  if (useApp.getState().table === table)
    useApp.setState({ problem: { ...suggested, formulas, task: isOwn ? (task ?? suggested.task) : problem.task } });
  return given.flatMap((one) => (formulas.includes(one) ? [] : `column=${one.name.slice(0, 40)} (not a free name)`));
}

/** Gives the open table's columns their roles. Returns the names that it lacks. */
function applyRoles({ ignored, categorical, exposure, logTarget, monotone = [], ...roles }: Roles): string[] {
  const { table, problem } = useApp.getState();
  if (!table || !problem) return [];
  const names = columnNames({ table, problem });
  const known = (name: string | undefined): name is string => name !== undefined && names.includes(name);
  const [weight, timeColumn, group] = [roles.weight, roles.timeColumn, roles.group].map((name) =>
    known(name) ? name : undefined,
  );
  // A link that gives the task lists every role; a shorter one only amends the suggested ones.
  const candidates = roles.task ? names.filter((name) => name !== problem.target) : problem.features;
  const chosen: Problem = {
    ...{ ...problem, weight, timeColumn, group, exposure, logTarget, monotone, filter: roles.filter },
    features: candidates.filter((name) => !ignored.includes(name) && name !== weight),
    categorical: categorical.filter(known),
  };
  changeProblem(chosen);
  return [
    roles.target,
    roles.weight,
    roles.timeColumn,
    roles.group,
    exposure,
    ...monotone.map(({ column }) => column),
    ...ignored,
    ...categorical,
  ].flatMap((name) => (name === undefined || names.includes(name) ? [] : [`${name.slice(0, 40)} (no such column)`]));
}

/** Drops what the link selects but the model lacks. */
function checkSelection(): string[] {
  const { selection, table, run } = useApp.getState();
  const { row, feature } = selection;
  const faults: string[] = [];
  if (table && row !== undefined && row >= table.rowCount) {
    faults.push(`row=${row + 1} (the table has ${table.rowCount} rows)`);
    select({ row: undefined });
  }
  if (run && feature && !run.features.some(({ name }) => name === feature)) {
    faults.push(`axis=${feature.slice(0, 40)} (no such feature)`);
    select({ feature: undefined });
  }
  return faults;
}

/** Trains and pins each run, unless it is pinned already, and then puts the link's own settings back. */
async function trainPins(pins: LinkedPin[]): Promise<string[]> {
  const { recipe, overrides, table } = useApp.getState();
  const faults: string[] = [];
  for (const pin of pins) {
    useApp.setState({ recipe: pin.recipe, overrides: pin.settings });
    const trained = await train();
    const { run, table: now } = useApp.getState();
    if (now?.id !== table?.id) return faults;
    const isTwin = (other: Pin): boolean =>
      run !== undefined && isComparable(other, run) && `${other.history.train}` === `${run.history.train}`;
    if (trained && !usePins.getState().pins.some(isTwin)) pinRun();
    if (!usePins.getState().pins.some((other) => other.id === run?.id || isTwin(other)))
      faults.push(`a pinned run (${trained ? 'unpin some of your own' : 'it could not be trained'})`);
  }
  useApp.setState({ recipe, overrides });
  return faults;
}

/** Returns what could not be used. */
async function openRows(link: Link, since: AppState | undefined): Promise<string[]> {
  const { sample, table, sandbox, recipe = 'standard', settings, tab = 'Boost', selection } = link;
  const faults: string[] = [];
  const setup: OpenOptions = { recipe, tab, train: false, since };
  const over = (usual: SettingOverrides): SettingOverrides => (link.recipe ? settings : { ...usual, ...settings });
  if (sandbox) {
    const usual = sandboxSettings(findSandbox(sandbox.id) as Sandbox, recipe);
    if (!(await openSandbox(sandbox.id, { ...setup, ...sandbox, overrides: over(usual) }))) return [];
  } else if (table) {
    const { name, packed, roles } = table;
    const file = (await import('./packedTable')).unpackTable(packed, name);
    if (!file) {
      if (!useApp.getState().source) await openFirstSample();
      return ['the table (it is cut short or damaged)'];
    }
    const problem = { target: roles.target, ...(roles.task && { task: roles.task }) };
    const source = { origin: { kind: 'file' as const, title: name }, file, options: {} };
    if (!(await openSource(source, { ...setup, overrides: settings, ...(roles.target && { problem }) }))) return [];
    faults.push(...(await applyFormulas(roles)), ...applyRoles(roles));
  } else {
    const { id, roles } = sample ?? { id: firstSample, roles: undefined };
    const target = roles?.target ?? samples.find((candidate) => candidate.id === id)?.target;
    const problem = { target, ...(roles?.task && { task: roles.task }) };
    if (!(await openSample(id, { ...setup, problem, overrides: over(teachingSettings) }))) return [];
    if (roles) faults.push(...(await applyFormulas(roles)), ...applyRoles(roles));
  }
  const { overrides, problem } = useApp.getState();
  const classCounts = problem?.task === 'classification' ? [2, 3] : [0];
  if (overrides.loss && !classCounts.some((classes) => keepValid(recipe, overrides, classes).loss)) {
    faults.push(`loss=${overrides.loss} (does not suit this target)`);
    useApp.setState({ overrides: keepValid(recipe, overrides, classCounts[0]) });
  }
  if (link.pins) faults.push(...(await trainPins(link.pins)));
  const { row, feature, node, step, ...tree } = selection;
  select(tree);
  if (link.stage) useStageView.setState(link.stage);
  const trained = await train();
  // A new model clears the node and the step, so they are set once it is there.
  if (trained) select({ row, feature, node, step });
  return [...faults, ...checkSelection()];
}

function reportFaults(faults: string[]): void {
  if (faults.length === 0) return;
  const more = faults.length > faultsShown ? `; and ${faults.length - faultsShown} more` : '';
  const text = `Part of this link was left out: ${faults.slice(0, faultsShown).join('; ')}${more}. The rest is open.`;
  showAlert('link', { level: 'warning', text });
}

/** Shows what a link says, as far as it is valid, with a notice about the rest. */
export async function openLink(text: string, since?: AppState): Promise<void> {
  if (new URLSearchParams(text).has('lesson')) await loadCourse();
  const { link, faults } = readLink(text);
  clearAlerts('link');
  if (!link) {
    showAlert('link', { level: 'warning', text: `This link could not be opened: ${faults[0]}. Ask for a new one.` });
    if (!useApp.getState().source && !useApp.getState().run) await openFirstSample();
    return;
  }
  reportFaults(faults);
  hidePanels('link', link.hidden);
  if (!link.lesson) leaveLesson();
  useStageView.setState({ layout: link.stage ? 'stage' : 'charts' });
  const hasRows = Boolean(link.sample ?? link.sandbox ?? link.table);
  const ownRows = async (): Promise<void> => reportFaults([...faults, ...(await openRows(link, since))]);
  if (link.lesson) await showCard(link.lesson.id, link.lesson.card, hasRows ? ownRows : undefined);
  else await ownRows();
}
