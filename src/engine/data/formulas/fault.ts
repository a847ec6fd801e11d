import { Refusal } from '../../messages';
import type { Place } from './types';

/** What is wrong at one place of a formula. */
export class Fault extends Error {
  readonly place: Place;

  /** It only passes on the fault of another formula. */
  readonly isInherited: boolean;

  constructor({ from, to }: Place, message: string, isInherited = false) {
    super(message);
    this.isInherited = isInherited;
    this.place = { from, to };
  }
}

const SHOWN_AROUND = 40;

/** `subject` says whose formula it is. */
export function refusalOf({ place: { from, to }, message }: Fault, formula: string, subject: string): Refusal {
  const start = Math.max(0, from - SHOWN_AROUND);
  const end = Math.min(to, from + 2 * SHOWN_AROUND);
  const before = `${start > 0 ? '…' : ''}${formula.slice(start, from)}`;
  const after = `${formula.slice(end, end + SHOWN_AROUND)}${end + SHOWN_AROUND < formula.length ? '…' : ''}`;
  const marked = `${before}»${formula.slice(from, end)}«${after}`.replace(/[\s\p{Cc}]+/gu, ' ');
  return new Refusal('badFormula', `${subject} cannot be used. At character ${from + 1} of ${marked}: ${message}`);
}
