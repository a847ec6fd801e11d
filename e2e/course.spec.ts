import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Page, TestInfo } from '@playwright/test';
import { unzipSync } from 'fflate';
import { downloaded, expect, test, visit } from './support/app';
import { lessonsIn, panelOf, playLesson, settled } from './support/lessons';

/** The lesson that the manual prints, with a table of the columns that it asks for. */
const files = {
  'rents.md': /````markdown\n(.*?)````/s.exec(readFileSync('docs/teaching.md', 'utf8'))?.[1] ?? '',
  'rents.csv': 'size,rent\n20,300\n30,340\n40,420\n50,460\n60,700\n70,720\n80,900\n90,960\n',
};

async function drop(page: Page, texts: Record<string, string>): Promise<void> {
  await page.evaluate((dropped) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(dropped)) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, texts);
}

function writeFolder(info: TestInfo): string {
  const folder = info.outputPath('course');
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(`${folder}/${name}`, text);
  return folder;
}

function build(...words: string[]): void {
  execFileSync(process.execPath, ['dist/cli/boostlab.js', 'course', ...words], { stdio: 'pipe' });
}

const types: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};

/** Serves files under /hosted/, with none of our own server's headers. */
async function host(page: Page, read: (path: string) => Uint8Array | string): Promise<void> {
  await page.context().route('**/hosted/**', (route) => {
    const path = new URL(route.request().url()).pathname.replace('/hosted/', '') || 'index.html';
    return route.fulfill({ body: Buffer.from(read(path)), contentType: types[extname(path)] });
  });
}

async function more(page: Page, name: string): Promise<ReturnType<Page['getByRole']>> {
  await page.getByRole('button', { name: 'More for this lesson' }).click();
  return page.getByRole('button', { name });
}

test("the manual's lesson works by drop: mistakes, answers, Back, a reload, presenting and printing", async ({
  page,
}, info) => {
  await visit(page, './#v=1&sandbox=flats');
  await drop(page, { ...files, 'rents.md': files['rents.md'].replace('target: rent', 'target: price') });
  await expect(page.getByRole('dialog')).toContainText('rents.md, line 4: rents.csv has no column "price"');
  await page.getByRole('button', { name: 'Close' }).click();
  await drop(page, files);
  await expect(panelOf(page)).toContainText('Every flat starts at 600.');
  await playLesson(page, (await lessonsIn(writeFolder(info)))[0], async () => {});
  const { text } = await downloaded(await more(page, 'Download my answers'));
  expect(text).toMatch(/no proof.*0 left to answer, score 0%.*1\. The rents: wrong.*2\. The sticks: right/s);

  await page.goBack();
  await expect(panelOf(page)).toHaveAttribute('data-card', 'rents/1');
  await settled(page);
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');
  await page.reload();
  await expect(panelOf(page)).toContainText('Every flat starts at 600.');

  await (await more(page, 'Present')).click();
  await expect(page.locator('.header')).toBeHidden();
  await page.keyboard.press('PageDown');
  await expect(panelOf(page)).toHaveAttribute('data-card', 'rents/2');

  await (await more(page, 'Print a worksheet')).click();
  await expect(page.getByRole('dialog')).toContainText('ready');
  const sheet = page.locator('.worksheet');
  await expect(sheet).not.toContainText('only two answers');
  await page.getByLabel('Add the answer key').check();
  await page.emulateMedia({ media: 'print' });
  await expect(sheet).toContainText(/starts at 600.*What does the next tree learn.*Answer key.*only two answers/);
  await expect(sheet.locator('.stick')).toHaveCount(16);
  await expect([await sheet.isVisible(), await page.locator('.app').isVisible()]).toEqual([true, false]);
});

test('the example folder becomes a site', async ({ page }, info) => {
  const site = info.outputPath('site');
  build('examples/course', '--out', site);
  expect(() => build('examples/course', '--out', writeFolder(info))).toThrow(/holds other files/);
  await host(page, (path) => readFileSync(`${site}/${path}`));
  await page.goto('./hosted/');
  await playLesson(page, (await lessonsIn('examples/course'))[0], async () => {});
});

test("the manual's lesson reports to a real SCORM runtime, and resumes from it", async ({ page }, info) => {
  build(writeFolder(info), '--out', info.outputPath('site'), '--scorm');
  const zip = unzipSync(readFileSync(info.outputPath('site', 'scorm.zip')));
  const manifest = new TextDecoder().decode(zip['imsmanifest.xml']);
  const listed = [...manifest.matchAll(/<file href="(.*?)"/g)].map(([, path]) => path);
  expect([...listed, 'imsmanifest.xml'].sort()).toEqual(Object.keys(zip).sort());
  await host(
    page,
    (path) => zip[path] ?? '<!doctype html><title>Platform</title><iframe width="1300" height="720"></iframe>',
  );
  await page.goto('./hosted/platform.html');
  await page.addScriptTag({ path: 'node_modules/scorm-again/dist/scorm12.js' });
  const launch = (kept: string): Promise<unknown> =>
    page.evaluate(`{
      const xml = new DOMParser().parseFromString(${JSON.stringify(manifest)}, 'text/xml');
      window.API = new Scorm12API({ logLevel: 5 });
      API.loadFromJSON({ cmi: { core: { student_id: 's17' }, suspend_data: ${JSON.stringify(kept)} } });
      document.querySelector('iframe').src = xml.querySelector('resource').getAttribute('href');
    }`);
  const reported = (): Promise<unknown> => page.evaluate('[API.cmi.core.lesson_status, API.cmi.core.score.raw]');
  const frame = page.frameLocator('iframe');
  const choose = async (name: string): Promise<void> => {
    await frame.getByRole('radio', { name }).check();
    await frame.locator('.challenge [type="submit"]').click();
  };
  await launch('');
  await choose('Remove them');
  await frame.getByRole('button', { name: 'Continue' }).click();
  await settled(frame);
  expect(await reported()).toEqual(['incomplete', '0']);

  const kept = await page.evaluate<string>('API.cmi.suspend_data');
  await page.evaluate("document.querySelector('iframe').src = 'about:blank'");
  await page.waitForFunction('API.isTerminated()');
  await launch(kept);
  await expect(panelOf(frame)).toHaveAttribute('data-card', 'rents/2');
  await choose('The sticks');
  await expect.poll(reported).toEqual(['completed', '100']);
  await expect(frame.locator('.alert')).toHaveCount(0);
});
