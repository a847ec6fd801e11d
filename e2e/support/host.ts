import { once } from 'node:events';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sirv from 'sirv';

export interface Host {
  url: string;
  /** The copy of the build that is served; a test may change it. */
  folder: string;
  /** Paths that were asked for and not found. */
  missed: string[];
  stop(): Promise<void>;
}

/** A plain static host, like GitHub Pages: the build lies under a sub-path and no special header is sent. */
export async function staticHost(): Promise<Host> {
  const root = await mkdtemp(join(tmpdir(), 'boostlab-host-'));
  const folder = join(root, 'course', 'week-3');
  await cp('dist/app', folder, { recursive: true });
  const files = sirv(root, { dev: true });
  const missed: string[] = [];
  const server = createServer((request, response) =>
    files(request, response, () => {
      missed.push(request.url ?? '');
      response.writeHead(404).end();
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/week-3/`,
    folder,
    missed,
    async stop() {
      server.close();
      server.closeAllConnections();
      await rm(root, { recursive: true, force: true });
    },
  };
}
