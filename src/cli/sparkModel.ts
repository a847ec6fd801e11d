import { readdir, readFile, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { isModelPart, type SavedFiles, unzipModel } from '../engine/formats/sparkModel/files';
import { importSparkModel } from '../engine/formats/sparkModel/importModel';
import type { Model } from '../engine/model/types';
import { refuseFile } from './files';

async function readSavedFiles(path: string): Promise<SavedFiles> {
  const read = (file: string): Promise<Uint8Array> => readFile(file).catch(refuseFile('read', file));
  if (!(await stat(path).catch(refuseFile('read', path))).isDirectory()) return unzipModel(await read(path));
  const files: SavedFiles = new Map();
  for (const entry of await readdir(path, { recursive: true }).catch(refuseFile('read', path))) {
    const name = entry.replaceAll(sep, '/');
    if (isModelPart(name)) files.set(name, await read(join(path, entry)));
  }
  return files;
}

/** Imports a saved Spark model from its folder, or from a zip of that. */
export async function readSparkModel(path: string): Promise<Model> {
  return importSparkModel(await readSavedFiles(path));
}
