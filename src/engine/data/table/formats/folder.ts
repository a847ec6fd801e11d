import { type Notice, Refusal } from '../../../messages';
import { listed, quoted } from '../../../wording';
import type { Records } from '../batches';
import { nameWords } from '../columns';
import type { ReadOptions } from '../types';
import { type Entry, type Opener, openParts, PARTITION } from './parts';

const TABLE_NAME = /\.(?:csv|tsv|tab|data|dat|arff|libsvm|svm|xlsx|parquet|jsonl|ndjson)(?:\.gz)?$/i;
const CLUTTER =
  /(?:^|\/)(?:__MACOSX\/|\.[^/]|_(?:SUCCESS|(?:common_)?metadata)$|_(?:committed|started)_|_temporary\/|Thumbs\.db$|$)/;
/** As Spark, Dask, DuckDB, Arrow and Hive name their part files. */
const PART_NAME = /^(?:part[-._](?:[mr]-)?\d|data_\d+\.parquet$|[\da-f]{32}(?:-\d+)?\.|\d{6}_\d+(?:$|\.))/;

/** One file, or the part files of one folder. */
interface Candidate {
  name: string;
  files: Entry[];
  isParted: boolean;
}

function candidatesAmong(files: Entry[]): Candidate[] {
  const found = new Map<string, Candidate>();
  for (const file of files) {
    const folders = file.name.split('/');
    const base = folders.pop() ?? '';
    const partition = folders.findIndex((folder) => PARTITION.test(folder));
    const isParted = partition >= 0 || PART_NAME.test(base);
    const name = isParted ? `${folders.slice(0, partition < 0 ? undefined : partition).join('/') || '.'}/` : file.name;
    const candidate = found.get(name) ?? { name, files: [], isParted };
    found.set(name, candidate).get(name)?.files.push(file);
  }
  return [...found.values()];
}

function rank({ name, isParted }: Candidate): number {
  if (!isParted && !TABLE_NAME.test(name)) return /\.json(?:\.gz)?$/i.test(name) ? 0.5 : 0;
  return 1 + Number(/(?:\b|\d)train|train(?:ing)?\b/.test(nameWords(name)));
}

/** Reads the table that the user named; otherwise the one named for training, or the largest that is named like a table. */
export async function openFolder(
  folder: string,
  entries: Entry[],
  options: ReadOptions,
  notices: Notice[],
  open: Opener,
): Promise<Records> {
  if (entries.some(({ name }) => /(?:^|\/)_delta_log\/|(?:^|\/)metadata\/.*\.metadata\.json$/.test(name))) {
    throw new Refusal(
      'unsupportedFile',
      `${folder} is a Delta or Iceberg table, whose files may hold deleted rows. Export the table as plain Parquet.`,
    );
  }
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  if (files.length === 0) throw new Refusal('emptyFile', `${folder} holds no files. Choose another.`);
  const singles = files.map((file) => ({ name: file.name, files: [file], isParted: false }));
  const candidates = options.legacy && !options.trainedOn ? singles : candidatesAmong(files);
  const names = candidates.map(({ name }) => name);
  const size = (candidate: Candidate): number => candidate.files.reduce((total, file) => total + file.size, 0);
  const [best] = candidates.toSorted((first, second) => rank(second) - rank(first) || size(second) - size(first));
  const sheet = files.length > 1 ? options.sheet : undefined;
  const chosen =
    sheet === undefined ? best : [...candidates, ...singles].find(({ name }) => name === sheet || name === `${sheet}/`);
  if (!chosen) {
    throw new Refusal(
      'unknownSheet',
      `${folder} has no file ${quoted(sheet ?? '')}. It holds ${listed(names.map(quoted), 12)}.`,
    );
  }
  if (sheet === undefined && names.length > 1) {
    const text = `${folder} holds ${listed(names.map(quoted))}. Only ${quoted(chosen.name)} was read. To read another, name it as the sheet.`;
    notices.push({
      code: 'sheetChosen',
      level: candidates.filter((other) => rank(other) >= 1).length > 1 ? 'warning' : 'info',
      text,
    });
  }
  const within = files.length > 1 ? { ...options, sheet: undefined } : options;
  const inner = await (chosen.isParted
    ? openParts(folder, chosen.files, within, notices, open)
    : open(chosen.files[0], within, notices));
  if (names.length === 1 && sheet === undefined) return inner;
  return {
    ...inner,
    sheets: names,
    get options(): ReadOptions {
      return { ...inner.options, sheet: chosen.name };
    },
  };
}
