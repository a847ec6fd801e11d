import { datasetFor } from '../data/features/dataset';
import { withAllFormulas } from '../data/features/replay';
import { findColumn } from '../data/table/columns';
import type { Table } from '../data/table/types';
import { checklistOf, reviewTable, warningsOf } from '../evaluation/checklist/checklist';
import { coverageOn } from '../evaluation/coverage';
import { errorFigures } from '../evaluation/deciding/errors';
import { amountsOf, rankingOf } from '../evaluation/deciding/ranking';
import { searchedColumns, segmentsBy, worstSegments } from '../evaluation/deciding/segments';
import { driftNotices } from '../evaluation/drift';
import { type ScoredPart, scoreParts } from '../evaluation/evaluate';
import { measure } from '../evaluation/metrics';
import { Refusal } from '../messages';
import type { Model as ModelData } from '../model/types';
import { metricsFor, metricsTable } from '../settings/metrics';
import { models } from './handles';
import { checkOptions, dataRules, type Rules, text } from './options';
import { startStage } from './progress';
import { readToScore } from './scoredData';
import type { Data, EvaluateOptions, Evaluation, Model, Stakes } from './types';

const evaluateRules: Rules<EvaluateOptions> = {
  ...dataRules,
  by: text,
  stakes: {
    expected: 'an object whose worth and cost are numbers from 0',
    test: (value) =>
      [(value as Stakes)?.worth, (value as Stakes)?.cost].every((amount) => Number.isFinite(amount) && amount >= 0),
  },
};

type Decided = Omit<Evaluation, 'rows' | 'metrics' | 'checklist' | 'notices'>;

function decided(model: ModelData, table: Table, part: ScoredPart, { stakes, by }: EvaluateOptions): Decided {
  if (stakes && model.task !== 'binary')
    throw new Refusal(
      'badOption',
      'A profit needs a model of two classes. Leave out what a hit is worth and an action costs.',
    );
  if (model.task === 'multiclass') {
    if (by === undefined) return { worstSegments: [] };
    throw new Refusal(
      'badOption',
      'Actual against expected needs a number or two classes here. On the page, choose a class on Evaluate.',
    );
  }
  const amounts = amountsOf(part.outcomes, model.decision.positiveClass);
  return {
    ...errorFigures(model, part, part),
    range: coverageOn(model, { ...part, name: 'test' }),
    ranking: rankingOf(amounts, stakes),
    segments: by === undefined ? undefined : segmentsBy(findColumn(table, by), part.rows, amounts),
    worstSegments: worstSegments(
      searchedColumns(table, model.problem).flatMap((column) => segmentsBy(column, part.rows, amounts)),
    ),
  };
}

export async function evaluate(handle: Model, data: Data, options: EvaluateOptions): Promise<Evaluation> {
  checkOptions('evaluate', options, evaluateRules);
  const { model, table: file } = await readToScore(models.open(handle).model, data, options, {});
  const table = withAllFormulas(model, file);
  const stage = startStage('predicting', options);
  const dataset = datasetFor(model, table, { allRows: true });
  const [part] = await scoreParts(model, dataset, stage.pace);
  if (!part) throw new Refusal('tooFewRows', `The model skips every row of ${table.reading.fileName}. Use other rows.`);
  const names = metricsFor(model.task).filter((name) => metricsTable[name].group !== 'mistake');
  const tested = { ...part, name: 'test', fileName: table.reading.fileName } as const;
  const checklist = checklistOf(model, [tested], await reviewTable(table, model, dataset, stage.pause));
  const drift = driftNotices(model, dataset.matrix, part.rows);
  const notices = [...table.notices, ...dataset.notices, ...drift, ...warningsOf(checklist)];
  const metrics = measure(part.outcomes, names, model.decision.positiveClass);
  stage.onProgress(1);
  return { rows: part.rows.length, metrics, ...decided(model, table, part, options), checklist, notices };
}
