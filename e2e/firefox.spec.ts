import { readFile } from 'node:fs/promises';
import { expect, test } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { findOnPath } from '../scripts/chromium.mjs';
import { readModel } from '../src/engine/formats/boostlab/file';
import { boostlab } from '../test/cli';
import { samplePath } from '../test/shared';
import { dumpStorage } from './support/stored';

const executablePath = process.env.FIREFOX_PATH || findOnPath('firefox-esr', 'firefox');

/** Keeps the browser from calling home. */
const quiet = {
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

test("Firefox opens a file, trains the command line's model and steps through it", async ({ baseURL }, testInfo) => {
  test.skip(!executablePath, 'Firefox is not on PATH, and FIREFOX_PATH is not set');
  const browser = await launch({ browser: 'firefox', executablePath, extraPrefsFirefox: quiet, timeout: 90_000 });
  try {
    const page = await browser.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.setDefaultTimeout(60_000);
    const press = (name) =>
      page.locator(`::-p-xpath(//button[normalize-space()="${name}" or @aria-label="${name}"])`).click();
    const ready = () =>
      page.waitForSelector('html[data-stored="true"] .app:is([data-status="allRounds"], [data-status="earlyStop"])');
    await page.setViewport({ width: 1366, height: 768 });
    await page.goto(baseURL);
    await ready();

    await (await page.$('.header input[type="file"]')).uploadFile(samplePath('credit.csv'));
    const target = await page.waitForSelector('::-p-xpath(//select[@id=//label[normalize-space()="Target"]/@for])');
    await target.select('Status');
    await page.waitForSelector('::-p-xpath(//*[contains(@class, "data-picker")]//strong[.="Status"])');
    await press('Train');
    await ready();
    await press('Next round');
    await press('Next step');
    await page.waitForSelector('[data-drawn-round="2"][data-beat="question1"]');
    expect(await page.$eval('[data-panel="tree"]', (card) => card.textContent)).toMatch(/Seniority|Records|Job|Income/);

    const out = testInfo.outputPath('model.json');
    expect(boostlab('train', samplePath('credit.csv'), '--target', 'Status', '--out', out).status).toBe(0);
    const [inFirefox] = Object.values((await dumpStorage(page)).models);
    expect(readModel(inFirefox.blob).rounds).toEqual(readModel(await readFile(out, 'utf8')).rounds);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
