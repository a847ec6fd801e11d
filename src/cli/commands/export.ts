import { type Command, Option } from 'commander';
import { type ExportOptions, exportFormats, exportModel, Refusal } from '../../node';
import { readModelFile } from '../files';
import { prepareOut } from '../outFile';
import { note, print, printNotices } from '../output';

async function run(path: string, { format, out, byName }: ExportOptions & { out?: string }): Promise<void> {
  if (byName && format !== 'debug-string')
    throw new Refusal('badOption', '--by-name goes with --format debug-string. The other formats always use names.');
  if (out === undefined && format === 'onnx' && process.stdout.isTTY) {
    throw new Refusal(
      'badOption',
      'ONNX is binary and would garble the terminal. Add --out model.onnx, or redirect the output.',
    );
  }
  const save = out === undefined ? print : await prepareOut(out, path);
  const { content, notices } = await exportModel(await readModelFile(path), { format, byName });
  printNotices(notices);
  await save(content);
  if (out !== undefined) note(`Saved ${out}.`);
}

export function register(program: Command): void {
  program
    .command('export <model>')
    .description("write a model as Spark's debug string, as ONNX, or as a PySpark job that trains it")
    .addOption(new Option('--format <format>', 'what to write').choices(exportFormats).makeOptionMandatory())
    .option('--out <file>', 'the file to write (default: standard output)')
    .option('--by-name', "in the debug string, print column and level names instead of Spark's indices")
    .action(run);
}
