// Uses an installed copy of the library as a project would: under tsc, in Node, and in a Vite page, served and built.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build, createServer, preview } from 'vite';
import { chromiumArguments, chromiumPath } from './chromium.mjs';

const tsc = join(import.meta.dirname, '..', 'node_modules', 'typescript', 'bin', 'tsc');

/** It needs neither the DOM's types nor Node's. The expected errors fail where a declaration decays to `any`. */
const consumer = `
import { exportModel, loadModel, type Model, predict, readTable, Refusal, saveModel, train } from 'boostlab';

export async function result(text: string): Promise<string> {
  const table = await readTable(text);
  const model: Model = await train(table, { target: 'species', settings: { maxDepth: 4, rounds: 20 } });
  const { prediction, probabilities } = await predict(await loadModel(saveModel(model)), table);
  const { content } = await exportModel(model, { format: 'onnx' });
  // @ts-expect-error: there is no such setting
  const error = await train(table, { target: 'species', settings: { depth: 4 } }).catch((thrown: unknown) => thrown);
  // @ts-expect-error: there is no such code
  if (!(error instanceof Refusal) || error.code === 'none') throw error;
  return [prediction.length, prediction[0], error.code, content.length > 0, probabilities.Adelie?.[0]?.toFixed(9)].join(' ');
}`;

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).trim();

/** Compiles the consumer to consumer.js, under each way of resolving modules. */
function compile(folder) {
  writeFileSync(join(folder, 'consumer.ts'), consumer);
  for (const options of [
    { module: 'NodeNext', moduleResolution: 'NodeNext', lib: ['ES2022'] },
    { module: 'ESNext', moduleResolution: 'bundler', lib: ['ES2022', 'DOM'] },
  ]) {
    const compilerOptions = { ...options, target: 'ES2022', strict: true, types: [], skipLibCheck: false };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['consumer.ts'] }));
    node(folder, tsc);
  }
}

async function shownBy(browser, server) {
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    return await page.locator('output:not(:empty)').textContent();
  } finally {
    await server.close();
  }
}

/** `folder` is a project of type module that has Boostlab installed, and penguins.csv. */
export async function checkLibrary(folder) {
  compile(folder);
  const text = JSON.stringify(readFileSync(join(folder, 'penguins.csv'), 'utf8'));
  const opening = `import { result } from './consumer.js';\nconst line = await result(${text}).catch(String);\n`;
  writeFileSync(join(folder, 'inNode.js'), `${opening}console.log(line);`);
  writeFileSync(join(folder, 'inPage.js'), `${opening}document.querySelector('output').textContent = line;`);
  writeFileSync(join(folder, 'index.html'), '<output></output><script type="module" src="/inPage.js"></script>');

  const inNode = node(folder, 'inNode.js');
  assert.match(inNode, /^344 Adelie unknownSetting true 0\.\d{9}$/);

  const address = { host: '127.0.0.1', port: Number(process.env.PORT ?? 0) };
  const config = { root: folder, configFile: false, logLevel: 'warn', server: address, preview: address };
  const browser = await chromium.launch({ executablePath: chromiumPath, args: chromiumArguments });
  try {
    assert.equal(await shownBy(browser, await (await createServer(config)).listen()), inNode);
    await build(config);
    assert.equal(await shownBy(browser, await preview(config)), inNode);
  } finally {
    await browser.close();
  }
}
