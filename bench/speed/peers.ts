import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type Measure, residentMegabytes } from './measure';
import { type BenchTable, cacheFolder } from './tables';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const pythonScript = here('speed_peers.py');
export const npmPackages = { 'ydf-training': '0.0.1', 'ml-xgboost': '1.1.2' };

let foundPython: string | undefined;

/** The project's own environment if it has the peers; otherwise one that is installed for the benchmark. */
export function python(): string {
  const own = join(cacheFolder, 'venv');
  const hasPeers = (path: string): boolean =>
    spawnSync(path, ['-c', 'import lightgbm, pandas, pyarrow, pyspark, xgboost']).status === 0;
  foundPython ??= [here('../../.venv/bin/python'), join(own, 'bin/python')].find(hasPeers);
  if (foundPython) return foundPython;
  execFileSync('python3', ['-m', 'venv', own]);
  const peers = ['lightgbm', 'pandas', 'pyarrow', 'pyspark', 'xgboost-cpu'];
  execFileSync(join(own, 'bin/pip'), ['install', '-q', '-c', here('../../parity/requirements.txt'), ...peers]);
  foundPython = join(own, 'bin/python');
  return foundPython;
}

/** A process that loads a table once, then does the work named on each line of its input and answers with a line. */
export class Peer {
  private readonly child: ChildProcess;
  private readonly answers: AsyncIterator<string>;
  private log = '';

  private constructor(command: string, parameters: string[]) {
    const child = spawn(command, parameters, { env: { ...process.env, SPARK_LOCAL_IP: '127.0.0.1' } });
    child.stderr.on('data', (text) => {
      this.log = (this.log + text).slice(-4000);
    });
    this.child = child;
    this.answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  }

  static inPython(name: string, table: BenchTable): Promise<Peer> {
    return new Peer(python(), [pythonScript, name, JSON.stringify(table)]).ready();
  }

  static fromNpm(name: keyof typeof npmPackages, table: BenchTable): Promise<Peer> {
    const folder = join(cacheFolder, 'npm');
    if (!existsSync(join(folder, 'node_modules', name))) {
      const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund'];
      execFileSync('npm', ['install', ...flags, `${name}@${npmPackages[name]}`]);
    }
    return new Peer(process.execPath, [here('npmPeer.mjs'), folder, name, table.train, table.target]).ready();
  }

  async run(work: object = {}): Promise<Measure> {
    this.child.stdin?.write(`${JSON.stringify(work)}\n`);
    return { ...(await this.answer()), megabytes: residentMegabytes(this.child.pid as number, 'VmHWM') };
  }

  close(): void {
    this.child.stdin?.end();
  }

  private async ready(): Promise<Peer> {
    await this.answer();
    return this;
  }

  /** The libraries print lines of their own. */
  private async answer(): Promise<Measure> {
    for (let line = await this.answers.next(); !line.done; line = await this.answers.next()) {
      if (line.value.startsWith('{')) return JSON.parse(line.value);
    }
    throw new Error(`A peer failed:\n${this.log}`);
  }
}
