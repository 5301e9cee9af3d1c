import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { heatMap, init, report, sweep } from '#src/index.js';
import { chromiumPath, describeWith, fileWith, newDb, newFolder } from '../helpers.js';

const NAME = '</textarea></template><img src=x onerror="alert(1)"><b>&amp;';

describeWith('Chromium', chromiumPath, 'the report in a browser', () => {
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
    result = await sweep({
      policy,
      grid: ['alpha=0.1,0.2,0.6', 'beta=0.2,0.3'],
      candidates: 600_000,
      seed: 1,
      workers: 1,
      db,
    });
    url = pathToFileURL(fileWith('report.html', await report({ db }))).href;
    browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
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

  it('marks the best cell, ranks the records, and keeps each fraction on one line', async () => {
    const { page } = await open(360);
    const star = await page.locator('[aria-description="looks best"] path').first().boundingBox();
    const tile = await page.locator(`rect[data-finding="${result.best.best.id}"]`).boundingBox();
    expect([
      star.x > tile.x,
      star.x < tile.x + tile.width,
      star.y > tile.y - 2,
      star.y < tile.y + tile.height,
    ]).not.toContain(false);
    const ratios = (await page.locator('[data-head="Worst found"]').allTextContents()).map(Number.parseFloat);
    expect([ratios.length, ratios]).toEqual([6, ratios.toSorted((a, b) => a - b)]);
    const lines = await page
      .locator('.fraction:visible')
      .evaluateAll((all) => all.map((one) => one.getClientRects().length));
    expect(new Set(lines)).toEqual(new Set([1]));
  });

  it("gives one ratio one colour on every map, and draws the sweep's own threshold", async () => {
    const other = newDb();
    const options = { maxJobs: 3, candidates: 50_000, seed: 1, threshold: '1.4', workers: 1, db: other };
    const sweeps = [
      await sweep({ ...options, grid: ['alpha=0,0.1'] }),
      await sweep({ ...options, grid: ['alpha=0.1,0.2'] }),
    ];
    const { page } = await open(1280, pathToFileURL(fileWith('report.html', await report({ db: other }))).href);
    const tiles = [sweeps[0].cells[1], sweeps[1].cells[0]].map(({ best }) =>
      page.locator(`rect[data-finding="${best.id}"]`),
    );
    const fills = await Promise.all([tiles[0].last(), tiles[1].first()].map((tile) => tile.getAttribute('fill')));
    expect(fills[0]).toBe(fills[1]);
    expect(await page.locator('[aria-description="1.4 boundary"] path').count()).toBe(1);
    expect(await page.locator('[aria-description="1.382 boundary"]').count()).toBe(0);
  });

  it('works from the keyboard', async () => {
    const { page } = await open(1280);
    for (let stops = 0; stops < 14 && !(await page.locator('rect:focus').count()); stops++)
      await page.keyboard.press('Tab');
    for (const key of ['ArrowRight', 'ArrowRight', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
    expect(await page.locator('#detail').innerText()).toContain(idAt('3/5', '3/10'));
    await page.locator('tr button').first().press('Enter');
    expect(await page.locator('#detail').innerText()).toContain(result.best.best.ratio.exact);
  });

  it('gives the policy a line of its own in a narrow window, and cuts off no table', async () => {
    const { page } = await open(390);
    expect((await page.locator('td:has(button)').first().boundingBox()).width).toBeGreaterThan(300);
    const cut = await page
      .locator('main .table:visible')
      .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth));
    expect(cut).toEqual([]);
  });

  it('downloads a map as SVG', async () => {
    const { page, trouble } = await open(1280);
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download as SVG').click()]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^<svg xmlns=.*Worst ratio found/s);
    expect(trouble).toEqual([]);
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
