import type { Problem } from '../../../engine/data/features/types';
import type { Point, SandboxId, Scatter } from '../../../engine/sandbox/shapes';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import { endpoint } from '../state/bridge';
import { type OpenOptions, openSource, openWith, readSource, teachingSettings } from '../state/opening';
import { type Source, select, useApp } from '../state/store';
import { findSandbox, type Sandbox, usualScatter } from './catalog';
import { faultIn, toCsv } from './points';
import { useSandboxState } from './store';

export const sandboxEndpoint = endpoint('sandbox');

/** Points come in random order, so holding out the last quarter is fair, and an edit does not reshuffle the parts. */
const heldOut: SettingOverrides = { validation: 0.25, split: 'time' };

export function sandboxSettings(sandbox: Sandbox, recipe: RecipeName): SettingOverrides {
  const own = { ...teachingSettings, minLeafRows: 3, l2: 0, categoryPenalty: 0, ...heldOut, ...sandbox.settings };
  const { rounds, maxDepth, validation, split } = own;
  const byRecipe: Record<RecipeName, SettingOverrides> = {
    standard: own,
    spark: { rounds, maxDepth, validation, split },
  };
  return byRecipe[recipe];
}

function sourceOf(sandbox: Sandbox, points: Point[]): Source {
  const { id, title, columns } = sandbox;
  return {
    origin: { kind: 'sandbox', id, title },
    file: new File([toCsv(sandbox, points)], `${id}.csv`),
    options: {
      ...{ delimiter: ',', decimalMark: '.', headerRow: 1 },
      columnTypes: columns.map(({ name, levels }) => [name, levels ? 'category' : 'number']),
    },
  };
}

export function sandboxProblem(id: SandboxId): Problem {
  const { columns, view } = findSandbox(id) as Sandbox;
  const features = columns.map(({ name }) => name);
  const target = features.pop() as string;
  return { target, task: view === 'surface' ? 'classification' : 'regression', features, categorical: [] };
}

interface SandboxOptions extends OpenOptions {
  scatter?: Partial<Scatter>;
  /** In place of the generated ones. */
  points?: Point[];
}

/** Opens a sandbox and, unless `setup` says otherwise, trains it on the Boost screen. */
export function openSandbox(id: SandboxId, setup: SandboxOptions = {}): Promise<boolean> {
  const sandbox = findSandbox(id) as Sandbox;
  const scatter = { ...usualScatter, ...setup.scatter };
  return openWith(async (reading) => {
    reading.announce(sandbox.title);
    const points = setup.points ?? (await sandboxEndpoint.generate({ id, scatter }, { signal: reading.signal }));
    const overrides = sandboxSettings(sandbox, setup.recipe ?? useApp.getState().recipe);
    const options: OpenOptions = { train: true, tab: 'Boost', overrides, ...setup, problem: sandboxProblem(id) };
    const read = await readSource(sourceOf(sandbox, points), options, reading);
    const onAdopted = (): void => useSandboxState.setState({ id, scatter, points, edited: setup.points !== undefined });
    return read && { ...read, onAdopted };
  }, setup.since);
}

let refreshing = false;
let stale = false;

/** Retrains on the edited points. An edit does not cancel the run before it, or a drag would never show a model. */
async function refresh(): Promise<void> {
  stale = true;
  if (refreshing) return;
  refreshing = true;
  while (stale) {
    stale = false;
    const { id, scatter, edited } = useSandboxState.getState();
    const sandbox = findSandbox(id) as Sandbox;
    if (!edited) {
      const points = await sandboxEndpoint.generate({ id: sandbox.id, scatter }).catch(() => undefined);
      const now = useSandboxState.getState();
      if (points && now.id === id && !now.edited) useSandboxState.setState({ points });
    }
    const { source, opening, problem, overrides, selection } = useApp.getState();
    const { points, id: current } = useSandboxState.getState();
    if (opening || source?.origin.title !== sandbox.title || current !== id) break;
    const row = selection.row !== undefined && selection.row < points.length ? selection.row : undefined;
    const setup = { problem, overrides, selection: { ...selection, row }, train: true };
    // A long training gives way to the next edit.
    const trained = openSource(sourceOf(sandbox, points), setup);
    await Promise.race([trained, firstRoundsShown()]);
  }
  refreshing = false;
}

function firstRoundsShown(): Promise<void> {
  const before = useApp.getState().run?.id;
  return new Promise((resolve) => {
    const stop = useApp.subscribe(({ run }) => {
      if (run?.id === before) return;
      stop();
      resolve();
    });
  });
}

/** Draws the points afresh, which drops any edits. */
export function changeScatter(change: Partial<Scatter>): void {
  useSandboxState.setState(({ scatter }) => ({ scatter: { ...scatter, ...change }, edited: false }));
  void refresh();
}

/** Returns why the edit was refused, if it was. */
function edit(points: Point[]): string | undefined {
  const fault = faultIn(findSandbox(useSandboxState.getState().id) as Sandbox, points);
  if (fault) return fault;
  if (points.length !== useSandboxState.getState().points.length) select({ row: undefined });
  useSandboxState.setState({ points, edited: true });
  void refresh();
  return undefined;
}

/** A new point goes first, among the training rows. */
export function addPoint(point: Point): string | undefined {
  return edit([point, ...useSandboxState.getState().points]);
}

export function replacePoint(row: number, point: Point): string | undefined {
  return edit(useSandboxState.getState().points.map((old, index) => (index === row ? point : old)));
}

export function erasePoint(row: number): string | undefined {
  return edit(useSandboxState.getState().points.filter((_, index) => index !== row));
}
