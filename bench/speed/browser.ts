import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from '@playwright/test';
import { chromiumArguments, chromiumPath } from '../../scripts/chromium.mjs';
import { isolationHeaders } from '../../src/cli/headers';
import type { Problem } from '../../src/engine/data/features/types';
import type { TrainingRequest } from '../../src/engine/training/types';
import type { CallOutcome, WorkerApi } from '../../src/workers/protocol';
import type { RunSummary } from '../../src/workers/summaries';
import { cliPath } from '../../test/cli';
import { type Measure, residentMegabytes } from './measure';
import type { BenchTable } from './tables';

export const appFolder = join(cliPath, '../../app');

/** Serves the production build until this process ends, and returns its address. */
export async function serveApp(): Promise<string> {
  const server = spawn(process.execPath, [cliPath, '--no-open', '--port', process.env.PORT ?? '4198']);
  process.once('exit', () => server.kill());
  server.stderr.pipe(process.stderr);
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  if (server.exitCode !== null) throw new Error('The app could not be served. Set PORT to a free port.');
  return String(line).trim();
}

/** A browser of its own with one tab, so that its memory is that of the work in hand. */
export class Tab {
  readonly browser: Browser;
  readonly page: Page;

  private constructor(browser: Browser, page: Page) {
    this.browser = browser;
    this.page = page;
  }

  static async open(): Promise<Tab> {
    const browser = await chromium.launch({
      executablePath: chromiumPath,
      args: [...chromiumArguments, '--js-flags=--expose-gc'],
    });
    const viewport = { width: 1366, height: 768 };
    const page = await browser.newPage({ viewport, reducedMotion: 'reduce', serviceWorkers: 'block' });
    page.setDefaultTimeout(600_000);
    // tsx wraps named functions in a helper, also those that are sent to the page.
    await page.addInitScript('globalThis.__name = (value) => value');
    return new Tab(browser, page);
  }

  /** Of the process that holds the page and its workers. */
  async megabytes(field: 'VmRSS' | 'VmHWM'): Promise<number | undefined> {
    const session = await this.browser.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    // Chromium's own interface has renderers too, which do little.
    const renderers = processInfo.filter(({ type }) => type === 'renderer');
    return residentMegabytes(renderers.sort((first, second) => second.cpuTime - first.cpuTime)[0].id, field);
  }
}

declare const Comlink: typeof import('comlink');
declare const bench: { api: WorkerApi; calls: number };

/** The production worker, called from an empty page so that the number of threads can be chosen. */
export class Engine {
  readonly tab: Tab;
  private problem: Problem | undefined;

  private constructor(tab: Tab) {
    this.tab = tab;
  }

  static async open(url: string, table: BenchTable): Promise<Engine> {
    const [worker, ...others] = readdirSync(join(appFolder, 'assets')).filter((name) => /^main-.*\.js$/.test(name));
    // A worker whose script is missing never answers.
    if (!worker || others.length > 0) throw new Error('The build must hold exactly one worker script named main-*.js.');
    const engine = new Engine(await Tab.open());
    const { page } = engine.tab;
    const empty = { contentType: 'text/html', headers: isolationHeaders, body: '<input type="file">' };
    await page.route(`${url}empty`, (route) => route.fulfill(empty));
    await page.goto(`${url}empty`);
    await page.unrouteAll();
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('comlink/dist/umd/comlink.js') });
    await page.evaluate((script) => {
      Object.assign(globalThis, { bench: { api: Comlink.wrap(new Worker(script, { type: 'module' })), calls: 0 } });
    }, `assets/${worker}`);
    await page.locator('input').setInputFiles(table.train);
    await engine.read(table.target);
    return engine;
  }

  async read(target: string): Promise<Measure> {
    const { value, seconds } = await this.call<{ problem: Problem }>('files', 'read', { id: 1, options: {}, target });
    await this.call('files', 'adopt', 1);
    this.problem = value.problem;
    return { seconds, megabytes: await this.tab.megabytes('VmHWM') };
  }

  /** From columns in memory to a model: preparing the features and binning count. */
  async train(choices: Omit<TrainingRequest, 'problem'>): Promise<Measure> {
    const request = { ...choices, problem: this.problem };
    const { value, seconds } = await this.call<RunSummary>('training', 'train', { id: 1, request });
    if (value.status !== 'allRounds') throw new Error(`Training ended as "${value.status}".`);
    return { seconds, megabytes: await this.tab.megabytes('VmHWM') };
  }

  async modelFile(): Promise<string> {
    return (await this.call<string>('models', 'save', undefined)).value;
  }

  /** What stays in memory once the worker's garbage is gone. */
  async heldMegabytes(): Promise<number | undefined> {
    // The second collection waits for the first to finish freeing its arrays.
    await this.tab.page.workers()[0].evaluate('gc(), gc()');
    return this.tab.megabytes('VmRSS');
  }

  close(): Promise<void> {
    return this.tab.browser.close();
  }

  private async call<Value>(
    endpoint: string,
    name: string,
    given: unknown,
  ): Promise<{ value: Value; seconds: number }> {
    const { outcome, seconds } = await this.tab.page.evaluate(
      async ({ endpoint, name, given }) => {
        const file = document.querySelector('input')?.files?.[0];
        const argument = name === 'read' ? { ...(given as object), file } : given;
        const started = performance.now();
        const outcome: CallOutcome = await bench.api.call({
          id: ++bench.calls,
          endpoint,
          name,
          argument,
          runId: undefined,
        });
        const seconds = (performance.now() - started) / 1000;
        if ('value' in outcome && outcome.value instanceof Blob) outcome.value = await outcome.value.text();
        return { outcome, seconds };
      },
      { endpoint, name, given },
    );
    if ('failure' in outcome) throw new Error(outcome.failure.message);
    return { value: outcome.value as Value, seconds };
  }
}
