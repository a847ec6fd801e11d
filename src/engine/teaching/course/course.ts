import { crc32 } from '../../data/table/formats/inflate';
import { zipEntries } from '../../data/table/formats/zip';
import { readTable } from '../../data/table/read';
import { bytesSource } from '../../data/table/source';
import { Refusal } from '../../messages';
import { readLesson } from './lesson';
import type { TableFile } from './setup';
import type { Course, CourseFile, Mistake } from './types';

/** A course travels to every student's browser, and is stored there. */
const mostBytes = 50e6;

const clutter = /(?:^|\/)(?:__MACOSX\/|\.[^/]|$)/;

function isLesson(path: string): boolean {
  return /\.(?:md|markdown)$/i.test(path) && !/(?:^|\/)(?:readme|licen[cs]e|changelog)\b[^/]*$/i.test(path);
}

/** macOS writes accents in file names as separate marks. */
function plainName(path: string): string {
  return path.replace(/.*[\\/]/, '').normalize();
}

async function bytesOf(content: Blob): Promise<Uint8Array> {
  return new Uint8Array(await content.arrayBuffer());
}

async function unpack(file: CourseFile): Promise<CourseFile[]> {
  if (!/\.zip$/i.test(file.name)) return [{ ...file, name: plainName(file.name) }];
  const entries = zipEntries(file.name, await bytesOf(file.content)).filter(({ name }) => !clutter.test(name));
  if (entries.reduce((total, { size }) => total + size, 0) > mostBytes)
    throw new Refusal('badLesson', `${file.name} holds over ${mostBytes / 1e6} MB. Give the lessons smaller tables.`);
  const files = [];
  for (const entry of entries) {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    for await (const { bytes } of entry.chunks()) parts.push(bytes.slice());
    files.push({ name: plainName(entry.name), content: new Blob(parts) });
  }
  return files;
}

/** Tells a zip of lessons from a zip of data, whose notes have no front matter. */
export async function holdsLessons(zip: CourseFile): Promise<boolean> {
  if (zip.content.size > mostBytes) return false;
  const lessons = (await unpack(zip).catch(() => [])).filter(({ name }) => isLesson(name));
  const texts = await Promise.all(lessons.map(({ content }) => content.text()));
  return texts.some((text) => text.trimStart().startsWith('---'));
}

async function readTableFile({ name, content }: CourseFile): Promise<TableFile | string> {
  if (content.size > mostBytes) return `${name} is over ${mostBytes / 1e6} MB. Give the lesson a smaller table.`;
  const bytes = await bytesOf(content);
  try {
    const { columns } = await readTable(bytesSource(name, bytes));
    return { name, id: `${name} ${crc32(bytes, 0) >>> 0}`, columns: columns.map((column) => column.name) };
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** Reads Markdown lessons and the tables that they name, loose or in zips. Folders within a zip are ignored. */
export async function readCourse(given: CourseFile[]): Promise<Course> {
  const files = (await Promise.all(given.map(unpack))).flat();
  const sources = files.filter(({ name }) => isLesson(name));
  if (sources.length === 0) throw new Refusal('badLesson', 'There is no lesson here. Its file name must end in .md.');
  sources.sort((first, second) => first.name.localeCompare(second.name, 'en', { numeric: true }));
  const tables = new Map<CourseFile, TableFile | string>();
  const findTable = async (path: string): Promise<TableFile | string> => {
    const [file, twin] = files.filter(({ name }) => name === plainName(path));
    if (!file) return `${path} is missing. Keep it beside the lesson, and open the two together or in one zip.`;
    if (twin) return `Two files are named ${file.name}. Rename one.`;
    if (!tables.has(file)) tables.set(file, await readTableFile(file));
    return tables.get(file) as TableFile | string;
  };
  const lessons: Course['lessons'] = [];
  const mistakes: Mistake[] = [];
  for (const { name, content } of sources) {
    const text = await content.text();
    const broken = text.indexOf('\ufffd');
    const line = text.slice(0, Math.max(0, broken)).split('\n').length;
    const read =
      broken < 0
        ? await readLesson(name, text, findTable)
        : [{ file: name, line, text: 'Some letters cannot be read. Save the file as UTF-8.' }];
    if (Array.isArray(read)) mistakes.push(...read);
    else if (lessons.every(({ id }) => id !== read.id)) lessons.push(read);
    else mistakes.push({ file: name, line: 1, text: `Another lesson has the id "${read.id}". Give this its own.` });
  }
  return { lessons, mistakes, files: [...sources, ...tables.keys()] };
}
