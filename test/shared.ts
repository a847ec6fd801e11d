import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Reference data that lives beside the checkout. Tests that need it skip visibly where it is absent. */
export function sharedPath(path: string): string {
  return fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));
}

export const hasShared = existsSync(sharedPath('datasets'));

export function samplePath(file: string): string {
  return fileURLToPath(new URL(`../public/datasets/${file}`, import.meta.url));
}
