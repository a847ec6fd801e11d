import { reasonsFor } from '../evaluation/deciding/reasons';
import { scoredFile } from '../evaluation/deciding/scoredFile';
import { driftNotices } from '../evaluation/drift';
import { Refusal } from '../messages';
import { predictRanges, rangeNotice, requireRanges } from '../model/ranges';
import { csvOf } from '../scoring/output';
import { predictTable } from '../scoring/predictions';
import { counted } from '../wording';
import { models } from './handles';
import { callback, checkOptions, dataRules, flag, type Rules, text, wholeNumber } from './options';
import { startStage } from './progress';
import { readToScore } from './scoredData';
import type { CsvOptions, Data, Model, Predictions, PredictOptions } from './types';

const predictRules: Rules<PredictOptions> = {
  ...dataRules,
  reasons: wholeNumber(1, 20),
  range: { expected: 'a number, such as 0.9', test: (value) => typeof value === 'number' },
};
const REASONED_ROWS = 512;

export async function predict(handle: Model, data: Data, options: PredictOptions): Promise<Predictions> {
  checkOptions('predict', options, predictRules);
  const { model: given } = models.open(handle);
  const { range } = options;
  if (range !== undefined) requireRanges(given, range);
  const { model, table } = await readToScore(given, data, options);
  const { classes } = model;
  const stage = startStage('predicting', options);
  const { predicted, probabilities, dropped, notices, matrix, rows } = await predictTable(model, table, {
    pace: stage.pace,
    threads: stage.threads,
  });
  const byRow = <Value>(values: Float64Array, toValue: (value: number) => Value): (Value | null)[] =>
    Array.from(values, (value, row) => (dropped?.[row] ? null : toValue(value)));
  const reasons: string[][] = [];
  for (let from = 0; options.reasons && from < rows.length; from += REASONED_ROWS) {
    const some = { rows: rows.subarray(from, from + REASONED_ROWS), count: options.reasons, threads: stage.threads };
    reasons.push(...(await reasonsFor(model, { table, matrix }, some)));
    await stage.pause();
  }
  const bounds = range === undefined ? undefined : predictRanges(model, { matrix, rows, predicted }, range);
  const coverage = range === undefined ? [] : [rangeNotice(model, range)];
  stage.onProgress(1);
  return {
    ...(options.reasons && { reasons: reasons.map((own, row) => (dropped?.[row] ? null : own.filter(Boolean))) }),
    prediction: byRow(predicted, (value) => (classes.length > 0 ? classes[value] : value)),
    ...(bounds && { lower: byRow(bounds.lower, Number), upper: byRow(bounds.upper, Number) }),
    probabilities: Object.fromEntries(classes.map((name, index) => [name, byRow(probabilities[index], Number)])),
    notices: [...table.notices, ...notices, ...driftNotices(model, matrix, rows), ...coverage],
  };
}

const csvRules: Rules<CsvOptions> = {
  id: text,
  name: text,
  probability: text,
  verbatim: flag,
  top: wholeNumber(1),
  markSplit: flag,
  onNotice: callback,
  ...predictRules,
};

function checkProbability({ classes }: Model, { id, probability, top }: CsvOptions): void {
  if (probability === undefined) return;
  if (id === undefined && top === undefined)
    throw new Refusal('badOption', 'probability goes with id. Without id, every class has its own probability column.');
  if (classes.includes(probability)) return;
  const advice = classes.length > 0 ? `Use one of ${classes.join(', ')}.` : 'It predicts a number.';
  throw new Refusal('unknownClass', `The model has no class "${probability}". ${advice}`);
}

export async function* predictCsv(handle: Model, data: Data, options: CsvOptions): AsyncGenerator<string> {
  checkOptions('predictCsv', options, csvRules);
  const { model: given } = models.open(handle);
  checkProbability(handle, options);
  const { id, name = 'prediction', probability, verbatim, top, reasons, markSplit, range, onNotice } = options;
  if (range !== undefined) requireRanges(given, range);
  const { model, ...file } = await readToScore(given, data, options);
  const stage = startStage('predicting', options);
  // Scoring is the first half of the stage, and writing the second.
  const predictions = await predictTable(model, file.table, {
    pace: (share) => stage.pace(share / 2),
    threads: stage.threads,
  });
  const layout = { columns: id === undefined ? 'all' : 'id', idColumn: id, probabilityOf: probability, name } as const;
  const output = scoredFile(model, file, predictions, { ...layout, top, reasons, markSplit, range });
  const drift = driftNotices(model, predictions.matrix, predictions.rows);
  for (const notice of [...file.table.notices, ...predictions.notices, ...drift, ...output.notices]) onNotice?.(notice);
  let escaped = 0;
  const onProgress = (share: number): void => stage.onProgress((1 + share) / 2);
  for await (const piece of csvOf(output, {
    verbatim,
    onEscape: () => escaped++,
    onProgress,
    threads: stage.threads,
  })) {
    await stage.pause();
    yield piece;
  }
  if (escaped === 0) return;
  onNotice?.({
    code: 'formulasEscaped',
    level: 'info',
    text: `${counted(escaped, 'cell')} that a spreadsheet would run as a formula got a leading apostrophe.`,
  });
}
