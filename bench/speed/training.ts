import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { readModel } from '../../src/engine/formats/boostlab/file';
import { recordOf } from '../../src/engine/model/record';
import type { TrainingRequest } from '../../src/engine/training/types';
import { cliPath } from '../../test/cli';
import { Engine } from './browser';
import { alternate, type Measure, timeProcess } from './measure';
import { npmPackages, Peer, python, pythonScript } from './peers';
import { figure, judged, printHead, printRow } from './report';
import { type BenchTable, cacheFolder, claimsTable, denseTable } from './tables';

export interface Session {
  url: string;
  repeats: number;
  tables(): BenchTable[];
}

/** What speed_peers.py gives the peers too. How categories are cut is left to each library's defaults. */
export const hundredRounds = {
  rounds: 100,
  learningRate: 0.1,
  maxDepth: 6,
  maxBins: 255,
  minLeafRows: 20,
  l2: 1,
  rowFraction: 1,
  featureFraction: 1,
  validation: 0,
};

export const modelPath = join(cacheFolder, 'model.json');

function standard(threads: number): Omit<TrainingRequest, 'problem'> {
  return { recipe: 'standard', settings: hundredRounds, threads };
}

function testLoss(modelFile: string, { test, target, positive }: BenchTable): number {
  writeFileSync(modelPath, modelFile);
  const csv = execFileSync(process.execPath, [cliPath, 'predict', modelPath, test], {
    maxBuffer: 1 << 29,
    stdio: 'pipe',
  });
  const rows = Papa.parse<Record<string, string>>(String(csv), { header: true, skipEmptyLines: true }).data;
  const losses = rows.map((row) =>
    positive
      ? -Math.log(Number(row[`probability_${row[target]}`]))
      : (Number(row[target]) - Number(row.prediction)) ** 2,
  );
  return losses.reduce((sum, loss) => sum + loss) / losses.length;
}

export async function againstNative({ url, repeats, tables }: Session): Promise<void> {
  const details: string[][] = [];
  const times = ['Boostlab, s', 'LightGBM, s', 'XGBoost, s', 'of LightGBM (≤ 0.8)', 'of XGBoost (≤ 1)'];
  printHead('100 rounds, depth 6, 255 bins', 'table', 'threads', ...times);
  for (const table of tables()) {
    const engine = await Engine.open(url, table);
    const peers = [await Peer.inPython('lightgbm', table), await Peer.inPython('xgboost', table)];
    let measures: Measure[] = [];
    for (const threads of [1, 2]) {
      const contenders = [() => engine.train(standard(threads)), ...peers.map((peer) => () => peer.run({ threads }))];
      measures = await alternate(contenders, repeats);
      const [ours, lightgbm, xgboost] = measures.map(({ seconds }) => seconds);
      const what = `${table.name} on ${threads} threads, time against`;
      const ratios = [
        judged(`${what} LightGBM`, ours / lightgbm, { atMost: 0.8 }),
        judged(`${what} XGBoost`, ours / xgboost, { atMost: 1 }),
      ];
      printRow(table.name, threads, ...measures.map(({ seconds }) => figure(seconds)), ...ratios);
    }
    const losses = [testLoss(await engine.modelFile(), table), ...measures.slice(1).map(({ loss }) => loss as number)];
    details.push([
      table.name,
      ...losses.map((loss) => figure(loss, 5)),
      judged(`${table.name}, test loss`, losses[0] / Math.min(losses[1], losses[2]), { atMost: 1.01 }),
      measures.map(({ megabytes }) => figure(megabytes)).join(' / '),
    ]);
    for (const peer of peers) peer.close();
    await engine.close();
  }
  const losses = ['Boostlab', 'LightGBM', 'XGBoost', 'of the better peer (≤ 1.01)'];
  printHead('Test loss and peak memory of those runs', 'table', ...losses, 'memory of each, MB');
  for (const row of details) printRow(...row);
}

export async function againstNpm({ url, repeats }: Session): Promise<void> {
  const table = denseTable(20_000);
  printHead(
    'npm packages, 20,000 dense rows, one thread',
    'package',
    'its trees',
    'its time, s',
    'Boostlab, s',
    'times faster (≥ 15)',
  );
  const engine = await Engine.open(url, table);
  for (const name of Object.keys(npmPackages) as (keyof typeof npmPackages)[]) {
    const peer = await Peer.fromNpm(name, table);
    const [ours, theirs] = await alternate([() => engine.train(standard(1)), () => peer.run()], repeats);
    const ratio = judged(name, theirs.seconds / ours.seconds, { atLeast: 15 });
    printRow(`${name} ${npmPackages[name]}`, figure(theirs.trees), figure(theirs.seconds), figure(ours.seconds), ratio);
    peer.close();
  }
  await engine.close();
}

export async function againstSpark({ url, repeats }: Session): Promise<void> {
  const table = claimsTable();
  printHead('Spark recipe, 10 rounds, depth 10', 'table', 'Boostlab, s', 'Spark local[2], s', 'times faster (≥ 5)');
  const engine = await Engine.open(url, table);
  const peer = await Peer.inPython('spark', table);
  const settings = { rounds: 10, maxDepth: 10, maxBins: 330, validation: 0 };
  const train = (): Promise<Measure> => engine.train({ recipe: 'spark', settings, threads: 2 });
  // One of Spark's runs is long enough to average out, so it answers for all the turns.
  let sparkRun: Promise<Measure> | undefined;
  const [ours, theirs] = await alternate([train, () => (sparkRun ??= peer.run())], repeats);
  const ratio = judged('Spark', theirs.seconds / ours.seconds, { atLeast: 5 });
  printRow(table.name, figure(ours.seconds), figure(theirs.seconds), ratio);
  peer.close();
  await engine.close();
}

export async function reading({ url, repeats }: Session): Promise<void> {
  const table = denseTable(500_000);
  printHead('Reading a CSV into columns', 'table', 'Boostlab, s', 'pandas, s', 'ratio (≤ 1)');
  const engine = await Engine.open(url, table);
  const peer = await Peer.inPython('pandas', table);
  const [ours, theirs] = await alternate([() => engine.read(table.target), () => peer.run()], repeats);
  const ratio = judged('reading', ours.seconds / theirs.seconds, { atMost: 1 });
  printRow(table.name, figure(ours.seconds), figure(theirs.seconds), ratio);
  peer.close();
  await engine.close();
}

/** The whole of `boostlab train`, on two threads. */
export function timeCommand({ train, target }: BenchTable, settings: object): Promise<Measure> {
  const sets = Object.entries(settings).flatMap((pair) => ['--set', pair.join('=')]);
  const flags = ['--target', target, '--out', modelPath, '--threads', '2', ...sets];
  return timeProcess(process.execPath, [cliPath, 'train', train, ...flags]);
}

/** The settings of the model that the command saved last, under LightGBM's names. */
function savedSettings(): object {
  const { settings } = recordOf(readModel(readFileSync(modelPath, 'utf8')));
  return {
    num_iterations: settings.rounds,
    learning_rate: settings.learningRate,
    max_depth: settings.maxDepth,
    num_leaves: 2 ** settings.maxDepth,
    min_data_in_leaf: settings.minLeafRows,
    lambda_l2: settings.l2,
    feature_fraction_bynode: settings.featureFraction,
    bagging_fraction: settings.rowFraction,
    bagging_freq: 1,
    early_stopping_round: settings.validation > 0 ? settings.patience : 0,
    validation: settings.validation,
  };
}

export async function fileToModel({ repeats, tables }: Session): Promise<void> {
  const columns = ['settings', '`boostlab train`, s', 'pandas and LightGBM, s', 'ratio (≤ 1)'];
  printHead('From CSV to saved model, two threads, start-up included', 'table', ...columns);
  for (const table of tables()) {
    for (const [name, settings] of Object.entries({ '100 rounds': hundredRounds, 'our defaults': {} })) {
      const peer = [pythonScript, 'file-to-model', JSON.stringify(table), join(cacheFolder, 'model.txt')];
      const contenders = [
        () => timeCommand(table, settings),
        () => timeProcess(python(), [...peer, JSON.stringify(savedSettings())]),
      ];
      // The defaults run for up to thousands of rounds, which is long enough to average out.
      const [ours, theirs] = await alternate(contenders, settings === hundredRounds ? repeats : 1);
      const ratio = judged(`${table.name}, ${name}, CSV to model`, ours.seconds / theirs.seconds, { atMost: 1 });
      printRow(table.name, name, figure(ours.seconds), figure(theirs.seconds), ratio);
    }
  }
}

export async function scaling({ url, repeats }: Session): Promise<void> {
  printHead('Ten times the rows: 100 rounds, two threads', 'measure', 'figure');
  const engines = [await Engine.open(url, denseTable(200_000)), await Engine.open(url, denseTable(2_000_000))];
  const contenders = engines.map((engine) => () => engine.train(standard(2)));
  const [small, large] = await alternate(contenders, repeats);
  printRow('200,000 dense rows, s', figure(small.seconds));
  printRow('2,000,000 dense rows, s', figure(large.seconds));
  printRow('ratio (≤ 12)', judged('ten times the rows', large.seconds / small.seconds, { atMost: 12 }));
  printRow('peak memory, reading included, MB (≤ 1,500)', judged('peak memory', large.megabytes, { atMost: 1500 }));
  const retrain = (seed: number): Promise<Measure> =>
    engines[1].train({ ...standard(2), settings: { ...hundredRounds, rounds: 3, seed } });
  // Memory rises once with the first retrain, and a leak would go on from there.
  await retrain(0);
  const before = await engines[1].heldMegabytes();
  for (let seed = 1; seed <= 10; seed++) await retrain(seed);
  const after = await engines[1].heldMegabytes();
  const growth = before && after && after / before;
  printRow('memory after ten retrains, against before (≤ 1.05)', judged('retraining', growth, { atMost: 1.05 }));
  for (const engine of engines) await engine.close();
}
