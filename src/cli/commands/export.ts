import { type Command, Option } from 'commander';
import { type ExportFormat, exportFormats, exportModel } from '../../engine/exchange/formats';
import { Refusal } from '../../engine/messages';
import { readModelFile, refuseOverwrite, saveFile } from '../files';
import { note, print, printNotices } from '../output';

async function run(path: string, { format, out }: { format: ExportFormat; out?: string }): Promise<void> {
  if (out !== undefined) await refuseOverwrite(out, path);
  else if (format === 'onnx' && process.stdout.isTTY)
    throw new Refusal('ONNX is binary and would garble the terminal. Add --out model.onnx, or redirect the output.');
  const { content, notices } = await exportModel(await readModelFile(path), format);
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
    .action(run);
}
