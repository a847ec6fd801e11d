import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

export interface Measure {
  seconds: number;
  /** On the test file: log loss, or mean squared error. */
  loss?: number;
  /** Where the contender decides this itself. */
  trees?: number;
  /** The most memory that the process has held, its table included. */
  megabytes?: number;
}

export type Contender = () => Promise<Measure>;

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((first, second) => first - second);
  const place = share * (sorted.length - 1);
  return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

/** Short runs are the noisiest and cost little, so they get up to three times the turns within this allowance. */
const millisecondsPerRepeat = 3000;

/** Runs the contenders in turn, at least `repeats` times over, so that a slow spell of the machine hits them all. */
export async function alternate(contenders: Contender[], repeats: number): Promise<Measure[]> {
  const runs: Measure[][] = contenders.map(() => []);
  const deadline = performance.now() + repeats * millisecondsPerRepeat;
  for (let turn = 0; turn < repeats || (turn < 3 * repeats && performance.now() < deadline); turn++) {
    for (const [index, contender] of contenders.entries()) runs[index].push(await contender());
  }
  return runs.map((measures) => {
    const times = measures.map(({ seconds }) => seconds);
    return { ...measures[measures.length - 1], seconds: quantile(times, 0.5) };
  });
}

/** A process's resident memory now (`VmRSS`) or at its peak (`VmHWM`). Only Linux tells. */
export function residentMegabytes(pid: number, field: 'VmRSS' | 'VmHWM'): number | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    return (Number(status.match(new RegExp(`${field}:\\s*(\\d+)`))?.[1]) * 1024) / 1e6;
  } catch {
    return undefined;
  }
}

/** Times a whole process. Its peak memory is read ten times a second, so it can miss what the last tenth adds. */
export async function timeProcess(command: string, parameters: string[]): Promise<Measure> {
  const started = performance.now();
  const child = spawn(command, parameters, { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  let megabytes: number | undefined;
  child.stderr.on('data', (text) => {
    log += text;
  });
  const watch = setInterval(() => {
    megabytes = residentMegabytes(child.pid as number, 'VmHWM') || megabytes;
  }, 100);
  const [status] = await once(child, 'close').finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`${command} failed:\n${log}`);
  return { seconds: (performance.now() - started) / 1000, megabytes };
}
