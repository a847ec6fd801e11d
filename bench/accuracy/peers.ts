import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { RowSplit } from '../../src/engine/data/features/types';
import type { Settings } from '../../src/engine/settings/types';
import { type BenchTable, cacheFolder } from './tables';

/** A library, and what it is told beyond the rounds and the patience. */
export interface Peer {
  label: string;
  library: 'lightgbm' | 'xgboost' | 'catboost';
  parameters: Record<string, number>;
}

export const usualPeers: Peer[] = [
  { label: 'LightGBM', library: 'lightgbm', parameters: {} },
  { label: 'XGBoost', library: 'xgboost', parameters: {} },
  { label: 'CatBoost', library: 'catboost', parameters: {} },
];

/** LightGBM with those of our settings that it has. */
export function lightgbmAt(settings: Settings): Peer {
  const parameters = {
    learning_rate: settings.learningRate,
    max_depth: settings.maxDepth,
    num_leaves: 2 ** settings.maxDepth,
    min_child_samples: settings.minLeafRows,
    reg_lambda: settings.l2,
    subsample: settings.rowFraction,
    subsample_freq: 1,
    feature_fraction_bynode: settings.featureFraction,
  };
  return { label: 'LightGBM at our settings', library: 'lightgbm', parameters };
}

export interface Result {
  /** On the test rows: RMSE, or log loss. */
  loss: number;
  /** Processor time of the training, on one thread. */
  seconds: number;
}

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function runScript(name: string, job: object): void {
  mkdirSync(cacheFolder, { recursive: true });
  execFileSync(process.env.PYTHON ?? here('../../.venv/bin/python'), [here(name)], {
    input: JSON.stringify(job),
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { ...process.env, OMP_NUM_THREADS: '1' },
  });
}

function hashOf(description: unknown): string {
  return createHash('sha256').update(JSON.stringify(description)).digest('hex').slice(0, 8);
}

/** Changes with whatever in a table's description would change its results. */
function stemOf({ name, target, task, drop, weight, source, pandas }: BenchTable): string {
  return `${cacheFolder}/${name}-${hashOf([target, task, drop, weight, source, pandas])}`;
}

function keyOf({ library, parameters }: Peer): string {
  return `${library}-${hashOf(parameters)}`;
}

function cachePath(table: BenchTable, seed: number, what: string): string {
  return `${stemOf(table)}.${seed}.${what}.json`;
}

/** Makes the tables' files and splits, and runs each table's peers, wherever the result is not cached yet. */
export function runPeers(tables: BenchTable[], seeds: number[], peersOf: (table: BenchTable) => Peer[]): void {
  const lacking = tables.filter((table) =>
    seeds.some((seed) =>
      ['split', ...peersOf(table).map(keyOf)].some((key) => !existsSync(cachePath(table, seed, key))),
    ),
  );
  if (lacking.length === 0) return;
  const runsOf = (table: BenchTable): object[] => peersOf(table).map((peer) => ({ ...peer, key: keyOf(peer) }));
  const job = { seeds, tables: lacking.map((table) => ({ ...table, stem: stemOf(table), runs: runsOf(table) })) };
  runScript('peers.py', job);
}

/** A table, and the settings that each library may choose from. */
export interface Blend {
  table: BenchTable;
  runs: Peer[];
}

const blendKey = (runs: Peer[]): string => `blend-${hashOf(runs.map(keyOf))}`;

/** Trains five-fold CatBoost and five-fold LightGBM, wherever the result is not cached yet. */
export function runBlends(blends: Blend[], seeds: number[]): void {
  const tables = blends.map(({ table, runs }) => ({ ...table, stem: stemOf(table), runs, key: blendKey(runs) }));
  runScript('fold_peers.py', { seeds, tables });
}

/** The two libraries' predictions averaged, and the loss of each alone. */
export function blendResult({ table, runs }: Blend, seed: number): Result & { alone: Record<string, number> } {
  return JSON.parse(readFileSync(cachePath(table, seed, blendKey(runs)), 'utf8'));
}

export function peerResult(table: BenchTable, seed: number, peer: Peer): Result & { version: string } {
  return JSON.parse(readFileSync(cachePath(table, seed, keyOf(peer)), 'utf8'));
}

/** The rows that the peers trained on, stopped by and were tested on. */
export function peerSplit(table: BenchTable, seed: number): RowSplit {
  const { train, validation, test } = JSON.parse(readFileSync(cachePath(table, seed, 'split'), 'utf8'));
  return { train: Int32Array.from(train), validation: Int32Array.from(validation), test: Int32Array.from(test) };
}
