import { type Command, Option } from 'commander';
import { type ExportOptions, exportFormats, exportModel, Refusal } from '../../node';
import { readModelFile } from '../files';
import { prepareOut } from '../outFile';
import { note, print, printNotices } from '../output';

async function run(
  path: string,
  { format, out, byName, dialect, table }: ExportOptions & { out?: string },
): Promise<void> {
  if (byName && format !== 'debug-string')
    throw new Refusal('badOption', '--by-name goes with --format debug-string. The other formats always use names.');
  if ((dialect ?? table) !== undefined && format !== 'sql')
    throw new Refusal('badOption', '--dialect and --table go with --format sql.');
  if (out === undefined && format === 'onnx' && process.stdout.isTTY) {
    throw new Refusal(
      'badOption',
      'ONNX is binary and would garble the terminal. Add --out model.onnx, or redirect the output.',
    );
  }
  const save = out === undefined ? print : await prepareOut(out, path);
  const { content, notices } = await exportModel(await readModelFile(path), { format, byName, dialect, table });
  printNotices(notices);
  await save(content);
  if (out !== undefined) note(`Saved ${out}.`);
}

export function register(program: Command): void {
  program
    .command('export <model>')
    .description(
      "write a model as SQL, ONNX, an XGBoost model or Spark's debug string, or as Spark code that trains it",
    )
    .addOption(new Option('--format <format>', 'what to write').choices(exportFormats).makeOptionMandatory())
    .option('--out <file>', 'the file to write (default: standard output)')
    .option('--by-name', "in the debug string, print column and level names instead of Spark's indices")
    .addOption(
      new Option('--dialect <engine>', 'the SQL engine (default: sqlite)').choices([
        'sqlite',
        'duckdb',
        'postgres',
        'spark',
      ]),
    )
    .option('--table <name>', 'the table that the SQL reads (default: input)')
    .action(run);
}
