import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import seedrandom from 'seedrandom';
import { ADVERSARY, launch, median, ROOT, scratchFile, table } from '../harness.js';

const MOVES = 60;
/** In pixels. It is wider than a tie's reach, so that every move changes the chart. */
const STRIDE = 20;

const CASES = [
  { jobs: 10, machines: 4, policy: 'lpt-restart' },
  { jobs: 10, machines: 4, policy: 'examples/restart-if-late.ts' },
  { jobs: 100, machines: 4, policy: 'lpt-restart' },
  { jobs: 100, machines: 20, policy: 'lpt-restart' },
];

/** Sizes of nine digits make the OPT of a hundred jobs hard. */
function instanceFile(count: number, machines: number): string {
  const random = seedrandom('explore');
  const jobs = Array.from({ length: count }, () => ({
    release: ((random() * count) / machines / 5).toFixed(2),
    size: (0.2 + random()).toFixed(count > 10 ? 9 : 2),
  }));
  const file = scratchFile('json');
  writeFileSync(file, JSON.stringify({ machines, jobs }));
  return file;
}

/** In the page: the milliseconds from the pointer's next move to the end of the frame that shows the new chart. */
function watchNextMove(): void {
  const delay = new Promise<number>((resolve) => {
    const onMove = ({ timeStamp }: PointerEvent): void => {
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.querySelector('#chart svg > g') as Element, { subtree: true, attributeFilter: ['x'] });
    };
    addEventListener('pointermove', onMove, { once: true, capture: true });
  });
  Object.assign(window, { delay });
}

async function dragOn(
  browser: Browser,
  url: string,
): Promise<{ delays: number[]; settling: number; isProven: boolean }> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const settled = (): Promise<unknown> => page.waitForSelector('main[data-stage=settled]');
  await page.goto(url);
  await settled();
  const grip = page.getByLabel('move the size of J1', { exact: true });
  await grip.hover();
  const { x, y, width, height } = (await grip.boundingBox()) as DOMRect;
  await page.mouse.down();
  const delays: number[] = [];
  for (let move = 0; move < MOVES; move++) {
    await page.evaluate(watchNextMove);
    // Out and back again, a little further each time.
    await page.mouse.move(x + width / 2 + STRIDE * (1 + Math.abs(((move + 6) % 12) - 6)) + move / 6, y + height / 2);
    delays.push(await page.evaluate<number>('window.delay'));
  }
  const released = performance.now();
  await page.mouse.up();
  await settled();
  const settling = performance.now() - released;
  const isProven = (await page.locator('#ratio .gap').count()) === 0;
  await page.close();
  return { delays, settling, isProven };
}

export async function benchExplore(): Promise<void> {
  const { chromium } = await import('playwright-core');
  const executablePath = process.env.CHROMIUM_PATH ?? '/usr/bin/chromium';
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  console.log(`\nFrom a move of the pointer to the redrawn chart, in milliseconds: ${MOVES} moves on a new server.`);
  const row = table('jobs', 'm', 'policy', 'median', '95%', 'most', 'events and final OPT', 'OPT');
  try {
    for (const { jobs, machines, policy } of CASES) {
      const flags = ['--policy', policy.includes('/') ? join(ROOT, policy) : policy, '--db', scratchFile('db')];
      const { child, ended } = launch([...ADVERSARY, 'explore', instanceFile(jobs, machines), ...flags, '--json']);
      try {
        const failed = ended.then(({ stderr }) => Promise.reject(new Error(stderr)));
        const [printed] = await Promise.race([once(child.stdout as NodeJS.ReadableStream, 'data'), failed]);
        const { delays, settling, isProven } = await dragOn(browser, JSON.parse(printed).url);
        delays.sort((a, b) => a - b);
        const times = [median(delays), delays[Math.ceil(0.95 * MOVES) - 1], delays[MOVES - 1], settling];
        row(jobs, machines, policy, ...times.map(Math.round), isProven ? 'proven' : 'bounds');
      } finally {
        child.kill();
        await ended;
      }
    }
  } finally {
    await browser.close();
  }
}
