import { access, constants, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { bytesSource } from '../engine/data/table/source';
import type { ByteSource } from '../engine/data/table/types';
import { openModel } from '../engine/formats/formats';
import type { ModelSource } from '../engine/formats/types';
import { Refusal } from '../engine/messages';
import type { Model } from '../engine/model/types';

const causes = new Map([
  ['ENOENT', 'there is no such file or folder. Check the path'],
  ['ENOTDIR', 'part of the path is not a folder. Check the path'],
  ['EISDIR', 'it is a folder. Name a file'],
  ['EACCES', 'permission is denied. Check who may use it'],
  ['ENOSPC', 'the disk is full. Free some space'],
]);

/** Turns a failed file operation into a refusal that names the path. */
export function refuseFile(verb: 'read' | 'write', path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new Refusal('fileAccess', `Cannot ${verb} ${path}: ${causes.get(error.code ?? '') ?? error.message}.`);
  };
}

const chunkBytes = 1 << 20;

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

/** A pipe can be read only once, so it is held in memory. */
export async function fileSource(path: string): Promise<ByteSource> {
  const facts = await stat(path).catch(refuseFile('read', path));
  if (!facts.isFile()) return bytesSource(basename(path), await readFile(path).catch(refuseFile('read', path)));
  return { name: basename(path), size: facts.size, stream: () => streamOf(path) };
}

async function modelSource(path: string): Promise<ModelSource> {
  const read = (file: string): Promise<Uint8Array> => readFile(file).catch(refuseFile('read', file));
  if (!(await stat(path).catch(refuseFile('read', path))).isDirectory()) return read(path);
  const entries = await readdir(path, { recursive: true }).catch(refuseFile('read', path));
  return { paths: entries.map((entry) => entry.replaceAll(sep, '/')), read: (inner) => read(join(path, inner)) };
}

/** A model of any format that can be read, as a file or a folder. */
export async function readModelFile(path: string): Promise<Model> {
  return openModel(await modelSource(path));
}

/** Replaces a file in one step, so that a failed write leaves the old one whole. */
export async function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return writeFile(path, content).catch(refuseFile('write', path));
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, content);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    refuseFile('write', path)(error as NodeJS.ErrnoException);
  }
}

/** Refuses an output path that is one of the inputs. */
export async function refuseOverwrite(output: string, ...inputs: string[]): Promise<void> {
  const [target, ...sources] = await Promise.all([output, ...inputs].map((path) => stat(path).catch(() => undefined)));
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new Refusal(
      'outputIsInput',
      `--out names the input file ${output}, which would be lost. Choose another name.`,
    );
  }
}

/** Finds out before the work, not after it, that its result could not be saved. */
export async function checkOutput(output: string, ...inputs: string[]): Promise<void> {
  await refuseOverwrite(output, ...inputs);
  const existing = await stat(output).catch(() => undefined);
  if (existing?.isDirectory()) throw new Refusal('fileAccess', `Cannot write ${output}: ${causes.get('EISDIR')}.`);
  await access(existing ? output : dirname(output), constants.W_OK).catch(refuseFile('write', output));
}
