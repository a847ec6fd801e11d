import { tidyLabel } from '../columns';
import { extentOf, filledCells, isBlank, kindOf } from './cells';
import { type FieldProfile, fitOf } from './profile';

const TOTALS =
  '(?:grand |sub-? ?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme|totaal|totale|totalt|total g[eé]n[eé]ral|total geral|somme|summa|suma|razem|celkem|toplam|итого|всего|合計|合计|总计|總計|総計|小計|小计|합계|총계';
const TOTAL = new RegExp(`^(?:${TOTALS}) ?[:：]?$`, 'i');
/** `Total 2024` and `North Total`. It also matches names such as `Total Recall`, so it needs other evidence. */
const NAMED_TOTAL = /^(?:(?:grand |sub-? ?)?totals?|summe)\b|\S (?:sub)?total:?$/i;
/** Ordinary labels too, so they count only below the table. */
const STATISTIC =
  /^(?:average|avg|mean|median|min|max|minimum|maximum|count|std|all|overall|mittelwert|durchschnitt|moyenne|promedio|平均):?$/i;
const NOTE =
  /^(?:#(?:$|[^A-Z\d])|\/\/|\*+ ?\p{L}|[†‡©¹²³※]|\(?\d+ (?:rows?|records?)\b|[([]\w[)\]] |(?:data )?(?:sources?|notes?|quelle|fuente|fonte|legend)(?: ?\d? ?[:：]|$)|(?:generated|exported|printed|downloaded|last updated|copyright|end of)\b|[注出资資].{0,3}[:：])|[:：]$/iu;

export function isTotalLabel(label: string): boolean {
  return TOTAL.test(label) || NAMED_TOTAL.test(label);
}

/** Whether `lead`, a record's first filled cell, is worded like a total, a statistic or a note. */
export function isAsideLabel(lead: string): boolean {
  return isTotalLabel(lead) || STATISTIC.test(lead) || NOTE.test(lead);
}

/** Where a record stands. */
export interface Place {
  /** No ordinary row follows it. */
  atEnd: boolean;
  /** A blank line, or a record that was left out, parts it from the last ordinary row. */
  apart: boolean;
  /** The next record is labelled as a total or a statistic too. */
  beforeSummary: boolean;
}

export function isSummaryLabel(label: string): boolean {
  return TOTAL.test(label) || STATISTIC.test(label);
}

function isTotal(cells: string[], profile: FieldProfile[], { atEnd, apart, beforeSummary }: Place): boolean {
  const field = cells.findIndex((cell) => !isBlank(cell));
  const lead = tidyLabel(cells[field]);
  const { kind, cells: seen = [] } = profile[field] ?? {};
  const exact = TOTAL.test(lead);
  const level = seen.filter((cell) => cell === lead).length > 1;
  if (!exact && !NAMED_TOTAL.test(lead) && !(atEnd && !level && STATISTIC.test(lead))) return false;
  if (kind !== 'label') return true;
  const gaps = profile.filter(({ usuallyFilled }, at) => usuallyFilled && isBlank(cells[at] ?? ''));
  const alone = cells.filter((cell) => kindOf(cell) === 'word').length === 1;
  if (gaps.some((gap) => gap.kind !== 'number') && (alone || (exact && !level))) return true;
  return atEnd && !level && (apart || beforeSummary || (exact && gaps.length > 0));
}

function isNote(cells: string[], profile: FieldProfile[], { atEnd, apart }: Place): boolean {
  const width = profile.length;
  const filled = filledCells(cells);
  const lead = tidyLabel(filled[0]);
  if (kindOf(lead) !== 'word') return false;
  const { values, misfits } = fitOf(cells, profile);
  const worded = NOTE.test(lead);
  if (width === 1) return atEnd && misfits.length > 0 && (worded || apart);
  if (filled.length === 1) {
    const usualWords = profile[cells.indexOf(filled[0])]?.cells[0]?.split(' ').length ?? 0;
    const sentence = lead.split(' ').length > usualWords + 2;
    return cells.length === 1 || misfits.length > 0 || worded || (atEnd && (apart || sentence));
  }
  const misshapen = cells.length < width || extentOf(cells) > width;
  if (worded && values.length === 0 && (misshapen || misfits.length > 0)) return true;
  if (apart && values.length === 0 && misfits.length > 1) return true;
  if (!atEnd) return false;
  const gaps = profile.filter(({ usuallyFilled }, at) => usuallyFilled && isBlank(cells[at] ?? '')).length;
  if (filled.length === 2 && gaps > 0 && (worded || misfits.length > 0 || (apart && gaps > 1))) return true;
  const wordy = misfits.length > 0 && misfits.length >= values.length;
  return (wordy && (worded || apart || misshapen)) || (misshapen && (worded || (apart && values.length === 0)));
}

/** Whether a record that is not blank is a total or a note. Undefined for a row of data. */
export function asideKind(cells: string[], profile: FieldProfile[], place: Place): 'total' | 'note' | undefined {
  if (isTotal(cells, profile, place)) return 'total';
  return isNote(cells, profile, place) ? 'note' : undefined;
}
