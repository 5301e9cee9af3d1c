import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { construct, explain, exportFinding, list, runs, show, verify } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import {
  chromiumPath,
  cli,
  cliJson,
  describeWith,
  exact,
  fileWith,
  newDb,
  newFolder,
  ROOT,
  THREE_JOBS,
  until,
} from '../helpers.js';
import { exploring, hardInstance } from './serving.js';

const jsonFile = (value) => fileWith('instance.json', JSON.stringify(value));
const rule = (body, more = '') => `export default {\n  ${more}\n  replace(shop, j) {\n    ${body}\n  },\n};\n`;

describeWith('Chromium', chromiumPath, 'explore in a browser', () => {
  let browser;
  let server;
  let context;
  let page;
  let trouble;
  /** What `eval` needs to run the same policy. */
  let policyFlags;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await context.close();
    expect(await server.stop()).toMatchObject({ code: 130, stderr: '' });
    expect(trouble).toEqual([]);
  });

  async function open(words = [], { policy, width = 1300 } = {}) {
    policyFlags = policy ? ['--policy', policy] : [];
    server = await exploring([...words, ...policyFlags]);
    context = await browser.newContext({ viewport: { width, height: 800 }, hasTouch: width < 500 });
    page = await context.newPage();
    trouble = [];
    const isRefusal = (message) => /status of 4\d\d|net::ERR_/.test(message.text());
    page.on('console', (message) => message.type() === 'error' && !isRefusal(message) && trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    const { origin } = new URL(server.url);
    page.on('request', (request) => !request.url().startsWith(origin) && trouble.push(request.url()));
    await page.goto(server.url);
    await settled();
  }
  const settled = () => page.waitForSelector('main[data-stage=settled]');
  const labelled = (label) => page.getByLabel(label, { exact: true });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const textOf = (selector) => page.locator(selector).innerText();
  const valuesOf = (selector) =>
    page.locator(selector).evaluateAll((inputs) => inputs.map((input) => [input.ariaLabel, input.value]));
  const numberIn = async (label) => (await settled()) && labelled(label).inputValue();
  const says = (role, text) => page.getByRole(role).filter({ hasText: text }).waitFor();
  const storedId = async () => /finding (\w+)/.exec(await textOf('[role=status] .message'))[1];

  async function type(label, text) {
    await labelled(label).fill(text);
    await page.keyboard.press('Enter');
  }

  /** Reads the instance off the page, gives it to the command `eval`, and returns the ratio that both show. */
  async function ratio() {
    await settled();
    const { machines, ξ, ...params } = Object.fromEntries(await valuesOf('#parameters input'));
    const numbers = (await valuesOf('#jobs input')).map(([, text]) =>
      text.replace(/(?<=[\d)])ξ/, '*ξ').replace('ξ', ξ),
    );
    const jobs = numbers.flatMap((release, index) => (index % 2 ? [] : { release, size: numbers[index + 1] }));
    const flags = Object.entries(params).flatMap((entry) => ['--param', entry.join('=')]);
    const finding = await cliJson(['eval', jsonFile({ machines: Number(machines), jobs }), ...policyFlags, ...flags]);
    expect(String(exact(await textOf('#ratio .exact')))).toBe(finding.ratio.exact);
    expect(await page.locator('#chart .stint').count()).toBe(finding.algSchedule.length + finding.optSchedule.length);
    return finding.ratio.exact;
  }

  /** Holds the button down, and returns a function that moves the pointer to so many pixels from there. */
  async function grab(locator) {
    await locator.hover();
    const { x, y, width, height } = await locator.boundingBox();
    await page.mouse.down();
    return async (pixels) => {
      await page.mouse.move(x + width / 2 + pixels, y + height / 2, { steps: 3 });
      await settled();
    };
  }

  it.each([1300, 380])('follows a drag across a tie at width %i, and undoes it in one step', async (width) => {
    await open([jsonFile({ ...THREE_JOBS, jobs: THREE_JOBS.jobs.with(2, { release: '0.4', size: '5/6' }) })], {
      width,
    });
    const before = await ratio();
    const bar = labelled('move the release of J3');
    const pixelsPerUnit = (await bar.boundingBox()).width / (5 / 6);
    const moveBy = await grab(bar);
    await moveBy((1 / 6 - 0.4) * pixelsPerUnit + 3);
    expect([await numberIn('release of J3'), await ratio()]).toEqual(['1/6', '4/3']);
    expect(await page.locator('#chart .stint.killed').count()).toBe(0);
    await moveBy((0.08 - 0.4) * pixelsPerUnit);
    await page.mouse.up();
    expect(Number(await numberIn('release of J3'))).toBeCloseTo(0.08, 1);
    expect(await ratio()).toBe('1');
    expect(await page.locator('#chart .stint.killed').count()).toBe(1);
    await press('Undo');
    expect([await numberIn('release of J3'), await ratio()]).toEqual(['2/5', before]);
    await press('Redo');
    expect(await ratio()).toBe('1');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  });

  it('drags a size in the chart itself, and takes the drag back on Escape or Ctrl-Z', async () => {
    await open();
    for (const key of ['Escape', 'Control+z']) {
      const moveBy = await grab(page.locator('#chart .stint.last .end'));
      await moveBy(-40);
      expect(exact(await numberIn('size of J3')).toNumber()).toBeLessThan(0.8);
      await ratio();
      await page.keyboard.press(key);
      await moveBy(-60);
      await page.mouse.up();
      expect([await numberIn('size of J3'), await ratio()]).toEqual(['5/6', '4/3']);
    }
  });

  it('takes √2, a parameter and a machine count, names a flawed number, and keeps edits on reloading', async () => {
    await open();
    await type('size of J3', '√2');
    await type('release of J3', '0.3');
    const waiting = await ratio();
    expect(waiting).toContain('sqrt(2)');
    await type('alpha', 'sqrt(2)-1');
    expect(await ratio()).toBe('1');
    await (await grab(page.locator('.thumb').first()))(-60);
    await page.mouse.up();
    expect(exact(await numberIn('alpha')).toNumber()).toBeLessThan(0.2);
    expect(await ratio()).toBe(waiting);

    await type('size of J1', '1/0');
    await says('alert', /the size of J1: .*divides by zero/);
    expect(await labelled('size of J1').getAttribute('aria-invalid')).toBe('true');
    expect(await textOf('#ratio')).not.toMatch(/\d/);
    await page.keyboard.press('Control+z');
    expect(await ratio()).toBe(waiting);
    await page.reload();
    expect(await ratio()).toBe(waiting);
    await type('machines', '3');
    expect(await ratio()).toBe('1');
  });

  it('works by keyboard alone, and shows the reasons of explain', async () => {
    await open();
    const tabTo = async (name) => {
      const focused = () =>
        page.locator('body').evaluate((body) => {
          const element = body.querySelector(':focus');
          return element?.ariaLabel ?? element?.textContent ?? '';
        });
      for (let tabs = 0; !(await focused()).includes(name); tabs++) {
        expect(tabs).toBeLessThan(60);
        await page.keyboard.press('Tab');
      }
    };
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await tabTo('move the release of J3');
    await keys('ArrowLeft', 'ArrowLeft', 'ArrowRight');
    expect([await numberIn('release of J3'), await ratio()]).toEqual(['0.16', '1']);
    expect(await textOf('#events li.selected')).toMatch(/J3 arrives and replaces/);
    await keys('ArrowRight');
    expect([await numberIn('release of J3'), await ratio()]).toEqual(['1/6', '4/3']);

    const { steps } = await explain(THREE_JOBS);
    const shown = () =>
      page
        .locator('.reasons li:has(.reason)')
        .evaluateAll((items) => items.map((li) => ({ text: li.firstChild.textContent, tight: li.matches('.tight') })));
    expect(steps[2].reasons.some(({ tight }) => tight)).toBe(true);
    await tabTo('J3 arrives');
    for (const { reasons } of steps.slice(2)) {
      await expect
        .poll(async () => new Set(await shown()))
        .toEqual(new Set(reasons.map(({ text, tight }) => ({ text, tight }))));
      await keys('ArrowDown');
    }

    await tabTo('Add a job');
    await keys('Enter', 'Control+a', '1', 'Enter');
    expect(await numberIn('release of J4')).toBe('1');
    await ratio();
    await tabTo('move beta');
    await keys('PageUp');
    expect(await numberIn('beta')).toBe('0.3');
    await tabTo('move the size of J1');
    await keys('Delete');
    await ratio();
    expect(await page.locator('.job').count()).toBe(3);
    await keys('Control+z', 'Control+z', 'Control+z', 'Control+z');
    expect(await ratio()).toBe('4/3');
  });

  it('reruns a saved policy, shows its errors by line, outlasts a loop, and keeps names as text', async () => {
    const name = '<img src=x onerror="alert(1)"><b>&amp;';
    const policy = fileWith('rule.js', rule('return undefined;', `name: ${JSON.stringify(name)},`));
    await open([], { policy });
    expect(await textOf('h1')).toBe(name);
    await type('release of J3', '0.1');
    expect(await ratio()).toBe('4/3');
    const shows = (text) => page.locator('#ratio .exact', { hasText: new RegExp(`^${text}$`) }).waitFor();

    writeFileSync(policy, rule('return shop.smallestRunning(;'));
    await says('alert', /rule\.js, line 4: Unexpected/);
    expect(await textOf('#ratio')).not.toMatch(/\d/);
    writeFileSync(policy, rule(`throw new Error(${JSON.stringify(name)});`));
    await says('alert', `(rule.js, line 4): ${name}`);
    expect(await page.locator('img, b').count()).toBe(0);

    writeFileSync(policy, rule('for (;;);'));
    await page.waitForSelector('main[data-stage=stale]');
    await type('size of J1', '0.50');
    expect((await server.send('start')).status).toBe(200);
    await says('alert', 'loop forever');

    // Many editors save by putting a new file in the place of the old.
    const helper = fileWith('share.json', '"1/2"', dirname(policy));
    const restart = 'return shop.math.lt(shop.now, shop.math.mul(shop.params.c, shop.math.of(share))) ? 0 : undefined;';
    const text = `import share from './share.json';\n${rule(restart, 'params: { c: { default: 1, min: 0 } },')}`;
    renameSync(fileWith('new.js', text, dirname(policy)), policy);
    await shows('1');
    expect([await numberIn('release of J3'), await numberIn('size of J1'), await ratio()]).toEqual([
      '0.1',
      '0.50',
      '1',
    ]);
    await page.locator('#chart .stint.killed').click();
    expect(await textOf('.reasons .place')).toBe('rule.js, line 5');
    writeFileSync(helper, '"1/20"');
    await shows('4/3');
    await type('c', '3');
    expect(await ratio()).toBe('1');
    writeFileSync(policy, rule('return undefined;'));
    await shows('4/3');
    await ratio();
  });

  it('sharpens, saves and exports what verifies', async () => {
    const jobs = [...THREE_JOBS.jobs.with(2, { release: '0.21', size: '0.9' }), { release: '0.3', size: '0.01' }];
    const policy = join(ROOT, 'examples/restart-if-late.ts');
    await open([jsonFile({ machines: 2, jobs })], { policy });
    const { db } = server;
    const before = await ratio();
    await press('Sharpen');
    const sharp = await show(await storedId(), { db });
    expect(await ratio()).toBe(before);
    await press('Show the instance');
    expect(await ratio()).toBe(sharp.ratio.exact);
    expect(exact(before).lt(exact(sharp.ratio.exact))).toBe(true);

    await type('size of J1', `${await numberIn('size of J1')} + 0.01 + ξ`);
    await press('Save');
    const saved = await show(await storedId(), { db });
    expect(saved.ratio.exact).toBe(await ratio());
    expect(String(exact(await textOf('#ratio .limit')))).toBe(saved.limit.exact);
    expect(await verify([], { db, policies: [policy], workers: 1 })).toMatchObject({
      ok: true,
      results: { length: 2 },
    });

    await press('Export');
    for (const [format, extension] of Object.entries({ latex: 'tex', svg: 'svg', json: 'json' })) {
      await labelled(format).check();
      const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
      expect(download.suggestedFilename()).toBe(`${saved.id}.${extension}`);
      expect(readFileSync(await download.path(), 'utf8')).toBe(await exportFinding(saved.id, { format, policy, db }));
    }
  });

  it('hunts with progress while the page stays in use, and on Cancel only offers its best', async () => {
    await open(['--time', '10m']);
    await type('release of J3', '0.1');
    await press('Hunt');
    await page.locator('#task', { hasText: /best 1\.3\d+, .* candidates/ }).waitFor();
    await type('release of J3', '0.4');
    await type('alpha', '0.3');
    const edited = await ratio();
    const { draft } = (await server.send('start')).body;
    expect((await server.send('save', { draft })).status).toBe(409);
    await press('Cancel');
    const found = await show(await storedId(), { db: server.db });
    await says('status', 'For an earlier instance');
    expect([await numberIn('release of J3'), await numberIn('alpha'), await ratio()]).toEqual(['0.4', '0.3', edited]);
    await press('Show the instance');
    expect(await ratio()).toBe(found.ratio.exact);
    expect(found.ratio.value).toBeGreaterThan(1.3);

    await press('Hunt');
    await page.locator('#task', { hasText: 'candidates' }).waitFor();
    await page.close();
    await until(async () => (await runs({ db: server.db })).every(({ status }) => status === 'interrupted'));
  });

  it('offers the instance on which a hunt broke the policy', async () => {
    const policy = fileWith('rule.js', rule("if (j > 2) throw new Error('a fourth job');"));
    await open([], { policy });
    await press('Hunt');
    await press('Show the instance');
    await says('alert', 'a fourth job');
    expect(await page.locator('.job').count()).toBe(4);
  });

  it('gives bounds for a hundred jobs whose OPT is hard, and takes edits while the solver works', async () => {
    await open([jsonFile(hardInstance(100))]);
    await ratio();
    expect(await textOf('#ratio')).toMatch(/is at least.*OPT is not proven\. The ratio is at most 1\./s);
    await labelled('move the size of J100').focus();
    await page.keyboard.press('PageUp');
    await page.locator('#ratio', { hasText: 'not proven yet' }).waitFor();
    await page.keyboard.press('PageUp');
    expect(Number(await numberIn('size of J100'))).toBeGreaterThan(3);
    await ratio();
    expect(await list({ db: server.db })).toEqual([]);
  });

  it('keeps the draft and its history through a reload, a closed tab and a new server', async () => {
    await open();
    for (const size of ['1', '2', '3']) await type('size of J1', size);
    await page.reload();
    await settled();
    await page.keyboard.press('Control+z');
    expect(await numberIn('size of J1')).toBe('2');

    const restart = async (meanwhile) => {
      const { db, url } = server;
      await server.stop();
      await meanwhile();
      server = await exploring([], db);
      expect(server.url).not.toBe(url);
    };
    await restart(async () => {
      await says('alert', 'the server does not answer');
      await type('size of J2', '7');
    });
    await page.waitForURL(server.url);
    await page.locator('#ratio .exact').waitFor();
    expect([await numberIn('size of J1'), await numberIn('size of J2')]).toEqual(['2', '7']);

    // This tab misses the new server, and is reloaded at the old address.
    await restart(() => page.route('**/again/token', (route) => route.abort()));
    await page.reload();
    await page.getByText('This page cannot be shown').waitFor();
    await page.unrouteAll();
    await page.reload();
    expect(await numberIn('size of J2')).toBe('7');

    await restart(() => context.close());
    context = await browser.newContext();
    page = await context.newPage();
    await page.goto(server.url);
    expect(await numberIn('size of J2')).toBe('1/2');
    await press('Restore');
    expect(await numberIn('size of J2')).toBe('7');
    await press('Undo');
    await press('Undo');
    expect([await numberIn('size of J1'), await numberIn('size of J2')]).toEqual(['1', '1/2']);
  });

  it('works in seven tabs, and keeps the draft of each', async () => {
    await open();
    const tabs = [page];
    while (tabs.length < 7) tabs.push(await context.newPage());
    for (const tab of tabs.slice(1)) await tab.goto(server.url);
    for (const [index, tab] of tabs.entries()) {
      page = tab;
      await type('size of J3', String(index + 2));
      await page
        .locator('#ratio dd', { hasText: `${6 * index + 13}/6` })
        .first()
        .waitFor();
    }
    const kept = async () => (await server.send('start')).body.kept.map(({ history }) => history.draft.jobs[2].size);
    await expect.poll(async () => (await kept()).sort().join('')).toBe('2345678');
  });

  it('takes typing after "Add a job", and makes one step of a double click and of a held key', async () => {
    await open();
    await press('Add a job');
    for (const key of ['0', 'Tab', '1', 'Enter']) await page.keyboard.press(key);
    expect([await numberIn('release of J4'), await numberIn('size of J4')]).toEqual(['0', '1']);
    await labelled('remove J1').dblclick();
    expect(await page.locator('.job').count()).toBe(3);
    await press('Undo');
    await settled();
    await (await grab(labelled('move the release of J3')))(40);
    await page.keyboard.press('Escape');
    await page.mouse.up();
    await press('Redo');
    expect(await page.locator('.job').count()).toBe(3);
    await settled();
    await labelled('move the size of J1').focus();
    for (let repeat = 0; repeat < 10; repeat++) await page.keyboard.down('ArrowRight');
    await page.keyboard.up('ArrowRight');
    expect(await numberIn('size of J1')).not.toBe('1/2');
    await press('Undo');
    expect(await numberIn('size of J1')).toBe('1/2');
  });

  it('marks every kind of flawed field, also after a reload, and offers the built-in policies', async () => {
    await open();
    const flaws = [
      ['alpha', '0,5'],
      ['alpha', ''],
      ['size of J2', ''],
      ...['', '0', '2.5', '200'].map((text) => ['machines', text]),
    ];
    for (const [label, text] of flaws) {
      await type(label, text);
      await page.reload();
      await says('alert', label);
      expect([await numberIn(label), await labelled(label).getAttribute('aria-invalid')]).toEqual([text, 'true']);
      await press('Undo');
    }
    await type('release of J3', '0.1');
    expect(await ratio()).toBe('1');
    await labelled('policy').selectOption('lpt');
    await page.locator('h1', { hasText: /^lpt$/ }).waitFor();
    policyFlags = ['--policy', 'lpt'];
    expect(await ratio()).toBe('4/3');
  });

  it('follows a late import and a moved link, and shows no result of the old rule as current', async () => {
    const folder = newFolder();
    const policy = join(folder, 'link.js');
    symlinkSync(fileWith('first.js', `import './late.js';\n${rule('', "name: 'first',")}`, folder), policy);
    fileWith('late.js', '', folder);
    await open(['--time', '10m'], { policy });
    rmSync(join(folder, 'late.js'));
    await says('alert', 'late.js');
    fileWith('late.js', '', folder);
    await page.locator('#ratio .exact').waitFor();
    const relink = async (name) => {
      symlinkSync(fileWith(`${name}.js`, rule('', `name: '${name}',`), folder), join(folder, 'new'));
      renameSync(join(folder, 'new'), policy);
      await page.locator('h1', { hasText: name }).waitFor();
    };
    await press('Hunt');
    await page.locator('#task', { hasText: 'candidates' }).waitFor();
    await relink('second');
    await press('Cancel');
    await says('status', 'For an earlier version of the policy');
    await press('dismiss');
    await press('Save');
    await storedId();
    await press('Export');
    await expect.poll(() => labelled('exported text').inputValue(), { timeout: 30_000 }).toContain('second');
    await relink('third');
    await expect.poll(() => labelled('exported text').inputValue(), { timeout: 30_000 }).toContain('third');
    expect(await page.locator('[role=status] .message').count()).toBe(0);
  });

  it.each(['Sharpen', 'Hunt', 'Save'])('says why %s waits for a locked database, and stops on Cancel', async (task) => {
    await open();
    await press('Save');
    await storedId();
    const other = openSqlite(server.db);
    other.exec('BEGIN EXCLUSIVE');
    await press(task);
    await page.locator('#task', { hasText: 'holds the lock' }).waitFor();
    await press('Cancel');
    await says('status', /locked|stopped/);
    other.close();
    expect(await ratio()).toBe('4/3');
    expect((await server.stop()).stderr).toContain('holds the lock');
    server = await exploring();
  });

  it.each([1300, 390])(
    'keeps the ratio in view among 41 jobs at width %i, with the deciding reason first',
    async (width) => {
      await open([jsonFile(await construct('candidate-3', { machines: 20, db: newDb() }))], { width });
      await labelled('move the release of J41').focus();
      await page.keyboard.press('ArrowLeft');
      await settled();
      expect(await page.locator('.reason').first().innerText()).toContain('γ');
      for (const selector of ['#ratio .decimal', '[aria-label="move the release of J41"]']) {
        const isSeen = (element) => {
          const { x, y, width, height } = element.getBoundingClientRect();
          return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        };
        expect(await page.locator(selector).evaluate(isSeen)).toBe(true);
      }
      expect(await page.locator('#chart .stint:not(:has(title))').count()).toBe(0);
    },
  );

  it('tells a restart with its kill, follows a finger, and keeps a message off its field', async () => {
    const jobs = [
      ...THREE_JOBS.jobs.with(2, { release: '0.1', size: '5/6' }),
      ...Array(6).fill({ release: '2', size: '0.1' }),
    ];
    await open([jsonFile({ machines: 2, jobs })], { width: 390 });
    const name = (await page.locator('#chart .stint.killed title').textContent()).split(',')[0];
    await page
      .locator('#chart .stint:not(.killed)', { hasText: `${name}:` })
      .first()
      .tap();
    expect(await textOf('#events li.selected')).toMatch(/restarts.*It was killed at 1\/10: J3 arrives and replaces/s);

    const { x, y, width, height } = await page.locator('#chart .stint', { hasText: 'J3:' }).first().boundingBox();
    const screen = await context.newCDPSession(page);
    const touch = (type, right) =>
      screen.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: right === undefined ? [] : [{ x: x + width / 2 + right, y: y + height / 2 }],
      });
    await touch('touchStart', 0);
    for (const right of [20, 40, 60]) await touch('touchMove', right);
    await touch('touchEnd');
    await expect.poll(async () => exact(await numberIn('release of J3')).toNumber()).toBeGreaterThan(0.3);

    await type('size of J9', 'nine');
    await says('alert', 'the size of J9');
    const [field, message] = await Promise.all(
      [labelled('size of J9'), page.locator('#messages')].map((one) => one.boundingBox()),
    );
    expect(field.y + field.height).toBeLessThan(message.y);
  });

  it('says so when its port is taken, and when it has ended', async () => {
    await open();
    const second = await cli(['explore', '--port', new URL(server.url).port]);
    expect(second).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/^error: .*it is in use\n$/) });
    await server.stop();
    await says('alert', 'the server does not answer');
  });
});
