import { type Command, Option } from 'commander';
import { type ExportFormat, exportFormats, exportModel } from '../../engine/formats/formats';
import { Refusal } from '../../engine/messages';
import { readModelFile, refuseOverwrite, saveFile } from '../files';
import { note, print, printNotices } from '../output';

interface ExportFlags {
  format: ExportFormat;
  out?: string;
  byName?: boolean;
}

async function run(path: string, { format, out, byName }: ExportFlags): Promise<void> {
  if (byName && format !== 'debug-string')
    throw new Refusal('badOption', '--by-name goes with --format debug-string. The other formats always use names.');
  if (out !== undefined) await refuseOverwrite(out, path);
  else if (format === 'onnx' && process.stdout.isTTY)
    throw new Refusal(
      'badOption',
      'ONNX is binary and would garble the terminal. Add --out model.onnx, or redirect the output.',
    );
  const { content, notices } = await exportModel(await readModelFile(path), format, { byName });
  printNotices(notices);
  if (out === undefined) return print(content);
  await saveFile(out, content);
  note(`Saved ${out}.`);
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
