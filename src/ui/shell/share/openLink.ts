import type { Problem } from '../../../engine/data/features/types';
import { keepValid } from '../../../engine/settings/resolve';
import type { SettingOverrides } from '../../../engine/settings/types';
import { loadCourse } from '../../screens/lessons/course/catalog';
import { leaveLesson, showCard } from '../../screens/lessons/course/navigation';
import { hidePanels } from '../../shared/panels/hiding';
import { openSandbox, sandboxSettings } from '../../shared/sandbox/actions';
import { findSandbox, type Sandbox } from '../../shared/sandbox/catalog';
import { type OpenOptions, openSample, teachingSettings } from '../../shared/state/opening';
import { samples } from '../../shared/state/samples';
import { useStageView } from '../../shared/state/stageView';
import { type AppState, clearAlerts, select, showAlert, useApp } from '../../shared/state/store';
import { changeProblem, train } from '../../shared/state/training';
import { firstSample, openFirstSample } from './firstSample';
import type { Link, Roles } from './link';
import { readLink } from './readLink';

const faultsShown = 4;

/** Gives the open table's columns their roles. Returns the names that it lacks. */
function applyRoles({ ignored, categorical, ...roles }: Roles): string[] {
  const { table, problem } = useApp.getState();
  if (!table || !problem) return [];
  const names = table.columns.map(({ name }) => name);
  const known = (name: string | undefined): name is string => name !== undefined && names.includes(name);
  const [weight, timeColumn, group] = [roles.weight, roles.timeColumn, roles.group].map((name) =>
    known(name) ? name : undefined,
  );
  // A link that gives the task lists every role; a shorter one only amends the suggested ones.
  const candidates = roles.task ? names.filter((name) => name !== problem.target) : problem.features;
  const chosen: Problem = {
    ...{ ...problem, weight, timeColumn, group },
    features: candidates.filter((name) => !ignored.includes(name) && name !== weight),
    categorical: categorical.filter(known),
  };
  changeProblem(chosen);
  return [roles.target, roles.weight, roles.timeColumn, roles.group, ...ignored, ...categorical].flatMap((name) =>
    name === undefined || names.includes(name) ? [] : [`${name.slice(0, 40)} (no such column)`],
  );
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

/** Returns what could not be used. */
async function openRows(link: Link, since: AppState | undefined): Promise<string[]> {
  const { sample, sandbox, recipe = 'standard', settings, tab = 'Boost', selection } = link;
  const faults: string[] = [];
  const setup: OpenOptions = { recipe, tab, train: false, since };
  const over = (usual: SettingOverrides): SettingOverrides => (link.recipe ? settings : { ...usual, ...settings });
  if (sandbox) {
    const usual = sandboxSettings(findSandbox(sandbox.id) as Sandbox, recipe);
    if (!(await openSandbox(sandbox.id, { ...setup, ...sandbox, overrides: over(usual) }))) return [];
  } else {
    const { id, roles } = sample ?? { id: firstSample, roles: undefined };
    const target = roles?.target ?? samples.find((candidate) => candidate.id === id)?.target;
    const problem = { target, ...(roles?.task && { task: roles.task }) };
    if (!(await openSample(id, { ...setup, problem, overrides: over(teachingSettings) }))) return [];
    if (roles) faults.push(...applyRoles(roles));
  }
  const { overrides, problem } = useApp.getState();
  const classCounts = problem?.task === 'classification' ? [2, 3] : [0];
  if (overrides.loss && !classCounts.some((classes) => keepValid(recipe, overrides, classes).loss)) {
    faults.push(`loss=${overrides.loss} (does not suit this target)`);
    useApp.setState({ overrides: keepValid(recipe, overrides, classCounts[0]) });
  }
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
  const hasRows = link.sample !== undefined || link.sandbox !== undefined;
  const ownRows = async (): Promise<void> => reportFaults([...faults, ...(await openRows(link, since))]);
  if (link.lesson) await showCard(link.lesson.id, link.lesson.card, hasRows ? ownRows : undefined);
  else await ownRows();
}
