import type { Page } from '@playwright/test';
import { expect, trained } from './app';

export async function stored(page: Page): Promise<void> {
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');
}

export async function reload(page: Page): Promise<void> {
  await stored(page);
  await page.reload();
  await trained(page);
}

/** Every store of the app's database as `{store: {key: value}}`, with each blob as `{blob: text}`. */
export function dumpStorage(page: Page) {
  return page.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await result(indexedDB.open('boostlab'));
    const dump = {};
    for (const name of database.objectStoreNames) {
      const store = database.transaction(name).objectStore(name);
      const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
      const plain = values.map(async (value) => (value instanceof Blob ? { blob: await value.text() } : value));
      dump[name] = Object.fromEntries((await Promise.all(plain)).map((value, index) => [keys[index], value]));
    }
    database.close();
    return dump;
  });
}

/** Lays down a database from a dump, on a page of the app's origin where the app does not run. */
export async function plantStorage(page: Page, version: number, dump: unknown): Promise<void> {
  await page.goto('./datasets/CREDITS.txt');
  await page.evaluate(
    ([version, dump]) =>
      new Promise((resolve) => {
        const request = indexedDB.open('boostlab', version);
        request.onupgradeneeded = () => {
          for (const [name, entries] of Object.entries(dump)) {
            const store = request.result.createObjectStore(name);
            for (const [key, value] of Object.entries(entries))
              store.put(value.blob ? new Blob([value.blob]) : value, key);
          }
        };
        request.onsuccess = () => resolve(request.result.close());
      }),
    [version, dump],
  );
}
