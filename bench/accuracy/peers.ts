import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { RowSplit } from '../../src/engine/data/features/types';
import { type BenchTable, cacheFolder } from './tables';

export const peerLabels = { lightgbm: 'LightGBM', xgboost: 'XGBoost', catboost: 'CatBoost' };
export type Peer = keyof typeof peerLabels;

export interface Result {
  /** On the test rows: RMSE, or log loss. */
  loss: number;
  /** Processor time of the training, on one thread. */
  seconds: number;
}

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Changes with whatever in a table's description would change its results. */
function keyOf({ name, target, task, drop, pandas }: BenchTable): string {
  const description = JSON.stringify([target, task, drop, pandas]);
  return `${name}-${createHash('sha256').update(description).digest('hex').slice(0, 8)}`;
}

function cachePath(table: BenchTable, seed: number, what: Peer | 'split'): string {
  return `${cacheFolder}/${keyOf(table)}.${seed}.${what}.json`;
}

/** Runs the peers wherever their result is not cached yet. */
export function runPeers(tables: BenchTable[], seeds: number[], peers: Peer[]): void {
  const lacking = tables.filter((table) =>
    seeds.some((seed) => peers.some((peer) => !existsSync(cachePath(table, seed, peer)))),
  );
  if (lacking.length === 0) return;
  mkdirSync(cacheFolder, { recursive: true });
  const job = { folder: cacheFolder, seeds, peers, tables: lacking.map((table) => ({ ...table, key: keyOf(table) })) };
  execFileSync(process.env.PYTHON ?? here('../../.venv/bin/python'), [here('peers.py')], {
    input: JSON.stringify(job),
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { ...process.env, OMP_NUM_THREADS: '1' },
  });
}

export function peerResult(table: BenchTable, seed: number, peer: Peer): Result & { version: string } {
  return JSON.parse(readFileSync(cachePath(table, seed, peer), 'utf8'));
}

/** The rows that the peers trained on, stopped by and were tested on. */
export function peerSplit(table: BenchTable, seed: number): RowSplit {
  const { train, validation, test } = JSON.parse(readFileSync(cachePath(table, seed, 'split'), 'utf8'));
  return { train: Int32Array.from(train), validation: Int32Array.from(validation), test: Int32Array.from(test) };
}
