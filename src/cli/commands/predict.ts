import { type Command, InvalidArgumentError } from 'commander';
import { predictCsv, Refusal } from '../../node';
import { fileSource, readModelFile } from '../files';
import { print, printNotice } from '../output';
import { addReadFlags, type ReadFlags, readOptionsFrom, wholeNumber } from '../readOptions';

interface PredictFlags extends ReadFlags {
  id?: string;
  name: string;
  probability?: string;
  verbatim?: boolean;
  reasons?: number;
  top?: number;
  markSplit?: boolean;
  range?: number;
  threads?: number;
}

function share(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 0.9 for 90%.');
}

async function predict(modelPath: string, path: string, flags: PredictFlags): Promise<void> {
  const { id, name, probability, verbatim, reasons, top, markSplit, range, threads } = flags;
  if (probability !== undefined && id === undefined && top === undefined) {
    throw new Refusal(
      'badOption',
      '--probability goes with --id. Without --id, every class has its own probability column.',
    );
  }
  const model = await readModelFile(modelPath);
  const options = {
    id,
    name,
    probability,
    verbatim,
    reasons,
    top,
    markSplit,
    range,
    threads,
    read: readOptionsFrom(flags),
    onNotice: printNotice,
  };
  for await (const text of predictCsv(model, await fileSource(path), options)) await print(text);
}

export function register(program: Command): void {
  const command = program
    .command('predict')
    .description("print a file's own columns, then prediction and probability_<class>, as CSV")
    .argument('<model>', 'a model file')
    .argument('<file>', "a table with the model's feature columns, in any order")
    .option('--id <column>', 'print only this column and the prediction')
    .option('--name <header>', "the prediction's header", 'prediction')
    .option(
      '--probability <class>',
      "with --id, print this class's probability in place of the predicted class; with --top, rank by it",
    )
    .option(
      '--range <share>',
      'add lower and upper: a range that should hold this share of actual values, such as 0.9',
      share,
    )
    .option(
      '--reasons <n>',
      "add each row's strongest reasons in words, as reason_1, reason_2, ...",
      wholeNumber(1, 20),
    )
    .option(
      '--top <n>',
      'print only the rows with the highest predictions, ranked',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .option('--mark-split', 'for the training file, add a column that says which rows were held out')
    .option('--verbatim', 'put no apostrophe before text that a spreadsheet would run as a formula')
    .option('--threads <n>', 'changes speed, never the output (default: all cores, up to 8)', wholeNumber(1, 64));
  addReadFlags(command).action(predict);
}
