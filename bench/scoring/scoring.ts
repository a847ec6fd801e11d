import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { least } from 'd3-array';
import { cliPath } from '../../test/cli';
import { alternate, type Contender, timeProcess } from '../speed/measure';
import { python } from '../speed/peers';
import { figure, judged, printHead, printRow } from '../speed/report';
import { numbersShape } from '../speed/shapeTables';
import { cacheFolder } from '../speed/tables';
import { hundredRounds, modelPath, type Session, timeCommand } from '../speed/training';

const script = fileURLToPath(new URL('scoring_peer.py', import.meta.url));
const [exported, packed, ourOutput, theirOutput] = ['model.json', 'model.ubj', 'ours.csv', 'theirs.csv'].map((name) =>
  join(cacheFolder, `scoring-${name}`),
);

/** Each run writes a new file, since emptying the last one takes time too. */
function writing(output: string, command: string, parameters: string[]): Contender {
  return () => {
    rmSync(output, { force: true });
    return timeProcess(command, parameters);
  };
}

/** The peer in whichever way of holding the cells is faster in one trial. */
async function peerAtItsBest(table: string): Promise<Contender> {
  const trials: { run: Contender; seconds: number }[] = [];
  for (const cells of ['numbers', 'text']) {
    const run = writing(theirOutput, python(), [script, 'score', packed, table, theirOutput, cells]);
    trials.push({ run, seconds: (await run()).seconds });
  }
  return (least(trials, ({ seconds }) => seconds) ?? trials[0]).run;
}

/** Both sides walk the same trees: Boostlab grows them, and exports them for XGBoost. */
export async function fileToFile({ repeats }: Pick<Session, 'repeats'>): Promise<void> {
  const times = ['`boostlab predict`, s', 'pyarrow and XGBoost, s', 'ratio (≤ 1)'];
  printHead('Scoring from file to file: 500 trees, two threads', 'table', ...times, 'mean difference (≤ 0.0001)');
  const shape = numbersShape(400_000, 30);
  await timeCommand(shape, { ...hundredRounds, rounds: 500 });
  const exporting = [cliPath, 'export', modelPath, '--format', 'xgboost', '--out', exported];
  execFileSync(process.execPath, exporting, { stdio: 'pipe' });
  execFileSync(python(), [script, 'pack', exported, packed], { stdio: 'pipe' });
  const command = [process.execPath, cliPath, 'predict', modelPath, shape.train, '--threads', '2'];
  const contenders = [
    writing(ourOutput, 'sh', ['-c', 'exec "$@" > "$0"', ourOutput, ...command]),
    await peerAtItsBest(shape.train),
  ];
  const [ours, theirs] = await alternate(contenders, repeats);
  const difference = Number(execFileSync(python(), [script, 'compare', ourOutput, theirOutput], { stdio: 'pipe' }));
  printRow(
    shape.name,
    figure(ours.seconds),
    figure(theirs.seconds),
    judged('scoring', ours.seconds / theirs.seconds, { atMost: 1 }),
    judged('difference between the probabilities', difference, { atMost: 1e-4 }),
  );
  for (const output of [ourOutput, theirOutput]) rmSync(output);
}
