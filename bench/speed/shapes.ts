import { execFileSync } from 'node:child_process';
import { openAsBlob, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { least } from 'd3-array';
import { evaluate, loadModel } from '../../src/engine';
import { alternate, type Contender, timeProcess } from './measure';
import { python } from './peers';
import { figure, judged, printHead, printRow } from './report';
import { classesShape, numbersShape, type Shape, sparseShape } from './shapeTables';
import { cacheFolder } from './tables';
import { hundredRounds, modelPath, type Session, timeCommand } from './training';

export const shapeMakers: Record<string, () => Shape> = {
  long: () => numbersShape(400_000, 30),
  deep: () => numbersShape(400_000, 30, 10),
  wide: () => numbersShape(10_000, 1000),
  classes: classesShape,
  sparse: () => sparseShape(40_000),
};

const script = fileURLToPath(new URL('shape_peers.py', import.meta.url));

/** Each peer, with the layouts that are tried for it. */
const peers = {
  lightgbm: ['rows', 'columns'],
  quantized: ['rows', 'columns'],
  xgboost: ['rows'],
};

const peerModel = (peer: string): string => join(cacheFolder, `model-${peer}.${peer === 'xgboost' ? 'ubj' : 'txt'}`);

function ours({ rounds, maxDepth, ...table }: Shape): Contender {
  return () => timeCommand(table, { ...hundredRounds, rounds, maxDepth });
}

/** The peer in whichever of its layouts is fastest in one trial. */
async function atItsBest(peer: string, layouts: string[], shape: Shape): Promise<Contender> {
  const trials: { run: Contender; seconds: number }[] = [];
  for (const layout of layouts) {
    const run: Contender = () =>
      timeProcess(python(), [script, 'train', peer, JSON.stringify(shape), peerModel(peer), layout]);
    trials.push({ run, seconds: layouts.length > 1 ? (await run()).seconds : 0 });
  }
  return (least(trials, ({ seconds }) => seconds) ?? trials[0]).run;
}

async function testLosses(shape: Shape): Promise<number[]> {
  const model = await loadModel(readFileSync(modelPath, 'utf8'));
  const { metrics } = await evaluate(model, await openAsBlob(shape.test));
  const theirs = Object.keys(peers).map((peer) =>
    Number(execFileSync(python(), [script, 'loss', peer, JSON.stringify(shape), peerModel(peer)], { stdio: 'pipe' })),
  );
  return [Number(metrics.logLoss), ...theirs];
}

export async function everyShape({ repeats }: Session, shapes: [string, () => Shape][]): Promise<void> {
  const names = ['Boostlab', 'LightGBM', 'LightGBM, quantized', 'XGBoost'];
  const ratios = [
    'time, of the fastest (≤ 0.75; sparse ≤ 1)',
    'loss, of the lowest (≤ 1.01)',
    'memory, MB (sparse ≤ 300)',
  ];
  printHead('From file to model on every shape: seconds (test loss)', 'table', ...names, ...ratios);
  for (const [key, make] of shapes) {
    const shape = make();
    const contenders = [ours(shape)];
    for (const [peer, layouts] of Object.entries(peers)) contenders.push(await atItsBest(peer, layouts, shape));
    const measures = await alternate(contenders, repeats);
    const [time, ...peerTimes] = measures.map(({ seconds }) => seconds);
    const losses = await testLosses(shape);
    const isSparse = key === 'sparse';
    printRow(
      shape.name,
      ...measures.map(({ seconds }, index) => `${figure(seconds)} (${figure(losses[index], 4)})`),
      judged(`${shape.name}, time`, time / Math.min(...peerTimes), { atMost: isSparse ? 1 : 0.75 }),
      judged(`${shape.name}, test loss`, losses[0] / Math.min(...losses.slice(1)), { atMost: 1.01 }),
      judged(`${shape.name}, memory`, measures[0].megabytes, { atMost: isSparse ? 300 : Infinity }),
    );
  }
}

export async function sparseScaling({ repeats }: Session): Promise<void> {
  printHead('Ten times the filled cells, from file to model', 'table', 'seconds', 'memory, MB', 'ratio (≤ 12)');
  const shapes = [sparseShape(40_000), sparseShape(400_000)];
  const measures = await alternate(shapes.map(ours), repeats);
  const ratio = judged('ten times the filled cells', measures[1].seconds / measures[0].seconds, { atMost: 12 });
  for (const [index, { seconds, megabytes }] of measures.entries())
    printRow(shapes[index].name, figure(seconds), figure(megabytes), index > 0 ? ratio : '');
}
