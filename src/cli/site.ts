import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { zipSync } from 'fflate';
import { type CheckedCourse, checkCourse, Refusal } from '../node';
import { appFolder } from './appFolder';
import { refuseFile } from './files';
import { prepareOut } from './outFile';
import { note } from './output';
import { scormManifest } from './scormManifest';

/** The files of a site, by their paths within it. */
type Files = Record<string, Uint8Array>;

type Read = { name: string; content: Uint8Array };

const marker = '<meta name="boostlab-course"';
const packageName = 'scorm.zip';

/** The offline cache would go on serving a course after its teacher has changed it. */
const offlineFiles = ['sw.js', 'manifest.webmanifest'];

async function filesIn(folder: string, recursive: boolean): Promise<string[]> {
  const paths = await readdir(folder, { recursive }).catch(refuseFile('read', folder));
  const facts = await Promise.all(paths.map((path) => stat(join(folder, path)).catch(refuseFile('read', path))));
  return paths.filter((_, index) => facts[index].isFile()).map((path) => path.replaceAll(sep, '/'));
}

async function readFolder(folder: string): Promise<Read[]> {
  // A zip in the folder may well be an earlier build of it.
  const names = (await filesIn(folder, false)).filter((name) => !/^\.|\.zip$/i.test(name));
  return Promise.all(
    names.map(async (name) => ({
      name: name.normalize(),
      content: await readFile(join(folder, name)).catch(refuseFile('read', name)),
    })),
  );
}

async function siteOf({ lessons, used }: CheckedCourse, read: Read[], scorm: boolean): Promise<Files> {
  const files = read.filter(({ name }) => used.includes(name));
  const [app, encoder] = [appFolder(), new TextEncoder()];
  const site: Files = {};
  for (const path of await filesIn(app, true))
    if (!offlineFiles.includes(path)) site[path] = await readFile(join(app, path));
  // Hosts and learning platforms mangle unusual names, and some turn Markdown into pages.
  const names = files.map(({ name }, index) => [name, `${index + 1}.txt`]);
  for (const [index, { content }] of files.entries()) site[`course/${names[index][1]}`] = content;
  const tag = `${marker} content="${encodeURIComponent(JSON.stringify({ files: names, scorm }))}">`;
  const page = new TextDecoder().decode(site['index.html']).replace(/<link rel="manifest"[^>]*>/, '');
  site['index.html'] = encoder.encode(page.replace('</head>', `${tag}</head>`));
  const title = lessons[0].part || lessons[0].title;
  if (scorm) site['imsmanifest.xml'] = encoder.encode(scormManifest(title, Object.keys(site)));
  return site;
}

/** Writes only into a folder that is new, empty, or an earlier site, of which it replaces only its own parts. */
async function writeFolder(out: string, site: Files): Promise<void> {
  const held = existsSync(out) ? await readdir(out).catch(refuseFile('write', out)) : [];
  const page = await readFile(join(out, 'index.html'), 'utf8').catch(() => '');
  if (held.some((name) => !name.startsWith('.')) && !page.includes(marker))
    throw new Refusal('fileAccess', `${out} holds other files. Name a new or empty folder, or an earlier course site.`);
  for (const part of ['assets', 'course', 'imsmanifest.xml', packageName])
    await rm(join(out, part), { recursive: true, force: true }).catch(refuseFile('write', out));
  for (const [path, bytes] of Object.entries(site)) {
    await mkdir(dirname(join(out, path)), { recursive: true }).catch(refuseFile('write', out));
    await writeFile(join(out, path), bytes).catch(refuseFile('write', out));
  }
}

export async function buildSite(
  folder: string,
  { out, scorm = false }: { out: string; scorm?: boolean },
): Promise<void> {
  const read = await readFolder(folder);
  const course = await checkCourse(read);
  const site = await siteOf(course, read, scorm);
  const isZip = /\.zip$/i.test(out);
  if (isZip) await (await prepareOut(out, folder))(zipSync(site));
  else await writeFolder(out, scorm ? { ...site, [packageName]: zipSync(site) } : site);
  note(`Built ${out}, with the lessons ${course.lessons.map(({ id }) => id).join(', ')}.`);
  if (scorm) note(`Upload ${isZip ? out : join(out, packageName)} to the learning platform.`);
}
