import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { vi } from 'vitest';
import { samplePath } from './shared';

// Importing this file lets a test drive the page's stores and actions on the real engine, with no browser or worker.

vi.mock('../src/ui/shared/state/bridge', async (original) => {
  const context = { signal: new AbortController().signal, onProgress() {}, onUpdate() {}, async pause() {} };
  const modules = new Map<string, Promise<Record<string, (...parameters: unknown[]) => unknown>>>();
  const call = async (file: string, name: string, argument: unknown): Promise<unknown> => {
    if (!modules.has(file)) modules.set(file, import(`../src/workers/endpoints/${file}.ts`));
    return (await modules.get(file))?.[name](argument, context);
  };
  const endpoint = (file: string): object =>
    new Proxy({}, { get: (_, name: string) => (argument: unknown) => call(file, name, argument) });
  return { ...(await original<object>()), endpoint };
});

vi.stubGlobal('navigator', { hardwareConcurrency: 1 });
vi.stubGlobal('fetch', async (url: string) => new Response(await readFile(samplePath(basename(url)))));
