import { fstatSync, type Stats } from 'node:fs';
import { access, constants, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { Refusal } from '../node';
import { refuseFile } from './files';
import { print } from './output';

type Content = string | Uint8Array;

function isSameFile(first: Stats, second: Stats | undefined): boolean {
  return first.ino !== 0 && first.ino === second?.ino && first.dev === second.dev;
}

function statIfPresent(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)));
}

/** Where a write to `path` lands. Unlike `realpath`, this also follows a link to a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  if (link === undefined) return join(folder, basename(path));
  // `join` would cancel a ".." against the name before it, which may itself be a link.
  return followLinks(isAbsolute(link) ? link : `${folder}${sep}${link}`);
}

/** Replaces a file in one step, so that a failed write leaves the old one whole. The new one takes its mode and owner. */
async function replaceFile(path: string, content: Content): Promise<void> {
  const existing = await statIfPresent(path);
  const draft = join(dirname(path), `.boostlab-${process.pid}-${Date.now()}.part`);
  const file = await open(draft, 'wx', existing ? 0o600 : 0o666);
  try {
    try {
      await file.writeFile(content);
      // Only root may give a file away, and some file systems have neither owners nor modes.
      if (existing) await file.chown(existing.uid, existing.gid).catch(() => {});
      if (existing) await file.chmod(existing.mode & 0o777).catch(() => {});
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

async function writerFor(path: string, existing: Stats | undefined): Promise<(content: Content) => Promise<void>> {
  if (existing?.isDirectory() || path.endsWith(sep)) return Promise.reject({ code: 'EISDIR' });
  // Opening /dev/stdout afresh would empty a file that the shell appends to, and fails on a socket.
  if (existing && isSameFile(existing, fstatSync(1))) return print;
  if (existing && isSameFile(existing, fstatSync(2))) return (content) => print(content, process.stderr);
  if (existing) await access(path, constants.W_OK);
  if (existing && !existing.isFile()) return (content) => writeFile(path, content);
  const target = await followLinks(path);
  await access(dirname(target), constants.W_OK);
  return (content) => replaceFile(target, content);
}

/** Checks, before the work, that its result can be saved and would replace no input. Gives the function that saves it. */
export async function prepareOut(path: string, ...inputs: string[]): Promise<(content: Content) => Promise<void>> {
  if (path === '') throw new Refusal('badOption', '--out is empty. Name a file.');
  const refuse = refuseFile('write', path);
  const existing = await statIfPresent(path).catch(refuse);
  const sources = await Promise.all(inputs.map((input) => stat(input).catch(() => undefined)));
  if (existing?.isFile() && sources.some((source) => isSameFile(existing, source)))
    throw new Refusal('outputIsInput', `--out names the input file ${path}, which would be lost. Choose another name.`);
  const write = await writerFor(path, existing).catch(refuse);
  return (content) => write(content).catch(refuse);
}
