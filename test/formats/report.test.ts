import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { heatMap, init, report, sweep } from '#src/index.js';
import { describeWith, fileWith, newDb, newFolder, onPath } from '../helpers.js';

const executablePath = process.env.CHROMIUM_PATH ?? onPath('chromium', 'chromium-browser', 'google-chrome');
const NAME = '</textarea></template><img src=x onerror="alert(1)"><b>&amp;';

describeWith('Chromium', executablePath, 'the report in a browser', () => {
  const db = newDb();
  let browser;
  let url;
  let result;

  beforeAll(async () => {
    const template = join(newFolder(), 'rule.js');
    await init(template);
    const policy = fileWith(
      'rule.js',
      readFileSync(template, 'utf8').replace('export default {', `$& name: ${JSON.stringify(NAME)},`),
    );
    result = await sweep({ policy, grid: ['alpha=0.1,0.2,0.6', 'beta=0.2,0.3'], candidates: 600_000, seed: 1, db });
    url = pathToFileURL(fileWith('report.html', await report({ db }))).href;
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  async function open(width, address = url) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const trouble = [];
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('dialog', (dialog) => trouble.push(dialog.message()));
    page.on('request', (request) => request.url() !== address && trouble.push(request.url()));
    await page.goto(address);
    return { page, trouble };
  }
  const idAt = (alpha, beta) =>
    result.cells.find(({ params }) => params.alpha === alpha && params.beta === beta).best.id;

  it.each([1280, 360])(
    'shows the instance of a clicked cell at width %i, offline and without errors',
    async (width) => {
      const { page, trouble } = await open(width);
      await page.locator('[data-place="1 0"]').click();
      expect(await page.locator('#detail').innerText()).toContain(idAt('1/5', '1/5'));
      for (const chart of await page.locator('#detail svg').all()) expect(await chart.isVisible()).toBe(true);
      expect(await page.locator('#detail svg').count()).toBe(2);
      expect(await page.locator('#detail textarea').inputValue()).toContain('\\frac{4}{3}');
      await page.locator('.copy').click();
      await page.getByText(/^(Copied|Selected)/).waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      expect(trouble).toEqual([]);
    },
  );

  it('works from the keyboard', async () => {
    const { page } = await open(1280);
    for (let stops = 0; stops < 10 && !(await page.locator('rect:focus').count()); stops++)
      await page.keyboard.press('Tab');
    for (const key of ['ArrowRight', 'ArrowRight', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
    expect(await page.locator('#detail').innerText()).toContain(idAt('3/5', '3/10'));
    await page.locator('tr button').first().press('Enter');
    expect(await page.locator('#detail').innerText()).toContain(result.best.best.id);
  });

  it('keeps markup in a policy name as text', async () => {
    const { page } = await open(1280);
    expect(await page.locator('#detail h2').innerText()).toContain(NAME);
    expect(await page.locator('img, b').count()).toBe(0);
  });

  it('has a heat map that stands alone as SVG, with both boundaries', async () => {
    const { page, trouble } = await open(600, pathToFileURL(fileWith('map.svg', await heatMap({ db }))).href);
    expect(await page.locator('.tiles rect').count()).toBe(6);
    for (const label of ['1.382', '1.5'])
      expect(await page.locator(`[aria-description="${label} boundary"] path`).count()).toBeGreaterThan(0);
    expect(trouble).toEqual([]);
  });
});
