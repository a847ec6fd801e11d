import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync, unzipSync, zipSync } from 'fflate';
import { readRecords, readTable } from '../../src/engine/data/table/read';
import { bytesSource } from '../../src/engine/data/table/source';
import { exportModel, loadModel, predict, saveModel, train } from '../../src/engine/index';
import { Refusal } from '../../src/engine/messages';
import { readCourse } from '../../src/engine/teaching/course/course';

export interface Parser {
  /** Sound inputs, which are then changed at random. */
  fixtures(): Uint8Array[];
  /** Opens an input and uses the result. It may throw a `Refusal`, and nothing else. */
  open(bytes: Uint8Array): Promise<void>;
}

const root = new URL('../../', import.meta.url);

function filesIn(folder: string, name: RegExp): Uint8Array[] {
  const paths = readdirSync(new URL(folder, root), { recursive: true, encoding: 'utf8' }).sort();
  return paths.filter((path) => name.test(path)).map((path) => readFileSync(new URL(`${folder}/${path}`, root)));
}

function filesInZip(zip: string, name: RegExp): Uint8Array[] {
  return Object.values(unzipSync(readFileSync(new URL(zip, root)), { filter: (file) => name.test(file.name) }));
}

function written(ending: string): Uint8Array[] {
  return filesInZip('src/engine/data/table/fixtures/writers.zip', new RegExp(`\\${ending}$`));
}

function foreignModels(library: string): Parser {
  const name = new RegExp(`^${library}.*/model$`);
  return { fixtures: () => filesInZip('src/engine/formats/foreign/fixtures/models.zip', name), open: openModel };
}

function texts(...sources: string[]): Uint8Array[] {
  return sources.map((text) => Buffer.from(text));
}

async function openTable(bytes: Uint8Array): Promise<void> {
  const source = bytesSource('input', bytes);
  const { reading, rowCount, columns } = await readTable(source);
  let count = 0;
  for await (const batch of readRecords(source, reading))
    count += batch.filter(({ length }) => length === columns.length).length;
  if (count !== rowCount) throw new Error(`The table has ${rowCount} rows, and ${count} records line up with them.`);
}

async function openModel(bytes: Uint8Array): Promise<void> {
  const model = await loadModel(bytes);
  saveModel(model);
  await predict(model, [Object.fromEntries(model.features.map((name) => [name, 1]))]);
}

async function openFormulaModel(bytes: Uint8Array): Promise<void> {
  const model = await loadModel(bytes);
  await predict(model, filesIn('src/engine/data/formulas/fixtures', /\.csv$/)[0]);
  await Promise.all((['sql', 'xgboost'] as const).map((format) => exportModel(model, { format })));
}

const formulaRows = Array.from({ length: 12 }, (_, row) => ({
  a: row % 5 === 0 ? null : row - 4,
  'b c': row % 3,
  city: ['Paris', 'Oslo'][row % 2],
  day: `2024-02-${18 + row}`,
  y: row,
}));

/** A formula that is accepted must also be replayed from the saved model, and be written as SQL. */
async function openFormula(bytes: Uint8Array): Promise<void> {
  const derive = { f: new TextDecoder().decode(bytes) };
  const model = await train(formulaRows, { target: 'y', derive, features: ['f', 'a'], settings: { rounds: 1 } });
  try {
    await predict(await loadModel(saveModel(model)), formulaRows);
  } catch (error) {
    throw new Error(`It trains, but cannot be replayed: ${error}`);
  }
  await exportModel(model, { format: 'sql' });
}

/** A lesson's mistakes are its refusal. */
async function openLesson(bytes: Uint8Array): Promise<void> {
  const tables = readdirSync(new URL('lessons', root))
    .filter((name) => name.endsWith('.csv'))
    .map((name) => ({ name, content: new Blob([readFileSync(new URL(`lessons/${name}`, root))]) }));
  const { mistakes } = await readCourse([{ name: 'lesson.md', content: new Blob([Buffer.from(bytes)]) }, ...tables]);
  if (mistakes.length > 0) throw new Refusal('badLesson', mistakes.map(({ text }) => text).join(' '));
}

/** Every parser of ours that meets a user's file. */
export const parsers: Record<string, Parser> = {
  csv: { fixtures: () => written('.csv'), open: openTable },
  json: { fixtures: () => written('.jsonl'), open: openTable },
  xlsx: { fixtures: () => written('.xlsx'), open: openTable },
  parquet: { fixtures: () => written('.parquet'), open: openTable },
  sparse: {
    fixtures: () =>
      texts(
        '0\n1 1:0.5 3:2 # note\n-1 qid:2 2:1e-3\n',
        `@relation r\n@attribute 'a b' real\n@attribute k {x,X,none}\n@attribute d date "dd/MM/yyyy HH:mm"\n@data\n1.5,x,'01/02/2020 10:00' % note\n?,none,?\n{1 X}\n`,
      ),
    open: openTable,
  },
  archive: {
    fixtures: () =>
      written('.csv').flatMap((csv) => [gzipSync(csv), zipSync({ 'k=a/part-0.csv': csv, 'k=b/part-0.csv': csv })]),
    open: openTable,
  },
  model: { fixtures: () => filesIn('src/engine/formats/boostlab/fixtures', /\.model$/), open: openModel },
  formula: {
    fixtures: () =>
      texts(
        'a / [b c] + 1.5e2',
        'IF(city = "Paris" AND NOT(a > 2), ROUND(LOG(a, 2) ^ -1, 1), "")',
        'DATEDIF("2020-01-31", day + a, "M") - WEEKDAY(DATE(2024, a, 1), 2)',
        "COALESCE(LEFT(city, 2) & 'x', city)",
        'MAX(day, "2024-02-20") + 100000',
      ),
    open: openFormula,
  },
  formulaModel: { fixtures: () => filesIn('src/engine/data/formulas/fixtures', /\.model$/), open: openFormulaModel },
  xgboost: foreignModels('xgboost'),
  lightgbm: foreignModels('lightgbm'),
  catboost: foreignModels('catboost'),
  lesson: { fixtures: () => filesIn('lessons', /\.md$/), open: openLesson },
  sparkModel: { fixtures: () => filesIn('src/engine/formats/sparkModel/fixtures', /\.zip$/), open: openModel },
};
