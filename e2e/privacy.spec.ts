import { test as unwatched } from '@playwright/test';
import { expect, showTab, test, trainOn, visit } from './support/app';
import { staticHost } from './support/host';
import { homes } from './support/tables';

test('the whole job asks its own origin for files, and sends nothing', async ({ page, context, baseURL }) => {
  const requests = [];
  context.on('request', (request) => request.url().startsWith('http') && requests.push(request));
  await visit(page);
  await trainOn(page, homes(), 'price');
  for (const tab of ['Data', 'Evaluate', 'Tune', 'Explain', 'Predict']) {
    await showTab(page, tab);
    await expect(page.locator('#screen h2').first()).toBeVisible();
  }
  expect(requests.length).toBeGreaterThan(10);
  const kinds = requests.map((request) => {
    const { origin, search } = new URL(request.url());
    return `${request.method()} ${origin}/${search}`;
  });
  expect([...new Set(kinds)]).toEqual([`GET ${baseURL}`]);
});

unwatched('on a host without headers, the policy still stops inline script and other origins', async ({ page }) => {
  const [host, other] = await Promise.all([staticHost(), staticHost()]);
  try {
    await visit(page, host.url);
    const outcome = await page.evaluate(async (elsewhere) => {
      document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      const sent = await fetch(elsewhere, { mode: 'no-cors' }).then(Boolean, () => false);
      return { ran: 'ran' in window, sent };
    }, `${other.url}absent`);
    expect(outcome).toEqual({ ran: false, sent: false });
    expect(other.missed).toEqual([]);
  } finally {
    await Promise.all([host.stop(), other.stop()]);
  }
});
