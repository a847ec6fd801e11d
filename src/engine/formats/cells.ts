import type { CategoryInput, Input } from '../data/features/types';
import { lacksLevels } from '../data/features/unnamed';
import { matchName } from '../data/table/columns';
import type { FieldReading, Reading } from '../data/table/types';
import { answerOf } from '../data/table/values/booleans';
import { type Notice, Refusal } from '../messages';
import type { Model } from '../model/types';
import { listed, quoted } from '../wording';

// An export has no file reader, so it carries what the reader would have made of a cell.

const answerWords = 'true false yes no y n t f 1 0 wahr falsch ja nein vrai faux oui non verdadero vero falso'.split(
  ' ',
);
const usualBlanks = ['', '?', 'n/a', 'N/A', 'null', 'NULL', 'NaN', 'nan', '<NA>', '#N/A', '\\N'];

function fieldOf(reading: Reading | null, column: string): FieldReading | undefined {
  const fields = reading?.fields ?? [];
  return fields[
    matchName(
      fields.map(({ name }) => name),
      column,
    )
  ];
}

/** The user's missing markers that are numbers, such as -200. */
export function numberMarkers(reading: Reading | null): number[] {
  const markers = reading?.options.missingMarkers ?? [];
  return [...new Set(markers.filter((marker) => marker.trim() !== '').map(Number))].filter(Number.isFinite);
}

export function otherSpellings(level: string, field?: FieldReading): string[] {
  const answer = field?.booleans?.includes(level) ? answerOf(level) : undefined;
  const words = [level, ...(answer === undefined ? [] : answerWords.filter((word) => answerOf(word) === answer))];
  if (field?.digits) words.push(level.replace(/^0+(?=\d)/, ''));
  return words.flatMap((word) => {
    const lower = word.toLowerCase();
    const titled = lower.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase());
    const cased = [word, lower, word.toUpperCase(), lower.charAt(0).toUpperCase() + lower.slice(1), titled];
    if (/^-?\d+$/.test(word)) return [word, `${word}.0`];
    return [
      ...cased,
      word.normalize('NFD'),
      lower.normalize('NFD'),
      lower.endsWith('.') ? lower.slice(0, -1) : `${lower}.`,
      `${word}.`,
    ];
  });
}

function blanksOf(reading: Reading | null, field: FieldReading | undefined): string[] {
  return [...usualBlanks, ...(field?.missing ?? []), ...(reading?.options.missingMarkers ?? [])];
}

/** How a text column's cells are read, whatever its levels. */
export function textReading(
  reading: Reading | null,
  column: string,
): { blanks: string[]; answers: { level: string; spellings: string[] }[]; digits: number | undefined } {
  const field = fieldOf(reading, column);
  const answers = (field?.booleans ?? []).map((level) => ({ level, spellings: otherSpellings(level, field) }));
  return { blanks: blanksOf(reading, field), answers, digits: field?.digits };
}

export interface LevelCodes {
  /** By spelling. Each level's own comes first. */
  codes: Map<string, number>;
  /** NaN where the model takes such a cell as missing, or has no answer for it. */
  blank: number;
  unseen: number;
}

export function levelCodes(input: CategoryInput, reading: Reading | null): LevelCodes {
  const field = fieldOf(reading, input.column);
  const extra = input.levels.length;
  const unseen = input.invalid === 'keep' ? extra : Number.NaN;
  const blank = input.blankCode ?? unseen;
  const known = [...input.levels, ...input.pooled];
  const codes = new Map(known.map((level, code) => [level, Math.min(code, extra)]));
  const offer = (spelling: string, code: number): unknown => codes.has(spelling) || codes.set(spelling, code);
  for (const marker of blanksOf(reading, field))
    for (const spelling of [marker, marker.toLowerCase()]) offer(spelling, blank);
  for (const [code, level] of known.entries())
    for (const spelling of otherSpellings(level.trim(), field)) offer(spelling, Math.min(code, extra));
  return { codes, blank, unseen };
}

/** Whether lower-casing a cell would confuse two of the levels. */
export function hasCaseTwins({ levels, pooled }: CategoryInput): boolean {
  return new Set([...levels, ...pooled].map((level) => level.toLowerCase())).size < levels.length + pooled.length;
}

/** Refuses what no format that predicts can carry. `title` names the format. */
export function checkExportable({ pipeline: { inputs, unsupported } }: Model, title: string): void {
  if (unsupported) {
    throw new Refusal(
      'unsupportedPipeline',
      `This model cannot be written as ${title}, because its Spark pipeline uses ${unsupported.join(', ')}. Convert it from Spark instead.`,
    );
  }
  const unnamed = inputs.flatMap((input) => (lacksLevels(input) ? quoted(input.column) : []));
  if (unnamed.length === 0) return;
  throw new Refusal(
    'levelsUnnamed',
    `${title} needs the levels of ${listed(unnamed)}, which the model does not name. Open its training data with it, or import it with --data.`,
  );
}

export function differs(text: string): Notice {
  return { code: 'exportDiffers', level: 'warning', text };
}

type Taken = Pick<Input, 'kind' | 'column'>;

function numberNotices({ origin }: Model, taken: Taken[]): Notice[] {
  const formatted = taken.filter(({ kind, column }) => {
    const field = fieldOf(origin.reading, column);
    return kind === 'number' && (field?.formatted || field?.marked || field?.type === 'duration');
  });
  const names = listed(formatted.map(({ column }) => quoted(column)));
  const text = `The training file wrote ${names} with units, marks, grouping or decimal commas. The export takes plain numbers, so convert such cells first.`;
  return formatted.length > 0 ? [differs(text)] : [];
}

function dateNotices({ origin }: Model, taken: Taken[]): Notice[] {
  const dates = new Set(taken.flatMap(({ kind, column }) => (kind === 'date' ? column : [])));
  const exampleOf = (column: string): string => fieldOf(origin.reading, column)?.example?.trim() ?? '2000-01-01';
  const others = [...dates].filter(
    (column) => !/^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d[\d:.]*(?:Z|[-+]\d\d:\d\d)?)?$/.test(exampleOf(column)),
  );
  if (others.length === 0) return [];
  const text = `The training file wrote ${listed(others.map(quoted))} like ${quoted(exampleOf(others[0]))}. The export knows no such spelling, and would take it as blank. Convert those cells to dates, or to text like "2024-01-31 15:00"; a time of day alone belongs on 1970-01-01.`;
  return [differs(text)];
}

/** Warnings for the numbers and dates that the training file did not write plainly. */
export function spellingNotices(model: Model, taken: Taken[] = model.pipeline.inputs): Notice[] {
  return [...numberNotices(model, taken), ...dateNotices(model, taken)];
}
