// Compares the Standard recipe's defaults with LightGBM, XGBoost and CatBoost; docs/accuracy.md gives the method.
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { mean, median, sum } from 'd3-array';
import { findSetting, parseSetting } from '../../src/engine/settings/resolve';
import { hasShared, sharedPath } from '../../test/shared';
import { churnAccuracy, defaultsFor, openTable, runOurs } from './ours';
import { lightgbmAt, type Peer, peerResult, peerSplit, type Result, runPeers, usualPeers } from './peers';
import { average, fixed, geometricMean, judge, printHeader, printRow, seeds } from './report';
import { type BenchTable, tables } from './tables';

const targets = { geometricMean: 0.99, worstTable: 1.1, churnAccuracy: 0.945 };

const list = (text: string): string[] => text.split(',');
const options = new Command('npm run bench:accuracy --')
  .option('--tables <names>', 'only the tables whose names start like these', list)
  .option('--guiding', 'leave out the unseen tables')
  .option('--set <name=value...>', 'try a setting in place of its default, on the guiding tables')
  .parse()
  .opts<{ tables?: string[]; guiding?: boolean; set?: string[] }>();

const settings = Object.fromEntries(
  (options.set ?? []).map((pair) => {
    const [written, value = ''] = pair.split('=');
    const name = findSetting('standard', written);
    return [name, parseSetting('standard', name, value)];
  }),
);

interface Line {
  peers: Peer[];
  /** Our mean loss over each peer's. */
  ratios: number[];
  /** Ours, then each peer's. */
  seconds: number[];
}

/** The slower peers run only where the figures are quoted. */
function usualPeersOf({ group }: BenchTable): Peer[] {
  return group === 'unseen' ? usualPeers : usualPeers.slice(0, 1);
}

async function compare(table: BenchTable, isFirst: boolean): Promise<Line> {
  const open = await openTable(table);
  const peers = [...usualPeersOf(table), ...(table.group === 'unseen' ? [lightgbmAt(defaultsFor(open))] : [])];
  runPeers([table], seeds, () => peers);
  if (isFirst)
    printHeader(['table', 'rows x features', 'our loss', ...peers.map(({ label }) => `/ ${label}`), 'rounds']);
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
  ]);
  return { peers, ratios, seconds };
}

async function compareGroup(group: BenchTable[]): Promise<Line[]> {
  if (group.length === 0) return [];
  console.log(`\nThe ${group[0].group} tables\n`);
  const lines: Line[] = [];
  for (const table of group) lines.push(await compare(table, lines.length === 0));
  const { peers } = lines[0];
  const summarise = (name: string, of: (peer: number) => number): void =>
    printRow([`**${name}**`, '', '', ...peers.map((_, peer) => `**${fixed(of(peer))}**`), '']);
  summarise('geometric mean', (peer) => geometricMean(lines, peer));
  summarise('median', (peer) => median(lines, ({ ratios }) => ratios[peer]) ?? Number.NaN);
  const names = ['Boostlab', ...peers.map((peer) => `${peer.label} (${peerResult(group[0], seeds[0], peer).version})`)];
  const times = names.map((name, index) => `${name} ${sum(lines, ({ seconds }) => seconds[index]).toFixed(1)}`);
  console.log(`\nProcessor seconds to train once on each: ${times.join(', ')}.`);
  return lines;
}

const wanted = tables
  .filter(({ group }) => group === 'guiding' || !(options.guiding || options.set))
  .filter(({ name }) => options.tables?.some((start) => name.startsWith(start)) ?? true);
const present = wanted.filter(({ path, source }) => source || existsSync(path));
if (present.length < wanted.length) {
  console.log(`Skipping ${wanted.length - present.length} tables that are not in ${sharedPath('datasets')}.`);
}
runPeers(present, seeds, usualPeersOf);
const guiding = await compareGroup(present.filter(({ group }) => group === 'guiding'));
const unseen = await compareGroup(present.filter(({ group }) => group === 'unseen'));

if (unseen.length > 0 && !options.tables) {
  const typical = geometricMean(unseen, 0);
  const worst = Math.max(...[...guiding, ...unseen].map(({ ratios }) => ratios[0]));
  console.log();
  judge('unseen tables over LightGBM', typical, typical <= targets.geometricMean, `at most ${targets.geometricMean}`);
  judge('worst table over LightGBM', worst, worst <= targets.worstTable, `at most ${targets.worstTable}`);
}
if (hasShared && !options.tables) {
  const accuracies: number[] = [];
  for (const seed of seeds) accuracies.push(await churnAccuracy({ ...settings, seed }));
  const accuracy = mean(accuracies) ?? 0;
  const churn = `churn accuracy (${accuracies.map(fixed).join(', ')})`;
  judge(churn, accuracy, accuracy >= targets.churnAccuracy, `at least ${targets.churnAccuracy}`);
}
