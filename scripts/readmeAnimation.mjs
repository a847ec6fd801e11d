// Records one round of the stage from the last build, as docs/stage.gif.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { chromiumArguments, chromiumPath } from './chromium.mjs';

const [beats, framesPerBeat, frameMs, readingMs] = [5, 12, 80, 2400];

const server = spawn(process.execPath, ['dist/cli/boostlab.js', '--no-open', '--port', process.env.PORT ?? '4197']);
const url = String(await once(server.stdout, 'data')).trim();
const browser = await chromium.launch({ executablePath: chromiumPath, args: chromiumArguments });
const page = await browser.newPage({ viewport: { width: 1240, height: 720 }, serviceWorkers: 'block' });
await page.clock.install();
await page.goto(url);
const card = page.locator('.stage-card[data-beat]');
const clip = await card.boundingBox();
await page.locator('.round-picture svg').first().waitFor();
// The page's clock moves only between pictures, however long each takes.
await page.clock.pauseAt(Date.now() + 60_000);

const frames = [];
async function record(delay) {
  frames.push({ delay, ...PNG.sync.read(await page.screenshot({ clip, animations: 'disabled' })) });
}

await record(readingMs);
for (let beat = 0; beat < beats; beat++) {
  await page.keyboard.press('ArrowRight');
  await page.locator('.stage-card[aria-busy=false]:not([data-beat])').waitFor();
  for (let frame = 1; frame <= framesPerBeat; frame++) {
    await page.clock.runFor(frameMs);
    await record(frame === framesPerBeat ? readingMs : frameMs);
  }
}
await browser.close();
server.kill();

// One palette serves all frames, and a pixel that has not changed is left transparent.
const transparentIndex = 127;
const palette = gifenc.quantize(new Uint8Array(frames[4 * framesPerBeat].data), transparentIndex);
const gif = gifenc.GIFEncoder();
let last;
for (const { data, width, height, delay } of frames) {
  const pixels = gifenc.applyPalette(new Uint8Array(data), palette);
  const changed = pixels.map((color, at) => (color === last?.[at] ? transparentIndex : color));
  const first = last ? {} : { palette: [...palette, ...Array(128 - palette.length).fill([0, 0, 0])] };
  gif.writeFrame(changed, width, height, { ...first, delay, transparent: true, transparentIndex, dispose: 1 });
  last = pixels;
}
gif.finish();
writeFileSync('docs/stage.gif', gif.bytes());
