import { datasetFor, isTrainingData } from '../../engine/data/features/dataset';
import { evaluate, type ScoredPart, scoreParts } from '../../engine/evaluation/evaluate';
import type { Evaluation } from '../../engine/evaluation/types';
import { type Notice, Refusal } from '../../engine/messages';
import type { Model } from '../../engine/model/types';
import type { CallContext } from '../protocol';
import { lastAnswer, paceOf, type SecondFile, secondFileReader } from '../secondFile';
import { type Run, requireFile, requireRun } from '../session';

export interface EvaluationAnswer {
  /** Undefined where there are no labelled rows at all. */
  evaluation: Evaluation | undefined;
  /** About the test file. */
  notices: Notice[];
  /** Why the test file could not be used. */
  refusal?: string;
}

type TestFile = Omit<EvaluationAnswer, 'evaluation'> & { part?: ScoredPart };

const readTestFile = secondFileReader();
const ownParts = lastAnswer<ScoredPart[]>();
const testPart = lastAnswer<TestFile>();

/** A saved model may be open on other rows than it learned from. Those are test rows. */
async function scoreOwnRows(model: Model, { data }: Run, context: CallContext): Promise<ScoredPart[]> {
  if (!data) return [];
  const parts = await scoreParts(model, data, paceOf(context));
  if (isTrainingData(data)) return parts;
  return parts.map((part) => ({ ...part, name: 'test', fileName: requireFile().source.name }));
}

async function scoreTestFile(model: Model, second: SecondFile, context: CallContext): Promise<TestFile> {
  try {
    const table = await readTestFile(model, second, context);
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
    return { part: { ...part, name: 'test', fileName: second.file.name }, notices };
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
  const run = requireRun();
  // A copy, because the page may change the rounds in use between two steps.
  const model = { ...run.model };
  const key = [run.id, model.roundsInUse];
  const own = await ownParts(key, () => scoreOwnRows(model, run, context));
  const { part, ...remarks }: TestFile = testFile
    ? await testPart([key, testFile.id], () => scoreTestFile(model, testFile, context))
    : { notices: [] };
  const parts = part ? [...own.filter(({ name }) => name !== 'test'), part] : own;
  return { evaluation: parts.length > 0 ? evaluate(model, parts, focusClass) : undefined, ...remarks };
}
