// Measures Best accuracy against five-fold CatBoost and LightGBM, and the coverage of ranges; docs/accuracy.md gives the method.
import { existsSync } from 'node:fs';
import { mean, range, sum } from 'd3-array';
import { calibrateRanges } from '../../src/engine/evaluation/ranges';
import { predictScores } from '../../src/engine/model/predict';
import { predictRanges } from '../../src/engine/model/ranges';
import { defaultsFor, type OurResult, openTable, runOurs } from './ours';
import { type Blend, blendResult, lightgbmAt, peerSplit, runBlends, runPeers, usualPeers } from './peers';
import { average, fixed, geometricMean, judge, printHeader, printRow, seeds } from './report';
import { type BenchTable, freshTables, moreGuiding, tables } from './tables';

const targets = { loss: 0.98, time: 0.1, coverage: [0.88, 0.92], third: 0.85 };
const LEVEL = 0.9;

const present = tables.filter(({ path, source }) => source || existsSync(path));
const judged = present.filter(({ group, source }) => group === 'unseen' && source?.kind !== 'simulated');
runPeers([...present, ...moreGuiding, ...freshTables], seeds, () => []);

const trained = new Map<string, OurResult[]>();

/** Our results on each seed's split. */
async function ours(table: BenchTable, folds: number): Promise<OurResult[]> {
  const key = `${table.name} ${folds}`;
  const results = trained.get(key) ?? [];
  const open = await openTable(table);
  for (const seed of seeds.slice(results.length))
    results.push(await runOurs(open, peerSplit(table, seed), { seed, folds }));
  if (table.task === 'regression') trained.set(key, results);
  return results;
}

async function compareWithBlend(title: string, chosen: BenchTable[]): Promise<void> {
  console.log(`\nBest accuracy on the ${title} tables\n`);
  const blends: Blend[] = [];
  for (const table of chosen) {
    const [lightgbm, , catboost] = usualPeers;
    blends.push({ table, runs: [lightgbm, lightgbmAt(defaultsFor(await openTable(table))), catboost] });
  }
  runBlends(blends, seeds);
  printHeader([
    'table',
    '/ one model of ours',
    '/ 5 LightGBM',
    '/ 5 CatBoost',
    '/ both averaged',
    'our seconds',
    'theirs',
  ]);
  const lines: { ratios: number[]; seconds: number[] }[] = [];
  for (const blend of blends) {
    const [one, best] = [await ours(blend.table, 1), await ours(blend.table, 5)];
    const theirs = seeds.map((seed) => blendResult(blend, seed));
    const alone = ['lightgbm', 'catboost'].map((library) => Number(mean(theirs, (result) => result.alone[library])));
    const ratios = [average(one, 'loss'), ...alone, average(theirs, 'loss')].map(
      (loss) => average(best, 'loss') / loss,
    );
    const seconds = [best, theirs].map((results) => average(results, 'seconds'));
    printRow([blend.table.name, ...ratios.map(fixed), ...seconds.map((own) => own.toFixed(1))]);
    lines.push({ ratios, seconds });
  }
  const means = range(4).map((peer) => geometricMean(lines, peer));
  const totals = range(2).map((side) => sum(lines, ({ seconds }) => seconds[side]));
  printRow(
    ['geometric mean; sum', ...means.map(fixed), ...totals.map((own) => own.toFixed(1))].map((cell) => `**${cell}**`),
  );
  judge('loss over the averaged peers', means[3], means[3] <= targets.loss, `at most ${targets.loss}`);
  const time = totals[0] / totals[1];
  judge("share of the peers' processor time", time, time < targets.time, `under ${targets.time}`);
}

/** The share of test rows within their range: of all, then of each third by predicted value. */
async function coverages({ model, data }: OurResult): Promise<number[]> {
  const { matrix, target, split } = data;
  const predicted = predictScores(model, matrix, { rows: split.test });
  const calibrated = { ...model, ranges: await calibrateRanges(model, data) };
  const { lower, upper } = predictRanges(calibrated, { matrix, rows: split.test, predicted }, LEVEL);
  const held = [...predicted.keys()]
    .sort((first, second) => predicted[first] - predicted[second])
    .map((at) => Number(lower[at] <= target[split.test[at]] && target[split.test[at]] <= upper[at]));
  const thirds = range(3).map((third) => held.filter((_, rank) => Math.floor((3 * rank) / held.length) === third));
  return [held, ...thirds].map((some) => Number(mean(some)));
}

const meansOf = (lines: number[][]): number[] => lines[0].map((_, at) => Number(mean(lines, (line) => line[at])));

async function measureRanges(group: BenchTable['group'], folds: number): Promise<void> {
  console.log(`\nRanges on the ${group} tables, with folds=${folds}\n`);
  printHeader(['table', 'test rows', 'covered', 'lowest third', 'middle third', 'highest third']);
  const percents = (shares: number[]): string[] => shares.map((share) => `${(100 * share).toFixed(1)}%`);
  const lines: number[][] = [];
  for (const table of present.filter((one) => one.group === group && one.task === 'regression')) {
    const results = await ours(table, folds);
    const line = meansOf(await Promise.all(results.map(coverages)));
    printRow([table.name, results[0].data.split.test.length.toLocaleString('en'), ...percents(line)]);
    lines.push(line);
  }
  const [all, ...thirds] = meansOf(lines);
  printRow(['**mean**', '', ...percents([all, ...thirds]).map((cell) => `**${cell}**`)]);
  const [least, most] = targets.coverage;
  judge('coverage', all, all >= least && all <= most, `${least} to ${most}`);
  judge(
    'lowest coverage of a third',
    Math.min(...thirds),
    Math.min(...thirds) >= targets.third,
    `at least ${targets.third}`,
  );
}

const guiding = [...present, ...moreGuiding].filter(({ group }) => group === 'guiding');
const sections: Record<string, () => Promise<void>> = {
  unseen: () => compareWithBlend('unseen', judged),
  fresh: () => compareWithBlend('fresh', freshTables),
  guiding: () => compareWithBlend('guiding', guiding),
  async ranges(): Promise<void> {
    await measureRanges('unseen', 1);
    await measureRanges('unseen', 5);
    await measureRanges('guiding', 1);
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : ['unseen', 'fresh', 'ranges'];
const unknown = asked.find((name) => !Object.hasOwn(sections, name));
if (unknown) throw new Error(`"${unknown}" is no section. Choose from ${Object.keys(sections).join(', ')}.`);
for (const name of asked) await sections[name]();
