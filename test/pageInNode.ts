import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { vi } from 'vitest';
import { samplePath } from './shared';
import { WorkerInNode } from './workerInNode';

// Importing this file lets a test drive the page's stores and actions through the real bridge and the real worker API.

vi.stubGlobal('Worker', WorkerInNode);
vi.stubGlobal('navigator', { hardwareConcurrency: 1 });
vi.stubGlobal('fetch', async (url: string) => new Response(await readFile(samplePath(basename(url)))));
