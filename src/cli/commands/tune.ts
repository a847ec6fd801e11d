import type { Command } from 'commander';
import { type Metric, parseSettings, Refusal, saveModel, type Trial, type TuneOptions, train, tune } from '../../node';
import { readForLearning, splitPair } from '../learning';
import { prepareOut } from '../outFile';
import { note, print, printNotice } from '../output';
import { collect, wholeNumber } from '../readOptions';
import { addTrainFlags, type TrainFlags } from '../trainFlags';

interface TuneFlags extends TrainFlags {
  grid?: string[];
  random?: number;
  folds: number;
  metric?: Metric;
  out?: string;
}

async function gridFrom({ grid, recipe }: TuneFlags): Promise<TuneOptions['grid']> {
  if (!grid) return undefined;
  const lists = new Map<string, unknown[]>();
  for (const pair of grid) {
    const [name, list] = splitPair(pair, '--grid takes NAME=A,B,C, such as --grid maxDepth=2,4,6');
    if (lists.has(name)) throw new Refusal('badSearch', `${name} is listed twice. Put all its values in one list.`);
    const items = list.split(/[\s,;]+/).filter((item) => item !== '');
    const points = await Promise.all(items.map((item) => parseSettings({ [name]: item }, { recipe })));
    lists.set(name, points.flatMap(Object.values));
  }
  return Object.fromEntries(lists);
}

function describe({ settings, mean, failure }: Trial, metric: Metric): string {
  const point = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  return `${point.join(' ')}: ${failure ?? `${metric} ${Number(mean?.toPrecision(5))}`}`;
}

async function run(path: string, flags: TuneFlags): Promise<void> {
  const { random, folds, metric, out, threads } = flags;
  const grid = await gridFrom(flags);
  const save = out === undefined ? undefined : await prepareOut(out, path);
  const { table, options } = await readForLearning(path, flags);
  const tuning = await tune(table, {
    ...{ ...options, grid, random, folds, metric },
    onNotice: printNotice,
    onTrial: (trial, search) => note(`[${search.done}/${search.total}] ${describe(trial, search.metric)}`),
  });
  await print(tuning.csv);
  note(`Best: ${describe(tuning.best, tuning.metric)}`);
  if (!save) return;
  const model = await train(table, { ...options, tuning, threads });
  await save(saveModel(model));
  note(`Saved ${out}, with ${model.roundsInUse} rounds in use.`);
}

export function register(program: Command): void {
  const command = program
    .command('tune')
    .description('cross-validate a grid or a random search, and print the results as CSV, best first')
    .argument('<file>', 'the table to learn from')
    .option('--grid <name=a,b,c>', 'a setting and the values to try; may be repeated', collect)
    .option('--random <n>', "draw n settings from each list's range, in place of the whole grid", wholeNumber(1))
    .option('--folds <k>', '2 to 10, or 1 for one split', wholeNumber(1), 5)
    .option('--metric <name>', 'what to optimise (default: rmse, or logLoss for classes)')
    .option('--out <model>', 'train with the best settings and save that model');
  addTrainFlags(command).action(run);
}
