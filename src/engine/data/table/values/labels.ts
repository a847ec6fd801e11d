import { listed, quoted } from '../../../wording';
import { labelKey, tidyLabel } from '../columns';
import type { Remark } from '../notices';
import type { FieldReading, LabelColumn } from '../types';
import { answerOf, isBoolean } from './booleans';
import { isMissingValue, missingLabelRule } from './missing';
import { type Conventions, missingRemarks, type ReadColumn } from './valueReader';

/** A column's different cells as written, and how many rows hold each. */
export interface Spellings {
  cells: string[];
  counts: number[];
}

function isLabelled(field: FieldReading | undefined): boolean {
  return field?.type === 'category' || field?.type === 'text';
}

/** Undoes what a spreadsheet does to labels: TRUE for yes, and 501 or 501.0 for 00501. */
function asTrained(label: string, { booleans, digits, verbatim }: FieldReading): string {
  if (verbatim?.includes(label)) return label;
  const answer = booleans && answerOf(label);
  if (booleans && answer !== undefined) return booleans[Number(answer)];
  return digits && /^\d+(?:\.0+)?$/.test(label) ? label.replace(/\..*/, '').padStart(digits, '0') : label;
}

/** Too varied to learn from as levels. */
function isText(labels: string[], filled: number): boolean {
  const distinct = labels.length > 5000 ? labels.length : new Set(labels).size;
  if (distinct <= 20) return false;
  const wordy =
    labels.slice(0, 200).filter((label) => label.split(' ').length > 5).length > Math.min(100, labels.length / 2);
  return distinct > filled * (wordy ? 0.2 : distinct > 100 ? 0.5 : 0.9);
}

/** Gives each label its own code, without the cost of looking for equal ones. */
function numberSpellings(labels: string[], absent: boolean[]): { levels: string[]; codes: Int32Array } {
  const levels: string[] = [];
  const codes = new Int32Array(labels.length).map((_, index) => (absent[index] ? -1 : levels.push(labels[index]) - 1));
  return { levels, codes };
}

/** Gives each spelling the code of its key. A level is shown as it is most often written. */
function mergeSpellings(
  labels: string[],
  counts: number[],
  keys: (string | undefined)[],
): { levels: string[]; codes: Int32Array } {
  const codeOfKey = new Map<string, number>();
  const totals = new Map<string, number>();
  const levels: string[] = [];
  const codes = Int32Array.from(keys, (key, index) => {
    if (key === undefined) return -1;
    const label = labels[index];
    const code = codeOfKey.get(key);
    totals.set(label, (totals.get(label) ?? 0) + counts[index]);
    if (code === undefined) {
      codeOfKey.set(key, levels.length);
      return levels.push(label) - 1;
    }
    const lead = (totals.get(label) as number) - (totals.get(levels[code]) as number);
    if (lead > 0 || (lead === 0 && label < levels[code])) levels[code] = label;
    return code;
  });
  return { levels, codes };
}

function recode(codes: Int32Array, lookup: Int32Array): void {
  for (let row = 0; row < codes.length; row++) codes[row] = lookup[codes[row]];
}

/** The labels that share their key with another. */
function alike(labels: string[], keyOf: (label: string) => string): string[] {
  const keys = labels.map(keyOf);
  const last = new Map(keys.map((key, index) => [key, labels[index]]));
  const shared = new Set(keys.filter((key, index) => last.get(key) !== labels[index]));
  return labels.filter((_, index) => shared.has(keys[index]));
}

/** Builds a label column. `codes` comes as indices into `spellings`, and is rewritten in place. */
export function finishLabels(
  name: string,
  spellings: Spellings,
  codes: Int32Array,
  { markers, trained, declared }: Conventions,
  chosen: LabelColumn['type'] | undefined,
): ReadColumn {
  const { cells, counts } = spellings;
  const tidy = cells.map(tidyLabel);
  const labels = trained ? tidy.map((label) => asTrained(label, trained)) : tidy;
  const marked = (label: string): boolean => markers.size > 0 && markers.has(label.toLowerCase());
  const boolean =
    labels.length <= 100 &&
    (isLabelled(trained)
      ? trained?.booleans !== undefined
      : isBoolean(labels.filter((label) => !marked(label) && !isMissingValue(label))));
  const isMissing = boolean
    ? isMissingValue
    : missingLabelRule(labels, isLabelled(trained) ? trained?.missing : undefined);
  const usualKey = (label: string): string => (boolean ? String(answerOf(label) ?? labelKey(label)) : labelKey(label));
  const declaredMissing = trained ? undefined : declared?.missing;
  const verbatim = new Set(
    declaredMissing
      ? [...labels.filter(isMissing), ...alike(labels, usualKey)].filter(
          (label) => label && !declaredMissing.includes(label),
        )
      : trained?.verbatim,
  );
  const absent = labels.map((label) => marked(label) || (isMissing(label) && !verbatim.has(label)));
  const filled = counts.reduce((total, count, index) => (absent[index] ? total : total + count), 0);
  const type =
    chosen ??
    (isText(
      labels.filter((_, index) => !absent[index]),
      filled,
    )
      ? 'text'
      : 'category');
  const keyOf = (label: string): string => {
    if (type === 'text') return label;
    return verbatim.has(label) ? `\n${label}` : usualKey(label);
  };
  const asWritten = type === 'text' && labels.every((label, index) => label === cells[index]);
  const merged = asWritten
    ? numberSpellings(labels, absent)
    : mergeSpellings(
        labels,
        counts,
        labels.map((label, index) => (absent[index] ? undefined : keyOf(label))),
      );
  if (merged.codes.some((code, index) => code !== index)) {
    recode(codes, merged.codes);
  }

  const missing = [...new Set(labels.filter((label, index) => absent[index] && label !== ''))];
  const remarks: Remark[] = missingRemarks(missing);
  if (tidy.some((label, index) => !absent[index] && label !== cells[index])) {
    remarks.push({
      code: 'labelsTrimmed',
      level: 'info',
      text: 'stray spaces and invisible characters were removed from labels.',
    });
  }
  const renamed = (asWritten ? [] : tidy).flatMap((label, index) => {
    const level = merged.levels[merged.codes[index]];
    return absent[index] || level === label ? [] : [`${quoted(label)} as ${quoted(level)}`];
  });
  if (renamed.length > 0) {
    const text = `different spellings were read as one label: ${listed([...new Set(renamed)], 4)}. The type text keeps them apart.`;
    remarks.push({ code: 'labelsMerged', level: 'info', text });
  }
  if (merged.levels.includes('NA') && !declaredMissing) {
    remarks.push({
      code: 'naKept',
      level: 'info',
      text: '"NA" was kept as a label, as it may be a name. If it means missing, add it to the missing markers.',
    });
  }
  const { levels } = merged;
  const total = type === 'category' && levels.find((level) => /^(?:grand |sub-? ?)?total$/i.test(level));
  if (total)
    remarks.push({
      code: 'totalsKept',
      level: 'warning',
      text: `rows labelled ${quoted(total)} were kept. If they add up other rows, remove them.`,
    });
  const [no, yes] = [false, true].map((answer) =>
    boolean ? levels.find((level) => answerOf(level) === answer) : undefined,
  );
  const padded =
    levels.some((level) => /^0\d/.test(level)) &&
    levels.every((level) => level.length === levels[0].length && /^\d+$/.test(level));
  const field: FieldReading = {
    name,
    type,
    missing,
    booleans: no && yes ? [no, yes] : undefined,
    verbatim: verbatim.size > 0 ? [...verbatim] : undefined,
    digits: padded ? levels[0].length : undefined,
  };
  return { column: { name, type, codes, levels }, field, remarks };
}
