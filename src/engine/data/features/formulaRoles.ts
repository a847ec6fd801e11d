import { type Notice, Refusal } from '../../messages';
import { listed, quoted } from '../../wording';
import { Fault } from '../formulas/fault';
import type { DerivedTable } from '../formulas/types';
import { fileColumnsOf } from './needs';
import { emptySheet } from './replay';
import type { Problem } from './types';

/** A column that a formula ties to the target. */
export interface Relative {
  name: string;
  /** Completes "It is set aside:". */
  reason: string;
  /** It cannot be worked out without the target. Otherwise it has a part in the target, and may be known beforehand. */
  needsTarget: boolean;
}

/** The formulas on the target, the columns that the target is worked out from, and other formulas on those. */
export function relativesOf({ derived }: DerivedTable, target: string): Relative[] {
  const { formulas = [] } = derived?.fitted ?? {};
  const sheet = emptySheet({ formulas });
  const sources = fileColumnsOf({ formulas }, [target]);
  const named = `the target, ${quoted(target)}`;
  const parts = sources
    .filter((name) => name !== target)
    .map((name) => ({ name, reason: `${named}, is worked out from it.`, needsTarget: false }));
  const tied = formulas.flatMap(({ name, reads }) => {
    const shared = reads.map(({ column }) => column).filter((column) => sources.includes(column));
    if (name === target || shared.length === 0) return [];
    const compiled = sheet.named(name);
    const needsTarget = shared.includes(target) || (!(compiled instanceof Fault) && compiled.uses.includes(target));
    const reason = needsTarget
      ? `it is worked out from ${named}.`
      : `it is worked out from ${listed(shared.map(quoted))}, as is ${named}.`;
    return { name, reason, needsTarget };
  });
  return [...parts, ...tied];
}

function leakOf({ name, reason, needsTarget }: Relative): Required<Notice> {
  const text = needsTarget
    ? `${quoted(name)} cannot be a feature: ${reason} Leave it out.`
    : `${quoted(name)} is a feature, but ${reason} If it is not known before the outcome, it leaks the target: leave it out.`;
  return {
    code: 'targetLeak',
    level: 'warning',
    text,
    column: name,
    fixes: [{ label: `Leave out ${name}`, drop: [name] }],
  };
}

function amongFeatures(table: DerivedTable, { target, features }: Problem): Relative[] {
  return relativesOf(table, target).filter(({ name }) => features.includes(name));
}

/** A rule holds for its own feature, so another that moves with the same cell of the file can break it. */
function looseRules({ derived }: DerivedTable, { features, exposure, monotone = [] }: Problem): Notice[] {
  const fitted = derived?.fitted ?? {};
  if (!fitted.formulas) return [];
  const rules = monotone.map(({ column }) => ({ column, rule: 'The monotone rule on' }));
  if (exposure !== undefined) rules.push({ column: exposure, rule: 'Proportion to the exposure' });
  return rules.flatMap(({ column, rule }) => {
    const own = fileColumnsOf(fitted, [column]);
    const drop = features.filter(
      (name) => name !== column && fileColumnsOf(fitted, [name]).some((one) => own.includes(one)),
    );
    if (drop.length === 0) return [];
    const text = `${rule} ${quoted(column)} is not guaranteed, because the trees also ask about ${listed(drop.map(quoted))}, which a formula ties to it.`;
    return { code: 'formulaMeaning', level: 'warning', text, fixes: [{ label: `Leave out ${listed(drop)}`, drop }] };
  });
}

export function roleWarnings(table: DerivedTable, problem: Problem): Notice[] {
  return [...amongFeatures(table, problem).map(leakOf), ...looseRules(table, problem)];
}

/** Refuses a feature that needs the target. Adds to the table a warning for each that has a part in it, or evades a rule. */
export function withRolesChecked(table: DerivedTable, problem: Problem): DerivedTable {
  const worst = amongFeatures(table, problem).find(({ needsTarget }) => needsTarget);
  if (worst) throw new Refusal('targetIsFeature', leakOf(worst).text, leakOf(worst));
  const { derived } = table;
  return derived
    ? { ...table, derived: { ...derived, notices: [...derived.notices, ...roleWarnings(table, problem)] } }
    : table;
}

/** The problem without the features that a formula ties to its target. */
export function withoutRelatives(table: DerivedTable, problem: Problem): Problem {
  const tied = new Set(relativesOf(table, problem.target).map(({ name }) => name));
  return { ...problem, features: problem.features.filter((name) => !tied.has(name)) };
}
