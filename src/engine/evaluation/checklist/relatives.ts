import { repeatsOf } from '../../data/features/copies';
import { featureCells, groupsBy } from '../../data/features/groups';
import { nearCopyGroups } from '../../data/features/nearCopies';
import { sourcesOf } from '../../data/features/sources';
import type { Dataset } from '../../data/features/types';
import { namesAnEntity } from '../../data/roles/roles';
import type { Column, Table } from '../../data/table/types';
import { type Notice, type Pause, Refusal } from '../../messages';
import type { Model } from '../../model/types';
import { sampleRows, seededRandom, shuffle } from '../../random';
import { keepValid } from '../../settings/resolve';
import { startTraining } from '../../training/train';
import { quoted } from '../../wording';
import { percent } from '../figures';
import { margin, paired, rowLosses, scoredAt } from '../paired';

const FEWEST_GROUPS = 10;
/** The share of held-out rows that must have a relative in training. */
const FEWEST_RELATED = 0.1;
/** In fewer columns, neighbours chain into whole stretches, and holding one out would test extrapolation. */
const FEWEST_COLUMNS = 3;
/** Past this many cells, number columns are taken for ids by their names alone. */
const SEARCHED_CELLS = 2_000_000;
const SEARCHED_ROWS = 4000;
const TRIAL = { rows: 3000, rowsPerGroup: 40, heldShare: 0.3, columns: 2 };
const trialSettings = { rounds: 120, learningRate: 0.2, maxDepth: 6, minLeafRows: 2, patience: 15 };
/**
 * How much relatives must lower the loss of the rows that have them, and of all held-out rows. A target without noise
 * leaves next to no loss either way, so the fall must also be a share of the baseline's loss.
 */
const HARM = { related: 0.15, overall: 0.1, gross: 0.6, ofBaseline: 0.02 };
/** The standard errors by which it must show. A gross difference needs fewer, since a small table has few groups to show it. */
const Z = { usual: 3, gross: 1.645 };

interface Subject {
  table: Table;
  model: Model;
  data: Dataset;
  /** The rows of all parts, ascending. */
  rows: Int32Array;
}

/** A way in which rows may belong together. */
interface Kinship {
  groups: Int32Array;
  /** The share of held-out rows with a relative in training. */
  related: number;
  /** A sample of the rows that are not their group's own entry. */
  followers: Int32Array;
}

function kinshipOf(groups: Int32Array, { data: { split }, rows }: Subject): Kinship | undefined {
  const trained = new Uint8Array(groups.length);
  for (const row of split.train) trained[groups[row]] = 1;
  const held = split.validation.length + split.test.length;
  const relatedIn = (part: Int32Array): number => part.reduce((count, row) => count + trained[groups[row]], 0);
  const related = (relatedIn(split.validation) + relatedIn(split.test)) / held;
  const followers = rows.filter((row) => groups[row] !== row);
  const sample = sampleRows(followers, 2000, seededRandom(1));
  const repeated = new Set(sample.map((row) => groups[row])).size;
  return related >= FEWEST_RELATED && repeated >= FEWEST_GROUPS ? { groups, related, followers: sample } : undefined;
}

/** From about 0 where a relative's target says no more than a stranger's, to 1 where it is the same. */
function sharedTarget({ groups, followers }: Kinship, { target, classes }: Dataset): number {
  const apart = (a: number, b: number): number =>
    classes.length > 0 ? Number(target[a] !== target[b]) : Math.abs(target[a] - target[b]);
  const strangers = shuffle(followers.slice(), seededRandom(2));
  const near = followers.reduce((sum, row) => sum + apart(row, groups[row]), 0);
  const far = followers.reduce((sum, row, at) => sum + apart(row, groups[strangers[at]]), 0);
  return far > 0 ? 1 - near / far : 0;
}

/** Whether another column with many values stays the same within each group, as a customer's age does. */
function hasFingerprint({ groups, followers }: Kinship, own: Column, { table, model }: Subject): boolean {
  const features = new Set(model.problem.features);
  return table.columns.some((column) => {
    if (column === own || !features.has(column.name)) return false;
    // Its zeros are the same within any group.
    if (column.type === 'number' && column.sparse) return false;
    const cells = 'codes' in column ? column.codes : column.values;
    const same = followers.filter((row) => cells[row] === cells[groups[row]]);
    const distinct = new Set(Array.from(same, (row) => cells[row])).size;
    const byChance = followers.filter((row, at) => cells[row] === cells[followers[(at * 31 + 17) % followers.length]]);
    return same.length >= 0.95 * followers.length && distinct >= FEWEST_GROUPS && byChance.length < same.length / 2;
  });
}

function idColumns(subject: Subject): (Kinship & { name: string; named: boolean; isCode: boolean })[] {
  const { table, model, rows } = subject;
  const { target, weight, group } = model.problem;
  const searchAll = table.rowCount * table.columns.length <= SEARCHED_CELLS;
  const found = table.columns.flatMap((column) => {
    const { name } = column;
    const named = namesAnEntity(name);
    const isLabel = 'codes' in column;
    if ([target, weight, group].includes(name) || column.type === 'date') return [];
    if (isLabel ? column.levels.length < FEWEST_GROUPS : !(named || searchAll)) return [];
    const kinship = kinshipOf(groupsBy(column, rows), subject);
    if (!kinship) return [];
    const manyLabels = isLabel && 10 * column.levels.length >= rows.length;
    const shared = sharedTarget(kinship, subject.data);
    if (!named && !(shared >= 0.1 && (manyLabels || hasFingerprint(kinship, column, subject)))) return [];
    const isCode = isLabel || kinship.followers.every((row) => Number.isInteger(column.values[row]));
    return [
      {
        ...kinship,
        name,
        named,
        isCode,
        rank: shared + (named && shared >= 0.1 ? 2 : 0) + (Number(isLabel) + Number(isCode)) / 2,
      },
    ];
  });
  return found.sort((first, second) => second.rank - first.rank);
}

/** Rows to score, and two training sets of one size: with their relatives, and with strangers in their place. */
function trialRows({ groups }: Kinship, rows: Int32Array): Record<'held' | 'withKin' | 'without', Int32Array> {
  const random = seededRandom(3);
  const members = new Map<number, number[]>();
  let taken = 0;
  for (const row of shuffle(rows.slice(), random)) {
    const own = members.get(groups[row]);
    if (own) {
      if (own.length < TRIAL.rowsPerGroup) own.push(row);
    } else if (taken++ < TRIAL.rows) members.set(groups[row], [row]);
  }
  const [held, kin, strangers]: number[][] = [[], [], []];
  for (const own of shuffle([...members.values()], random)) {
    const size = held.length + kin.length + strangers.length;
    if (size >= TRIAL.rows) break;
    if (own.length > 1 && held.length + kin.length < TRIAL.heldShare * size) {
      held.push(...own.splice(0, Math.ceil(own.length / 5)));
      kin.push(...own);
    } else strangers.push(...own);
  }
  const sorted = (some: number[]): Int32Array => Int32Array.from(some).sort();
  return { held: sorted(held), withKin: sorted([...kin, ...strangers.slice(kin.length)]), without: sorted(strangers) };
}

/** One wild target in either training set would decide the trial. */
function withoutExtremes(rows: Int32Array, { target, classes }: Dataset): Int32Array {
  if (classes.length > 0) return rows;
  const sorted = Float64Array.from(sampleRows(rows, TRIAL.rows, seededRandom(5)), (row) => target[row]).sort();
  const cut = Math.ceil(sorted.length / 100);
  return rows.filter((row) => target[row] >= sorted[cut] && target[row] <= sorted[sorted.length - 1 - cut]);
}

/** The share by which relatives in training lower a quick model's loss; 0 where that is slight or may be luck. */
async function harmOf(kinship: Kinship, { table, model, data, rows }: Subject, pause?: Pause): Promise<number> {
  const { held, withKin, without } = trialRows(kinship, withoutExtremes(rows, data));
  if (held.length < FEWEST_GROUPS) return 0;
  const own = keepValid('standard', { loss: model.loss, ...model.lossParameters }, model.classes.length);
  const request = { problem: model.problem, recipe: 'standard', settings: { ...own, ...trialSettings } } as const;
  let baseline = 0;
  const lossesAfter = async (train: Int32Array): Promise<Float64Array> => {
    const split = { train, validation: held, test: new Int32Array(0) };
    const trial = await startTraining(table, { ...request, split }, pause);
    try {
      while (trial.step()) await pause?.();
    } finally {
      trial.dispose();
    }
    [baseline] = trial.model.training.history.validation;
    return rowLosses(trial.model, scoredAt(trial.model, { data: trial.data, rows: held }, trial.model.roundsInUse));
  };
  try {
    const weights = data.weights && Float64Array.from(held, (row) => Number(data.weights?.[row]));
    const result = paired(await lossesAfter(withKin), await lossesAfter(without), { weights });
    const harm = 1 - result.loss / result.rival;
    const isClear = result.rival - result.loss > margin(result, harm >= HARM.gross ? Z.gross : Z.usual);
    const matters = result.rival - result.loss >= HARM.ofBaseline * baseline;
    return isClear && matters && harm >= HARM.related && harm * kinship.related >= HARM.overall ? harm : 0;
  } catch (error) {
    // So few rows may lack what training needs, and then they prove nothing.
    if (error instanceof Refusal) return 0;
    throw error;
  }
}

function nearCopies(subject: Subject): Kinship | undefined {
  const { table, model, data, rows } = subject;
  if (model.training?.settings.split === 'similar') return undefined;
  const { cells, isLabel } = featureCells(sourcesOf(table, model.problem));
  if (cells.length < FEWEST_COLUMNS) return undefined;
  const judged = sampleRows(rows, 50_000, seededRandom(4));
  const { natural, distinct } = repeatsOf(cells, judged, data.target);
  if (natural && distinct < 0.9 * judged.length) return undefined;
  const { groups, searched } = nearCopyGroups(cells, isLabel, rows, SEARCHED_ROWS);
  const within = (part: Int32Array): Int32Array => part.filter((row) => searched(row));
  const split = { train: data.split.train, validation: within(data.split.validation), test: within(data.split.test) };
  const kinship = kinshipOf(groups, { ...subject, data: { ...data, split } });
  // Among few columns, many rows have a close neighbour by chance.
  return kinship && kinship.related >= FEWEST_RELATED + 2 / cells.length ** 2 ? kinship : undefined;
}

/**
 * Looks for held-out rows with relatives in training: rows of the same id, or near copies. A suspicion is put to the
 * test by training two quick models, with and without the relatives of some rows.
 */
export async function relativeNotices(table: Table, model: Model, data: Dataset, pause?: Pause): Promise<Notice[]> {
  const { train, validation, test } = data.split;
  // Under a time-ordered split, a customer's past is what real use would know too.
  if (validation.length + test.length === 0 || data.time) return [];
  const rows = new Int32Array(train.length + validation.length + test.length);
  rows.set(train);
  rows.set(validation, train.length);
  rows.set(test, train.length + validation.length);
  const subject = { table, model, data, rows: rows.sort() };
  const evidence = (harm: number): string =>
    `In a quick trial, such rows in training lowered the loss by ${percent(harm)}, so the scores flatter the model`;
  const ids = idColumns(subject);
  const about = ({ name, related }: (typeof ids)[number], level: Notice['level'], rest: string): Notice[] => {
    const text = `${percent(related)} of the held-out rows share their ${quoted(name)} with a training row. ${rest}`;
    return [{ code: 'repeatedId', level, column: name, text, fixes: [{ label: `Split by ${name}`, group: name }] }];
  };
  await pause?.();
  const harmfulAmong = async (some: typeof ids): Promise<Notice[] | undefined> => {
    for (const id of some.slice(0, TRIAL.columns)) {
      const harm = sharedTarget(id, data) >= 0.05 ? await harmOf(id, subject, pause) : 0;
      if (harm > 0) return about(id, 'warning', `${evidence(harm)} for any new ${quoted(id.name)}. Use a group split.`);
    }
    return undefined;
  };
  const byId = await harmfulAmong(ids.filter(({ isCode }) => isCode));
  if (byId) return byId;
  const near = nearCopies(subject);
  const harm = near && sharedTarget(near, data) >= 0.1 ? await harmOf(near, subject, pause) : 0;
  if (near && harm > 0 && model.problem.group === undefined) {
    const text = `${percent(near.related)} of the held-out rows have a copy or a near copy among the training rows. ${evidence(harm)}. Keep similar rows on one side of the split.`;
    const fixes = [{ label: 'Keep similar rows together', settings: { split: 'similar' as const } }];
    return [{ code: 'nearCopies', level: 'warning', text, fixes }];
  }
  const named = model.problem.group === undefined && ids.find((id) => id.named && id.related >= 0.5);
  const remark = named ? about(named, 'info', 'If the model is meant for new ones, use a group split.') : [];
  // A measurement that repeats, such as an income, can stand in for an id that the table lacks.
  return (await harmfulAmong(ids.filter(({ isCode }) => !isCode))) ?? remark;
}
