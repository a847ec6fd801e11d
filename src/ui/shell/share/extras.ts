import { dataTitle, usePins } from '../../shared/state/pins';
import { samples } from '../../shared/state/samples';
import { useApp } from '../../shared/state/store';
import { type Link, rolesOf } from './link';

/** Whether the open rows are a file that no link can name: the user's own, or a lesson's. */
export function isUnnamed(): boolean {
  const origin = useApp.getState().source?.origin;
  return origin?.kind === 'file' || (origin?.kind === 'sample' && samples.every(({ id }) => id !== origin.id));
}

/** What Share adds to the address: the table, if it is given packed, and the pinned runs of the link's own rows. */
export function extrasOf(packed: string | undefined): Partial<Link> {
  const app = useApp.getState();
  const { source, problem, tab, selection } = app;
  if (!source || (isUnnamed() && !packed)) return {};
  const text = (own: object | undefined): string => JSON.stringify(own, Object.keys({ ...own }).sort());
  const pins = usePins
    .getState()
    .pins.filter((pin) => pin.data === dataTitle() && text(pin.problem) === text(problem))
    .map(({ recipe, settings }) => ({ recipe, settings }));
  if (!packed) return { pins };
  return { pins, tab, selection, lesson: undefined, table: { name: source.file.name, packed, roles: rolesOf(app) } };
}
