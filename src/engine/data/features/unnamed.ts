import { type Notice, Refusal } from '../../messages';
import { counted, listed, quoted } from '../../wording';
import { labelKey } from '../table/columns';
import type { Column, Table } from '../table/types';
import { missingLabelRule } from '../table/values/missing';
import { cityHash32 } from './cityHash';
import { isNumber, labelsOf } from './labels';
import type { CategoryInput, Input } from './types';

// An imported model may know a category's codes but not its levels. A table then supplies them.

const isReadAsBlank = missingLabelRule([], []);

/** A level such as "?" is read as a blank here, so blanks take its code. */
export function withBlankLevel(input: CategoryInput): CategoryInput {
  const blankCode = input.levels.findIndex((level) => isReadAsBlank(level.trim()));
  return blankCode < 0 ? input : { ...input, blankCode };
}

/** What stands for a level of which only the hash is known. */
export function hashedLevel(hash: number): string {
  return `hash ${hash >>> 0}`;
}

function isHash(level: string): boolean {
  return /^hash \d+$/.test(level);
}

/** Whether the input has codes that only a table can name. */
export function lacksLevels(input: Input): boolean {
  if (input.kind !== 'category' || !input.unnamed) return false;
  return input.unnamed === 'hashed' ? input.levels.some(isHash) : !input.numeric;
}

function byHash({ unnamed, ...input }: CategoryInput, labels: string[]): CategoryInput {
  // Python writes a blank, a whole float and a boolean in its own way, and the reader trims padding.
  const spellings = labels.flatMap((label) => [
    label,
    ` ${label}`,
    `${label}.0`,
    label.replace(/^(true|false)$/i, (word) => word[0].toUpperCase() + word.slice(1).toLowerCase()),
  ]);
  const names = new Map([...spellings, '', 'nan'].map((spelling) => [hashedLevel(cityHash32(spelling)), spelling]));
  const asked = input.levels.map((level) => names.get(level) ?? level);
  // The file lists only the levels that a split asks about.
  const keys = new Set(asked.map((level) => labelKey(level)));
  const levels = [...asked, ...labels.filter((label) => !keys.has(labelKey(label)) && !isReadAsBlank(label)).sort()];
  return withBlankLevel({ ...input, levels, ...(levels.some(isHash) && { unnamed }) });
}

/** The input stays open to larger codes, which XGBoost does not take as blanks. */
function byCode(input: CategoryInput, labels: string[]): CategoryInput {
  const length = labels.reduce((most, label) => Math.max(most, Number(label) + 1), input.levels.length);
  return { ...input, numeric: true, levels: Array.from({ length }, (_, code) => String(code)) };
}

/** As pandas numbers a column that it has read from a CSV file. */
function byOrder({ unnamed, ...input }: CategoryInput, labels: string[], table: Table): CategoryInput {
  const kept = labels.filter((label) => !/^(?:NA|N\/A|n\/a|None|NULL|null|NaN|nan|<NA>|#N\/A|#NA)$/.test(label));
  if (kept.length < input.levels.length) {
    throw new Refusal(
      'levelsUnnamed',
      `The model numbers at least ${counted(input.levels.length, 'level')} of ${quoted(input.column)} without naming them, and ${table.reading.fileName} has only ${kept.length}. Open its training data with it, or import it with --data.`,
    );
  }
  const numeric = kept.every(isNumber);
  const levels = numeric
    ? kept
        .map(Number)
        .sort((a, b) => a - b)
        .map(String)
    : kept.sort();
  return withBlankLevel({ ...input, numeric, levels });
}

/** The input with the levels that this column gives it. Codes keep their meaning, so the trees stay as they are. */
export function withLevelsOf(input: CategoryInput, column: Column, table: Table): CategoryInput {
  if (!input.unnamed) return input;
  const { levels } = labelsOf(column);
  const markers = table.reading.fields?.find(({ name }) => name === column.name)?.missing ?? [];
  if (input.unnamed === 'hashed') return byHash(input, [...levels, ...markers]);
  const areCodes = input.unnamed === 'codes' && levels.every((level) => /^-?\d{1,6}(?:\.0+)?$/.test(level));
  return areCodes ? byCode(input, levels) : byOrder(input, [...levels, ...markers], table);
}

/** One warning for the inputs whose levels' order was assumed. A hash or a code leaves no doubt. */
export function assumedOrder(before: Input[], after: Input[], table: Table): Notice[] {
  const assumed = after.flatMap((input, slot) => {
    const given = before[slot];
    if (input.kind !== 'category' || given.kind !== 'category' || !given.unnamed || given.unnamed === 'hashed')
      return [];
    return input.levels.every((level, code) => level === String(code)) ? [] : input;
  });
  if (assumed.length === 0) return [];
  const [first] = assumed;
  const text = `The model does not name the levels of ${listed(assumed.map(({ column }) => quoted(column)))}, so those of ${table.reading.fileName} are numbered in sorted order, as pandas does: in ${quoted(first.column)}, ${listed(first.levels.map(quoted), 3)}. Predictions are wrong if training had other levels or another order.`;
  return [{ code: 'namesFromData', level: 'warning', text }];
}
