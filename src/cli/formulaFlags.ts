import { type LearnOptions, Refusal } from '../node';

export interface FormulaFlags {
  derive?: string[];
  where?: string[];
}

/** A name in square brackets may hold anything. A bare one may not end as a comparison starts. */
const PAIR = /^\s*(?:\[((?:[^\]]|\]\])+)\]\s*|([^=]*[^=<>!\s])\s*)=(?!=)\s*(.*)$/s;

/** Several `--where` flags must all hold. */
export function formulasFrom({ derive = [], where = [] }: FormulaFlags): Pick<LearnOptions, 'derive' | 'where'> {
  const formulas = new Map<string, string>();
  for (const pair of derive) {
    const [, bracketed, bare, formula] = PAIR.exec(pair) ?? [];
    const name = bracketed?.replaceAll(']]', ']') ?? bare;
    if (name === undefined)
      throw new Refusal(
        'badOption',
        `--derive takes NAME=FORMULA, such as --derive "age=2024 - built", not "${pair}".`,
      );
    if (formulas.has(name)) throw new Refusal('badOption', `--derive names "${name}" twice. Give each its own name.`);
    formulas.set(name, formula);
  }
  return {
    derive: formulas.size > 0 ? Object.fromEntries(formulas) : undefined,
    where: where.length > 1 ? where.map((filter) => `(${filter.replace(/^\s*=/, '')})`).join(' AND ') : where[0],
  };
}
