import { datasetFor, isTrainingData } from '../../engine/data/features/dataset';
import { withAllFormulas } from '../../engine/data/features/replay';
import type { Table } from '../../engine/data/table/types';
import { checklistOf, reviewTable, type TableReview } from '../../engine/evaluation/checklist/checklist';
import type { Check } from '../../engine/evaluation/checklist/types';
import { coverageOn } from '../../engine/evaluation/coverage';
import { driftNotices } from '../../engine/evaluation/drift';
import { evaluate, type ScoredPart, scoreParts } from '../../engine/evaluation/evaluate';
import type { Evaluation, PartName, RangeCoverage } from '../../engine/evaluation/types';
import { type Notice, Refusal } from '../../engine/messages';
import type { Model } from '../../engine/model/types';
import type { Cache } from '../cache';
import type { CallContext } from '../protocol';
import { calibrateRun } from '../ranges';
import { paceOf, readCached, type SecondFile } from '../secondFile';
import type { Run } from '../session';

export interface EvaluationAnswer {
  /** Undefined where there are no labelled rows at all. */
  evaluation: Evaluation | undefined;
  /** About the test file. */
  notices: Notice[];
  /** Why the test file could not be used. */
  refusal?: string;
}

type TestFile = Omit<EvaluationAnswer, 'evaluation'> & { part?: ScoredPart; table?: Table };

/** A saved model may be open on other rows than it learned from. Those are test rows. */
async function scoreOwnRows(model: Model, { data, file }: Run, context: CallContext): Promise<ScoredPart[]> {
  if (!data) return [];
  const parts = await scoreParts(model, data, paceOf(context));
  if (isTrainingData(data)) return parts;
  return parts.map((part) => ({ ...part, name: 'test', fileName: file?.source.name }));
}

async function scoreTestFile(model: Model, file: File, cache: Cache, context: CallContext): Promise<TestFile> {
  try {
    const table = withAllFormulas(model, await readCached(model, { source: file, cache }, context));
    const data = datasetFor(model, table, { allRows: true });
    const [part] = await scoreParts(model, data, paceOf(context));
    const notices = [...table.notices, ...data.notices];
    if (!part) return { notices, refusal: 'None of its rows can be scored.' };
    notices.push(...driftNotices(model, data.matrix, part.rows));
    return { part: { ...part, name: 'test', fileName: file.name }, table, notices };
  } catch (error) {
    if (error instanceof Refusal) return { notices: [], refusal: error.message };
    throw error;
  }
}

export interface Scored extends Omit<TestFile, 'part'> {
  model: Model;
  parts: ScoredPart[];
}

/** Scores are kept for the rounds in use, so that moving the threshold walks no tree. A test file replaces the test share. */
export async function scoredParts(testFile: SecondFile | undefined, context: CallContext): Promise<Scored> {
  const run = context.session.requireRun();
  // A copy, because the page may change the rounds in use between two steps.
  const model = { ...run.model };
  const test = testFile && { file: testFile.file, cache: context.session.secondFile(testFile.id) };
  const key = [run.id, model.roundsInUse];
  const own = await run.cache.recent('scores', key, () => scoreOwnRows(model, run, context));
  const { part, ...remarks }: TestFile = test
    ? await test.cache.recent('scores', key, () => scoreTestFile(model, test.file, test.cache, context))
    : { notices: [] };
  const parts = part ? [...own.filter(({ name }) => name !== 'test'), part] : own;
  return { model, parts, ...remarks };
}

export async function evaluation(
  { testFile, focusClass }: { testFile?: SecondFile; focusClass?: number },
  context: CallContext,
): Promise<EvaluationAnswer> {
  const { model, parts, notices, refusal } = await scoredParts(testFile, context);
  return { evaluation: parts.length > 0 ? evaluate(model, parts, focusClass) : undefined, notices, refusal };
}

/** Undefined for a model without ranges. */
export async function coverage(
  { testFile, part: wanted }: { testFile?: SecondFile; part: PartName },
  context: CallContext,
): Promise<RangeCoverage | undefined> {
  await calibrateRun(context.session.requireRun(), context);
  const { model, parts } = await scoredParts(testFile, context);
  const part = parts.find(({ name }) => name === wanted);
  return part && coverageOn(model, part);
}

/** Empty where there are no labelled rows at all. */
export async function checklist({ testFile }: { testFile?: SecondFile }, context: CallContext): Promise<Check[]> {
  const run = context.session.requireRun();
  const { model, parts, table: tested } = await scoredParts(testFile, context);
  const table = run.data ? run.file?.table : tested;
  if (!table || parts.length === 0) return [];
  const review = (): Promise<TableReview> => reviewTable(table, model, run.data ?? parts[0].data, context.pause);
  return checklistOf(model, parts, await run.cache.recent('review', [run.data ? 'own' : testFile?.id], review));
}
