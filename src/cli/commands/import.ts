import { readdir, readFile, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { Command } from 'commander';
import type { SavedFiles } from '../../engine/exchange/sparkImport/files';
import { refuseFile, refuseOverwrite, saveFile } from '../files';
import { note, printNotices } from '../output';

async function readSavedFiles(path: string): Promise<SavedFiles> {
  const { isModelPart, unzipModel } = await import('../../engine/exchange/sparkImport/files');
  const read = (file: string): Promise<Uint8Array> => readFile(file).catch(refuseFile('read', file));
  if (!(await stat(path).catch(refuseFile('read', path))).isDirectory()) return unzipModel(await read(path));
  const files: SavedFiles = new Map();
  for (const entry of await readdir(path, { recursive: true }).catch(refuseFile('read', path))) {
    const name = entry.replaceAll(sep, '/');
    if (isModelPart(name)) files.set(name, await read(join(path, entry)));
  }
  return files;
}

async function run(path: string, { out }: { out: string }): Promise<void> {
  await refuseOverwrite(out, path);
  const { importSparkModel } = await import('../../engine/exchange/sparkImport/importModel');
  const { writeModel } = await import('../../engine/model/file');
  const model = await importSparkModel(await readSavedFiles(path));
  printNotices(model.notices);
  await saveFile(out, writeModel(model));
  note(`Saved ${out}. Trees: ${model.rounds.length}; features: ${model.pipeline.features.length}.`);
}

export function register(program: Command): void {
  program
    .command('import <saved>')
    .description('turn a saved Spark model (a folder, or a zip of one) into a model file')
    .requiredOption('--out <model>', 'the model file to write')
    .action(run);
}
