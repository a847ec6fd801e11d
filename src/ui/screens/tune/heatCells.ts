import type { SettingValue } from '../../../engine/settings/resolve';
import { rankedTrials } from '../../../engine/settings/search';
import type { Trial, Tuning } from '../../../engine/settings/tuning';
import type { SettingName } from '../../../engine/settings/types';

/** One row or column of the map: a value, or a run of neighbouring values. */
export interface Band {
  label: string;
  values: (SettingValue | undefined)[];
}

/** The values that were tried, in at most `limit` bands. Without a setting, one band holds every trial. */
export function bandsOf({ trials }: Tuning, name: SettingName | undefined, limit: number): Band[] {
  if (!name) return [{ label: '', values: [undefined] }];
  const values = [...new Set(trials.map(({ settings }) => settings[name]))];
  const isNumber = typeof values[0] === 'number';
  if (isNumber) values.sort((first, second) => Number(first) - Number(second));
  const count = isNumber ? Math.min(values.length, Math.max(1, limit)) : values.length;
  return Array.from({ length: count }, (_, band) => {
    const own = values.slice(
      Math.floor((band * values.length) / count),
      Math.floor(((band + 1) * values.length) / count),
    );
    return { label: own.length > 1 ? `${own[0]}–${own[own.length - 1]}` : String(own[0]), values: own };
  });
}

export interface Cell {
  column: number;
  row: number;
  /** The best of the trials that fall here. */
  trial: Trial;
}

interface Direction {
  name: SettingName | undefined;
  bands: Band[];
}

/** The cells that hold a trial, best first. */
export function cellsOf(tuning: Tuning, across: Direction, down: Direction): Cell[] {
  const place = ({ settings }: Trial, { name, bands }: Direction): number =>
    bands.findIndex(({ values }) => values.includes(name && settings[name]));
  const cells = new Map<string, Cell>();
  for (const trial of rankedTrials(tuning)) {
    const [column, row] = [place(trial, across), place(trial, down)];
    if (!cells.has(`${column} ${row}`)) cells.set(`${column} ${row}`, { column, row, trial });
  }
  return [...cells.values()];
}
