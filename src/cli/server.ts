import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import open from 'open';
import sirv from 'sirv';
import { Refusal } from '../node';
import { appFolder } from './appFolder';
import { contentSecurityPolicy, isolationHeaders } from './headers';
import { note, print } from './output';

/** Browser storage belongs to an address, so the same port each time brings the user's work back. */
const usualPort = 4173;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? usualPort, '127.0.0.1'), 'listening');
  } catch (error) {
    if (port !== undefined) {
      const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
      throw new Refusal('portUnavailable', `Port ${port} ${cause}. Choose another with --port.`);
    }
    note(`Note: port ${usualPort} is in use, so work stored under that address will not show here.`);
    await listen(server, 0);
  }
}

export async function serve({ port, open: openBrowser }: { port?: number; open: boolean }): Promise<void> {
  const root = appFolder();
  const headers = new Map(
    Object.entries({
      ...isolationHeaders,
      'Content-Security-Policy': contentSecurityPolicy,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    }),
  );
  // sirv lists the folder once and answers only for those files.
  const files = sirv(root, { etag: true });
  const server = createServer((request, response) => files(request, response.setHeaders(headers)));
  await listen(server, port);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await print(`${url}\n`);
  if (openBrowser)
    await open(url).then(
      (child) => child.on('error', () => {}),
      () => note('Open that address in a browser.'),
    );
}
