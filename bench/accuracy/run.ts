// Compares the Standard recipe's defaults with LightGBM, XGBoost and CatBoost; docs/accuracy.md gives the method.
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { mean, sum } from 'd3-array';
import { findSetting, parseSetting } from '../../src/engine/settings/resolve';
import { hasShared, sharedPath } from '../../test/shared';
import { churnAccuracy, openTable, runOurs } from './ours';
import { type Peer, peerLabels, peerResult, peerSplit, type Result, runPeers } from './peers';
import { type BenchTable, tables } from './tables';

const seeds = [1, 2, 3];
const targets = { geometricMean: 0.99, worstTable: 1.05, churnAccuracy: 0.945 };

const list = (text: string): string[] => text.split(',');
const options = new Command('npm run bench:accuracy --')
  .option('--tables <names>', 'only the tables whose names start like these', list)
  .option('--peers <names>', 'the peers beside LightGBM', list, ['xgboost', 'catboost'])
  .option('--set <name=value...>', 'try a setting in place of its default')
  .parse()
  .opts<{ tables?: string[]; peers: string[]; set?: string[] }>();

const peers = (Object.keys(peerLabels) as Peer[]).filter((peer) => peer === 'lightgbm' || options.peers.includes(peer));
const settings = Object.fromEntries(
  (options.set ?? []).map((pair) => {
    const [written, value = ''] = pair.split('=');
    const name = findSetting('standard', written);
    return [name, parseSetting('standard', name, value)];
  }),
);

interface Line {
  table: BenchTable;
  /** Our mean loss over each peer's. */
  ratios: number[];
  /** Ours, then each peer's. */
  seconds: number[];
}

const average = (results: Result[], key: keyof Result): number => mean(results, (result) => result[key]) ?? Number.NaN;
const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
const fixed = (value: number): string => value.toFixed(3);

async function compare(table: BenchTable): Promise<Line> {
  const open = await openTable(table);
  const ours: (Result & { rounds: number })[] = [];
  for (const seed of seeds) ours.push(await runOurs(open, peerSplit(table, seed), { ...settings, seed }));
  const theirs = peers.map((peer) => seeds.map((seed) => peerResult(table, seed, peer)));
  const loss = average(ours, 'loss');
  const ratios = theirs.map((results) => loss / average(results, 'loss'));
  const seconds = [ours, ...theirs].map((results) => average(results, 'seconds'));
  printRow([
    table.name,
    `${open.table.rowCount.toLocaleString('en')} x ${open.problem.features.length}`,
    `${table.task === 'regression' ? 'RMSE' : 'log loss'} ${Number(loss.toPrecision(4))}`,
    ...ratios.map(fixed),
    Math.round(mean(ours, ({ rounds }) => rounds) ?? 0),
    seconds[0].toFixed(1),
  ]);
  return { table, ratios, seconds };
}

function geometricMean(lines: Line[], peer: number): number {
  return Math.exp(mean(lines, ({ ratios }) => Math.log(ratios[peer])) ?? Number.NaN);
}

async function compareGroup(group: BenchTable[]): Promise<Line[]> {
  if (group.length === 0) return [];
  const header = [
    'table',
    'rows x features',
    'our loss',
    ...peers.map((peer) => `/ ${peerLabels[peer]}`),
    'rounds',
    'seconds',
  ];
  console.log(`\nThe ${group[0].group} tables\n`);
  printRow(header);
  printRow(header.map(() => '---'));
  const lines: Line[] = [];
  for (const table of group) lines.push(await compare(table));
  printRow([
    '**geometric mean**',
    '',
    '',
    ...peers.map((_, peer) => `**${fixed(geometricMean(lines, peer))}**`),
    '',
    '',
  ]);
  const names = [
    'Boostlab',
    ...peers.map((peer) => `${peerLabels[peer]} ${peerResult(group[0], seeds[0], peer).version}`),
  ];
  const times = names.map((name, index) => `${name} ${sum(lines, ({ seconds }) => seconds[index]).toFixed(1)}`);
  console.log(`\nProcessor seconds to train once on each: ${times.join(', ')}.`);
  return lines;
}

function judge(what: string, value: number, met: boolean, target: string): void {
  console.log(`${met ? 'met' : 'MISSED'}: ${what} ${value.toFixed(4)}, target ${target}`);
  if (!met) process.exitCode = 1;
}

const wanted = tables.filter(({ name }) => options.tables?.some((start) => name.startsWith(start)) ?? true);
const present = wanted.filter(({ path, bundled }) => bundled || existsSync(path));
if (present.length < wanted.length) {
  console.log(`Skipping ${wanted.length - present.length} tables that are not in ${sharedPath('datasets')}.`);
}
runPeers(present, seeds, peers);
const main = await compareGroup(present.filter(({ group }) => group === 'main'));
await compareGroup(present.filter(({ group }) => group === 'check'));

if (hasShared && !options.tables) {
  const typical = geometricMean(main, 0);
  const worst = Math.max(...main.map(({ ratios }) => ratios[0]));
  const accuracies: number[] = [];
  for (const seed of seeds) accuracies.push(await churnAccuracy({ ...settings, seed }));
  const accuracy = mean(accuracies) ?? 0;
  console.log();
  judge('geometric mean over LightGBM', typical, typical <= targets.geometricMean, `at most ${targets.geometricMean}`);
  judge('worst main table', worst, worst <= targets.worstTable, `at most ${targets.worstTable}`);
  const churn = `churn accuracy (${accuracies.map(fixed).join(', ')})`;
  judge(churn, accuracy, accuracy >= targets.churnAccuracy, `at least ${targets.churnAccuracy}`);
}
