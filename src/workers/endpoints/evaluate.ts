import { datasetFor, isTrainingData } from '../../engine/data/features/dataset';
import { evaluate, type ScoredPart, scoreParts } from '../../engine/evaluation/evaluate';
import type { Evaluation } from '../../engine/evaluation/types';
import { type Notice, Refusal } from '../../engine/messages';
import type { Model } from '../../engine/model/types';
import type { Cache } from '../cache';
import type { CallContext } from '../protocol';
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

type TestFile = Omit<EvaluationAnswer, 'evaluation'> & { part?: ScoredPart };

/** A saved model may be open on other rows than it learned from. Those are test rows. */
async function scoreOwnRows(model: Model, { data, file }: Run, context: CallContext): Promise<ScoredPart[]> {
  if (!data) return [];
  const parts = await scoreParts(model, data, paceOf(context));
  if (isTrainingData(data)) return parts;
  return parts.map((part) => ({ ...part, name: 'test', fileName: file?.source.name }));
}

async function scoreTestFile(model: Model, file: File, cache: Cache, context: CallContext): Promise<TestFile> {
  try {
    const table = await readCached(model, { source: file, cache }, context);
    const data = datasetFor(model, table, { allRows: true });
    const [part] = await scoreParts(model, data, paceOf(context));
    const notices = [...table.notices, ...data.notices];
    if (!part) return { notices, refusal: 'None of its rows can be scored.' };
    if (isTrainingData(data)) {
      notices.push({
        code: 'testIsTrainingData',
        level: 'warning',
        text: 'The test file holds the very rows that the model was trained on, so its scores flatter the model.',
      });
    }
    return { part: { ...part, name: 'test', fileName: file.name }, notices };
  } catch (error) {
    if (error instanceof Refusal) return { notices: [], refusal: error.message };
    throw error;
  }
}

/** Scores are kept for the rounds in use, so that moving the threshold walks no tree. A test file replaces the test share. */
export async function evaluation(
  { testFile, focusClass }: { testFile?: SecondFile; focusClass?: number },
  context: CallContext,
): Promise<EvaluationAnswer> {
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
  return { evaluation: parts.length > 0 ? evaluate(model, parts, focusClass) : undefined, ...remarks };
}
