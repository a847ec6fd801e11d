import { closeSync, openSync, readSync } from 'node:fs';
import { open, readdir, readFile, stat } from 'node:fs/promises';
import { basename, join, sep } from 'node:path';
import { type LoadOptions, loadModel, type Model, Refusal } from '../node';
import { printNotices } from './output';

const causes = new Map([
  ['ENOENT', 'there is no such file or folder. Check the path'],
  ['ENOTDIR', 'part of the path is not a folder. Check the path'],
  ['EISDIR', 'it is a folder. Name a file'],
  ['EACCES', 'permission is denied. Check who may use it'],
  ['ENOSPC', 'the disk is full. Free some space'],
  ['ELOOP', 'its symbolic links go round in a circle. Check the path'],
]);

/** Turns a failed file operation into a refusal that names the path. */
export function refuseFile(verb: 'read' | 'write', path: string): (error: Partial<NodeJS.ErrnoException>) => never {
  return (error) => {
    throw new Refusal('fileAccess', `Cannot ${verb} ${path}: ${causes.get(error.code ?? '') ?? error.message}.`);
  };
}

const chunkBytes = 1 << 20;
const pieceBytes = 1 << 18;

/** Node's own web stream of a file copies every chunk, which is about 6% of reading a large CSV. */
function streamOf(path: string): ReadableStream<Uint8Array> {
  const opened = open(path).catch(refuseFile('read', path));
  const close = async (): Promise<void> => (await opened).close();
  return new ReadableStream({
    async pull(stream) {
      const file = await opened;
      const chunk = new Uint8Array(Buffer.allocUnsafeSlow(chunkBytes).buffer);
      const { bytesRead } = await file.read(chunk, 0, chunkBytes).catch(refuseFile('read', path));
      if (bytesRead > 0) return stream.enqueue(chunk.subarray(0, bytesRead));
      await close();
      stream.close();
    },
    cancel: close,
  });
}

/** Text is read into one small buffer, which stays in the cache and leaves nothing for the collector. */
function* piecesOf(path: string): Generator<Uint8Array> {
  const piece = new Uint8Array(pieceBytes);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let length = readSync(file, piece); length > 0; length = readSync(file, piece))
      yield piece.subarray(0, length);
  } catch (error) {
    refuseFile('read', path)(error as NodeJS.ErrnoException);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function readWhole(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return readFile(path).catch(refuseFile('read', path));
}

type DataFile = Pick<File, 'name' | 'size'> & { stream(): ReadableStream<Uint8Array>; pieces?(): Iterable<Uint8Array> };

function dataFile(path: string, name: string, size: number): DataFile {
  return { name, size, stream: () => streamOf(path), pieces: () => piecesOf(path) };
}

async function filesIn(folder: string): Promise<DataFile[]> {
  const files: DataFile[] = [];
  for (const entry of await readdir(folder, { recursive: true }).catch(refuseFile('read', folder))) {
    const path = join(folder, entry);
    const facts = await stat(path).catch(refuseFile('read', path));
    if (facts.isFile()) files.push(dataFile(path, entry.replaceAll(sep, '/'), facts.size));
  }
  return files;
}

/** A file, or a folder of part files. A pipe can be read only once, so it is held in memory. */
export async function fileSource(path: string): Promise<DataFile & { files?: DataFile[] }> {
  const facts = await stat(path).catch(refuseFile('read', path));
  if (facts.isDirectory()) return Object.assign(new File([], basename(path)), { files: await filesIn(path) });
  if (!facts.isFile()) return new File([await readWhole(path)], basename(path));
  return dataFile(path, basename(path), facts.size);
}

async function loadFrom(path: string, options?: LoadOptions): Promise<Model> {
  if (!(await stat(path).catch(refuseFile('read', path))).isDirectory())
    return loadModel(await readWhole(path), options);
  const entries = await readdir(path, { recursive: true }).catch(refuseFile('read', path));
  const paths = entries.map((entry) => entry.replaceAll(sep, '/'));
  return loadModel({ paths, read: (inner) => readWhole(join(path, inner)) }, options);
}

/** A model of any format that can be read, as a file or a folder. Where it may differ from its source, every command says so. */
export async function readModelFile(path: string, options?: LoadOptions): Promise<Model> {
  const model = await loadFrom(path, options);
  printNotices(model.notices.filter(({ code, level }) => code === 'importDiffers' && level === 'warning'));
  return model;
}
