import { applyPipeline } from '../data/features/apply';
import { partOf } from '../explanation/monitor';
import { shapValues } from '../explanation/shap';
import { linkOf } from '../losses/links';
import { Refusal } from '../messages';
import { counted } from '../wording';
import { models } from './handles';
import { checkOptions, dataRules } from './options';
import { startStage } from './progress';
import { readToScore } from './scoredData';
import type { Data, DataOptions, Explanation, Model } from './types';

/** The answer lists every feature of every row, and this many numbers fill the largest heap that Node starts with. */
const mostValues = 5e8;
const batchValues = 2 ** 22;

export async function explain(handle: Model, data: Data, options: DataOptions): Promise<Explanation> {
  checkOptions('explain', options, dataRules);
  const { model, table } = await readToScore(models.open(handle).model, data, options);
  const stage = startStage('explaining', options);
  const { matrix, dropped, notices } = applyPipeline(model.pipeline, table);
  const { rowCount } = table;
  const width = model.pipeline.features.length;
  const count = model.start.length;
  if (rowCount * width * count > mostValues) {
    const fitting = counted(Math.floor(mostValues / width / count), 'row');
    const message = `The SHAP values of ${counted(rowCount, 'row')} and ${counted(width, 'feature')} do not fit in memory. Explain at most ${fitting} at a time, or ask predict for reasons.`;
    throw new Refusal('tooLarge', message);
  }
  const link = linkOf(model);
  const batchRows = Math.ceil(batchValues / width);
  const batches = Math.ceil(rowCount / batchRows) || 1;
  const outputs: Explanation['outputs'] = [];
  for (let output = 0; output < count; output++) {
    const values: (number[] | null)[] = [];
    let base = 0;
    for (let batch = 0; batch < batches; batch++) {
      const first = batch * batchRows;
      const rows = new Int32Array(Math.min(batchRows, rowCount - first)).map((_, index) => first + index);
      const question = { rows, output, rounds: model.roundsInUse, threads: options.threads };
      const shap = await shapValues(model, matrix, question, partOf(stage, output * batches + batch, count * batches));
      for (const [index, row] of rows.entries())
        values.push(dropped?.[row] ? null : Array.from(shap.values.subarray(index * width, (index + 1) * width)));
      base = shap.base;
    }
    outputs.push({
      ...(model.classes.length > 0 && { class: model.classes[count === 1 ? 1 : output] }),
      ...{ base, values },
      ...(link.unit === 'logTarget' && {
        typical: link.respond([base])[0],
        percents: values.map((own) => own?.map((value) => 100 * Math.expm1(value)) ?? null),
      }),
    });
  }
  stage.onProgress(1);
  return {
    features: model.pipeline.features.map(({ name }) => name),
    outputs,
    notices: [...table.notices, ...notices],
  };
}
