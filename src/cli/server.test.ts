import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { boostlab, cliPath } from '../../test/cli';

const server = spawn(process.execPath, [cliPath, '--port', '0', '--no-open']);
const url = new URL(String((await once(server.stdout, 'data'))[0]).trim());
afterAll(() => server.kill());

/** Unlike fetch, this sends the path as it is written. */
async function ask(path) {
  const [response] = await once(get({ host: url.hostname, port: url.port, path }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('it serves the app on loopback, isolated and under the policy', async () => {
  const { status, headers, body } = await ask('/');
  expect([url.hostname, status]).toEqual(['127.0.0.1', 200]);
  expect(body).toContain('<title>Boostlab</title>');
  expect(headers['cross-origin-opener-policy']).toBe('same-origin');
  expect(headers['cross-origin-embedder-policy']).toBe('require-corp');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
});

test.each([
  '/../cli/boostlab.js',
  '/../../package.json',
  '/%2e%2e/%2e%2e/package.json',
  '/..%2f..%2fpackage.json',
  '/..\\..\\package.json',
  '/%',
])('%s is not in the build, so it is not served', async (path) => {
  expect((await ask(path)).status).toBe(404);
});

test('a port in use and an unknown command are refused in words', () => {
  expect(boostlab('--port', url.port, '--no-open')).toMatchObject({
    status: 1,
    stderr: `boostlab: Port ${url.port} is in use. Choose another with --port.\n`,
  });
  expect(boostlab('trian')).toMatchObject({ status: 1, stderr: expect.stringContaining('no command "trian"') });
});
