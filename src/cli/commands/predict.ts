import type { Command } from 'commander';
import { counted } from '../../engine/data/features/wording';
import { Refusal } from '../../engine/messages';
import { fileSource, readModelFile } from '../files';
import { note, print, printNotices } from '../output';
import { addReadFlags, type ReadFlags, readOptionsFrom } from '../readOptions';

interface PredictFlags extends ReadFlags {
  id?: string;
  name: string;
  probability?: string;
  verbatim?: boolean;
}

async function predict(modelPath: string, path: string, flags: PredictFlags): Promise<void> {
  const { readForModel } = await import('../../engine/scoring/secondFile');
  const { predictTable } = await import('../../engine/scoring/predictions');
  const { csvOf, outputOf } = await import('../../engine/scoring/output');
  const model = await readModelFile(modelPath);
  const { id, name, probability, verbatim } = flags;
  if (probability !== undefined && id === undefined) {
    throw new Refusal(
      'badOption',
      '--probability goes with --id. Without --id, every class has its own probability column.',
    );
  }
  if (probability !== undefined && !model.classes.includes(probability)) {
    const advice = model.classes.length > 0 ? `Use one of ${model.classes.join(', ')}.` : 'It predicts a number.';
    throw new Refusal('unknownClass', `The model has no class "${probability}". ${advice}`);
  }
  const source = await fileSource(path);
  const table = await readForModel(model, source, readOptionsFrom(flags));
  const predictions = await predictTable(model, table);
  const output = outputOf(model, { source, table }, predictions, {
    columns: id === undefined ? 'all' : 'id',
    idColumn: id,
    probabilityOf: probability,
    name,
  });
  printNotices([...table.notices, ...predictions.notices, ...output.notices]);
  let escaped = 0;
  for await (const text of csvOf(output, { verbatim, onEscape: () => escaped++ })) await print(text);
  if (escaped === 0) return;
  note(
    `Note: ${counted(escaped, 'cell')} that a spreadsheet would run as a formula got a leading apostrophe. --verbatim leaves such text as it is.`,
  );
}

export function register(program: Command): void {
  const command = program
    .command('predict')
    .description("print a file's own columns, then prediction and probability_<class>, as CSV")
    .argument('<model>', 'a model file')
    .argument('<file>', "a table with the model's feature columns, in any order")
    .option('--id <column>', 'print only this column and the prediction')
    .option('--name <header>', "the prediction's header", 'prediction')
    .option('--probability <class>', "with --id, print this class's probability in place of the predicted class")
    .option('--verbatim', 'put no apostrophe before text that a spreadsheet would run as a formula');
  addReadFlags(command).action(predict);
}
