import { type Notice, Refusal } from '../../../messages';
import { counted, listed, quoted } from '../../../wording';
import { type Batch, type Declaration, type RecordBatch, type Records, recordsOf } from '../batches';
import { checkWidth } from '../limits';
import { findLayout, type Layout } from '../shape/layout';
import { RowFilter } from '../shape/rows';
import type { Content, ReadOptions } from '../types';

export type Entry = Content & { size: number };
export type Opener = (file: Content, options: ReadOptions, notices: Notice[]) => Promise<Records>;

/** A Hive partition: a folder such as `year=2024`, whose value holds for all the rows within. */
export const PARTITION = /^([^=]+)=(.*)$/;

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    new TextDecoder().decode(Uint8Array.from(run.slice(1).split('%'), (byte) => Number.parseInt(byte, 16))),
  );
}

function partitionsOf({ name }: Entry): Map<string, string> {
  const pairs = name
    .split('/')
    .slice(0, -1)
    .flatMap((folder): [string, string][] => {
      const [, key, value] = PARTITION.exec(folder) ?? [];
      return key ? [[unescaped(key), value === '__HIVE_DEFAULT_PARTITION__' ? '' : unescaped(value)]] : [];
    });
  return new Map(pairs);
}

/** Part files as one table, in the order of their names. Only one is open at a time. */
export async function openParts(
  folder: string,
  entries: Entry[],
  options: ReadOptions,
  notices: Notice[],
  open: Opener,
): Promise<Records> {
  const files = entries
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  if (files.length === 0)
    throw new Refusal('emptyFile', `The part files of ${folder} are all empty. Export the table again.`);
  // The largest part shows the layout best.
  const model = files.reduce((largest, file) => (file.size > largest.size ? file : largest));
  const sample = await open(model, options, notices);
  const { names: own, headerRow } = await findLayout(model.name, sample, options, notices);
  const shared = { ...options, delimiter: sample.options.delimiter, headerRow };
  const columns = new Map<string, Declaration>(own.map((name, field) => [name, { ...sample.declared?.[field], name }]));

  async function openPart(file: Entry, found: Notice[]): Promise<{ records: Records; layout: Layout }> {
    const records = await open(file, shared, found);
    return { records, layout: await findLayout(file.name, records, shared, []) };
  }

  // Sparse formats name only the columns that a part has values for.
  const isSparse = sample.format === 'json' || sample.format === 'libsvm';
  for (const file of isSparse ? files : []) {
    const { declared = [], zeroBased } = await open(file, shared, []);
    if (zeroBased !== sample.zeroBased)
      throw new Refusal('partsDiffer', `Only some parts of ${folder} have an index 0. Join them into one file.`);
    for (const column of declared) {
      const agrees = (columns.get(column.name) ?? column).type === column.type;
      columns.set(column.name, { ...column, type: agrees ? column.type : undefined });
    }
  }
  const stored = [...columns.keys()];
  const keys = [...new Set(files.flatMap((file) => [...partitionsOf(file).keys()]))].filter((key) => !columns.has(key));
  checkWidth(folder, stored.length + keys.length);
  const added = keys.length > 0 ? ` The names of their folders gave ${listed(keys.map(quoted))}.` : '';
  notices.push({
    code: 'partsJoined',
    level: 'info',
    text: `Read ${counted(files.length, 'part file')} as one table.${added}`,
  });
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const absent = sample.format === 'libsvm' ? '0' : '';

  return {
    ...{ format: sample.format, storesNumbers: sample.storesNumbers, zeroBased: sample.zeroBased, parts: files.length },
    options: { ...sample.options, headerRow },
    declared: [...columns.values(), ...keys.map((name) => ({ name }))],
    async *batches(passNotices) {
      let [line, done] = [0, 0];
      for (const file of files) {
        const found: Notice[] = [];
        const { records, layout } = await openPart(file, file === model ? [] : found);
        const places = stored.map((name) => layout.names.indexOf(name));
        const odd = [...stored.filter((_, at) => places[at] < 0), ...layout.names.filter((name) => !columns.has(name))];
        if (odd.length > 0 && !isSparse) {
          throw new Refusal(
            'partsDiffer',
            `In ${folder}, only one of ${quoted(model.name)} and ${quoted(file.name)} has ${listed(odd.map(quoted))}. Give all parts the same columns, or name one as the sheet.`,
          );
        }
        const partitions = partitionsOf(file);
        const values = keys.map((key) => partitions.get(key) ?? '');
        const widened = (batch: Batch): RecordBatch => {
          const rows = recordsOf(batch).map((cells) => [...places.map((place) => cells[place] ?? absent), ...values]);
          return { records: rows, lines: rows.map(() => ++line), share: (done + batch.share * file.size) / total };
        };
        const filter = new RowFilter(layout, undefined);
        for await (const batch of records.batches(found)) for (const rows of filter.take(batch)) yield widened(rows);
        for (const rows of filter.finish()) yield widened(rows);
        done += file.size;
        const warnings = [...found, ...filter.notices(file.name, false)].filter(({ level }) => level === 'warning');
        passNotices.push(...warnings.map((notice) => ({ ...notice, text: `${file.name}: ${notice.text}` })));
      }
    },
  };
}
