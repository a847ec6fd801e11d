import { zipSync } from 'fflate';
import { openFile } from '../shared/state/opening';
import { showAlert } from '../shared/state/store';
import { openIfLessons } from './droppedLessons';

/** The reader's limit for a zip archive. */
const MOST_BYTES = 2 ** 30;

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<[path: string, file: File]> {
  if (entry.isFile) {
    yield [
      entry.fullPath,
      await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    ];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length > 0; entries = await next()) {
    for (const inner of entries) yield* filesIn(inner);
  }
}

/** The same folder always gives the same bytes, by which its stored work is found again. */
async function zipped(folder: FileSystemEntry): Promise<File> {
  const files: [string, Uint8Array][] = [];
  let size = 0;
  for await (const [path, file] of filesIn(folder)) {
    size += file.size;
    if (size > MOST_BYTES) throw new Error('it holds more than 1 GB');
    files.push([path.slice(1), new Uint8Array(await file.arrayBuffer())]);
  }
  files.sort(([first], [second]) => (first < second ? -1 : 1));
  return new File([zipSync(Object.fromEntries(files), { level: 0, mtime: new Date(2000, 0) })], folder.name);
}

/** Opens a folder as a zip archive, which the page can store and read again like any file. */
export async function openFolder(folder: FileSystemEntry): Promise<void> {
  const file = await zipped(folder).catch(({ message }: Error) => {
    const text = `The folder ${folder.name} cannot be opened (${message}). Open one of its files, or use the boostlab command.`;
    showAlert('opening', { level: 'error', text });
  });
  if (file && !(await openIfLessons([new File([file], `${file.name}.zip`)]))) await openFile(file);
}
