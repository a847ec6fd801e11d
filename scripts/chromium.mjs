import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs on PATH, if any. */
export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** CHROMIUM_PATH, else Chromium on PATH, for choice its lighter headless build; undefined leaves the choice to Playwright's own. */
export const chromiumPath =
  process.env.CHROMIUM_PATH || findOnPath('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');

/** Keeps the browser from calling home. */
export const chromiumArguments = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
];
