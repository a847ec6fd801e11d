import type { Dataset } from '../../data/features/types';
import { leakNotices } from '../../data/roles/leaks';
import type { Table } from '../../data/table/types';
import type { Notice, Pause } from '../../messages';
import type { Model } from '../../model/types';
import { counted, listed, quoted } from '../../wording';
import { columnImportance } from '../columns';
import type { ScoredPart } from '../evaluate';
import type { Ratio } from '../paired';
import { reviewSplit } from './heldOut';
import { againstBaseline, checkBaseline, checkOverfitting, checkRounds, choseRounds } from './learning';
import { overlapNotices } from './overlap';
import type { Check, CheckName, Finding } from './types';
import { valueNotices } from './values';

const FEW_ROWS = 100;
/** A held-out loss below this share of the baseline's is next to perfect. */
const NEAR_PERFECT = { regression: 0.005, classification: 0.05 };

const titles: Record<CheckName, string> = {
  split: 'Held-out rows are new to the model',
  leak: 'No column gives the target away',
  baseline: 'Better than the baseline',
  overfitting: 'No costly overfitting',
  rounds: 'Enough rounds',
  values: 'No wild or placeholder values',
};

/** The costly checks, which hold whatever the rounds in use. */
export interface TableReview {
  split: Finding;
  leaks: Notice[];
  values: Notice[];
}

function noticesOf({ origin }: Model, wanted: Notice['code']): Notice[] {
  return origin.notices.filter(({ code }) => code === wanted);
}

export async function reviewTable(table: Table, model: Model, data: Dataset, pause?: Pause): Promise<TableReview> {
  const names = new Set(table.columns.map(({ name }) => name));
  const { problem } = model;
  const features = problem.features.filter((name) => names.has(name));
  const leaks = [...noticesOf(model, 'targetLeak'), ...leakNotices(table, { ...problem, features })];
  await pause?.();
  const values = valueNotices(table, model, data);
  return { leaks, values, split: await reviewSplit(table, model, data, pause) };
}

const noneHeldOut: Notice = {
  code: 'noHeldOutRows',
  level: 'info',
  text: 'No rows were held out, so any score flatters the model. Hold out validation rows, or use a test file.',
  fixes: [{ label: 'Hold out 20%', settings: { validation: 0.2 } }],
};

function checkSplit(model: Model, parts: ScoredPart[], { split }: TableReview): Finding {
  const part = parts[parts.length - 1];
  if (part.name === 'train') return { unchecked: true, evidence: '', notices: [noneHeldOut] };
  const remarks = part.fileName === undefined ? noticesOf(model, 'rowsFiltered') : [];
  if (choseRounds(model, part)) {
    const text = 'The validation rows also chose the number of rounds, so their scores are slightly optimistic.';
    remarks.push({ code: 'slightlyOptimistic', level: 'info', text });
  }
  if (part.rows.length < FEW_ROWS && !part.outcomes.areCounts) {
    const text = `With only ${counted(part.rows.length, `${part.name} row`)}, other rows could give quite different scores.`;
    remarks.push({ code: 'fewHeldOutRows', level: 'info', text });
  }
  if (part.fileName === undefined) return { evidence: split.evidence, notices: [...(split.notices ?? []), ...remarks] };
  const trained = parts.find(({ name }) => name === 'train')?.data;
  const overlap = overlapNotices(part.data, trained);
  // A flawed split has still chosen the rounds.
  const flaws = split.notices?.filter(({ level }) => level === 'warning') ?? [];
  const notices = [...overlap, ...flaws, ...remarks];
  if (!trained && !model.pipeline.profile)
    return { unchecked: true, evidence: 'The model does not record its training rows.', notices };
  return { evidence: overlap.length > 0 ? '' : 'No test row was found among the training rows.', notices };
}

function checkLeak(model: Model, { leaks }: TableReview, against: Ratio | undefined): Finding {
  const evidence = 'None predicts it almost perfectly, alone or by arithmetic with others.';
  const isNearPerfect = against && against.loss < NEAR_PERFECT[model.problem.task] * against.rival;
  if (leaks.length > 0 || !isNearPerfect) return { evidence, notices: leaks };
  const main = columnImportance(model).filter(({ share }, rank) => rank === 0 || share >= 0.05);
  const text = `The scores are next to perfect, and rest on ${listed(main.map(({ column }) => quoted(column)))}. Make sure that all this is known before the outcome.`;
  return {
    evidence: 'No single column or simple formula stands out.',
    notices: [{ code: 'nearPerfect', level: 'info', text }],
  };
}

function hasWarning({ notices = [] }: Finding): boolean {
  return notices.some(({ level }) => level === 'warning');
}

/** The checklist, judged on the last of `parts`. The baseline is learned from the first. */
export function checklistOf(model: Model, parts: ScoredPart[], review: TableReview): Check[] {
  const part = parts[parts.length - 1];
  const against = part.name === 'train' ? undefined : againstBaseline(model, part, parts[0]);
  const validation = parts.find(({ name }) => name === 'validation');
  const baselineLoss = against?.rival ?? 0;
  const findings: Record<CheckName, Finding> = {
    split: checkSplit(model, parts, review),
    leak: checkLeak(model, review, against),
    baseline: against
      ? checkBaseline(model, part, against)
      : { unchecked: true, evidence: 'This needs held-out rows.' },
    overfitting: checkOverfitting(model, validation, baselineLoss),
    rounds: checkRounds(model, baselineLoss),
    values: {
      evidence: 'No target lies far from all others, and no code such as -999 stands out.',
      notices: review.values,
    },
  };
  // Rows that the model has as good as seen can fail it, but cannot vouch for it or ask for more rounds.
  const untold = { unchecked: true, evidence: 'These rows cannot tell until they are new to the model.' };
  if (hasWarning(review.split)) Object.assign(findings, { overfitting: untold, rounds: untold });
  const judgedOn = part.fileName === undefined ? review.split : findings.split;
  if (hasWarning(judgedOn) && !hasWarning(findings.baseline)) findings.baseline = untold;
  return (Object.keys(titles) as CheckName[]).map((name) => {
    const { evidence, unchecked, notices = [] } = findings[name];
    const failed = hasWarning(findings[name]);
    const status = failed ? 'failed' : unchecked ? 'unchecked' : 'passed';
    return { name, title: titles[name], status, evidence: failed ? '' : evidence, notices };
  });
}

export function warningsOf(checklist: Check[]): Notice[] {
  return checklist.flatMap(({ notices }) => notices.filter(({ level }) => level === 'warning'));
}
