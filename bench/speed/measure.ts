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
  return values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1];
}

/** Runs the contenders in turn, `repeats` times over, so that a slow spell of the machine hits them all. */
export async function alternate(contenders: Contender[], repeats: number): Promise<Measure[]> {
  const runs: Measure[][] = contenders.map(() => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [index, contender] of contenders.entries()) runs[index].push(await contender());
  }
  return runs.map((measures) => {
    const times = measures.map(({ seconds }) => seconds);
    return { ...measures[repeats - 1], seconds: quantile(times, 0.5) };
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
