import { defineConfig } from '@playwright/test';
import { chromiumArguments, chromiumPath } from './scripts/chromium.mjs';

const port = Number(process.env.PORT ?? 4199);
const url = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  fullyParallel: true,
  workers: process.env.PORT ? 1 : 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL: url,
    viewport: { width: 1366, height: 768 },
    reducedMotion: 'reduce',
    serviceWorkers: 'block',
    actionTimeout: 30_000,
    launchOptions: { executablePath: chromiumPath, args: chromiumArguments },
  },
  webServer: { command: `node dist/cli/boostlab.js --port ${port} --no-open`, url },
});
