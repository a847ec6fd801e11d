import { columnImportance } from '../../engine/evaluation/columns';
import { errorFigures } from '../../engine/evaluation/deciding/errors';
import { type Amounts, amountsOf, rankingOf } from '../../engine/evaluation/deciding/ranking';
import { searchedColumns, segmentsBy, worstSegments } from '../../engine/evaluation/deciding/segments';
import type { ErrorFigures, Ranking, Segment, Stakes } from '../../engine/evaluation/deciding/types';
import type { ScoredPart } from '../../engine/evaluation/evaluate';
import type { PartName } from '../../engine/evaluation/types';
import { Refusal } from '../../engine/messages';
import type { CallContext } from '../protocol';
import type { SecondFile } from '../secondFile';
import { type Scored, scoredParts } from './evaluate';

/** The rows and the class that Evaluate shows. Without `part`, the fairest. */
export interface Shown {
  testFile?: SecondFile;
  part?: PartName;
  focusClass?: number;
}

async function open(shown: Shown, context: CallContext): Promise<Scored & { part: ScoredPart; amounts: Amounts }> {
  const scored = await scoredParts(shown.testFile, context);
  const { model, parts } = scored;
  const part = parts.find(({ name }) => name === shown.part) ?? parts.at(-1);
  if (!part) throw new Refusal('noTable', 'This needs rows whose target is known. Open a test file.');
  const positive = model.task === 'binary' ? model.decision.positiveClass : (shown.focusClass ?? 0);
  return { ...scored, part, amounts: amountsOf(part.outcomes, positive) };
}

export async function ranking(
  { stakes, ...shown }: Shown & { stakes?: Stakes },
  context: CallContext,
): Promise<Ranking> {
  const { model, amounts } = await open(shown, context);
  const found = rankingOf(amounts, model.task === 'binary' ? stakes : undefined);
  if (found) return found;
  const need =
    model.task === 'regression' ? 'a target that is never negative' : 'at least one row of the positive class';
  throw new Refusal('tooFewRows', `Gains and lift need ${need}.`);
}

export interface Misfit extends ErrorFigures {
  columns: string[];
  /** The column that was asked for, else that of the worst segment, else a date or the most important one. */
  column: string;
  segments: Segment[];
  worst: Segment[];
}

export async function misfit({ column, ...shown }: Shown & { column?: string }, context: CallContext): Promise<Misfit> {
  const { model, parts, part, amounts, table: tested } = await open(shown, context);
  const table = part.name === 'test' && tested ? tested : context.session.requireData().file.table;
  const columns = table.columns.filter(({ name }) => name !== model.problem.target);
  const all: Segment[] = [];
  for (const one of searchedColumns(table, model.problem)) {
    all.push(...segmentsBy(one, part.rows, amounts));
    await context.pause();
  }
  const worst = worstSegments(all);
  const wanted = [
    column,
    worst[0]?.column,
    columns.find(({ type }) => type === 'date')?.name,
    columnImportance(model)[0]?.column,
  ];
  const [chosen = columns[0]] = wanted.flatMap((name) => columns.filter((one) => one.name === name));
  return {
    ...errorFigures(model, part, parts[0]),
    columns: columns.map(({ name }) => name),
    column: chosen.name,
    segments: segmentsBy(chosen, part.rows, amounts),
    worst,
  };
}
