import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate, hunt, verify } from '#src/index.js';
import { cli, cliHere, cliJson, fileWith, launch, MAIN, newDb, newFolder, ROOT, THREE_JOBS } from '../../helpers.js';
import { expectHuntToFail, replacing } from './misbehaving.js';

describe("a user's policy", () => {
  it.each(['my rule.ts', 'rule.js', 'rule.mjs', 'RULE.TS'])(
    'goes from init to a certified result as %s, in an empty folder',
    async (file) => {
      const cwd = newFolder();
      expect((await cliHere(['init', file], { cwd })).code).toBe(0);
      expect((await cliHere(['init', file], { cwd })).code).toBe(2);
      const edited = readFileSync(join(cwd, file), 'utf8').replace(
        "alpha: { default: '1/5'",
        "alpha: { default: '1/10'",
      );
      writeFileSync(join(cwd, file), edited);
      const { best } = await cliJson(['hunt', '--policy', file, '--candidates', '30k', '--seed', '1'], { cwd });
      expect([best.limit.exact, best.policy.hash]).toEqual([
        '31/22',
        createHash('sha256').update(edited).digest('hex'),
      ]);
      expect((await cliHere(['verify', '--db', 'results/hunts.db', '--policy', file], { cwd })).code).toBe(0);
    },
  );

  it.each(['if (shop.machines !== 3) throw new Error("three only");', 'shop.runningAt(2);'])(
    'need only work on the machines asked for: %s',
    async (body) => {
      const { best } = await hunt({
        policy: fileWith('rule.js', replacing(body)),
        machines: 3,
        seed: 1,
        candidates: 1e5,
        workers: 1,
        db: newDb(),
      });
      expect(best.limit.exact).toBe('3/2');
    },
  );

  it('gets a new hash when a file that it imports changes', async () => {
    const policy = fileWith(
      'rule.ts',
      "import { victim } from './helper.js';\nexport default { replace: () => victim };",
    );
    const findings = [];
    for (const victim of ['undefined', '0']) {
      fileWith('helper.ts', `export const victim: number | undefined = ${victim};`, dirname(policy));
      findings.push(await evaluate(THREE_JOBS, { policy }));
    }
    expect(findings.map(({ restarts }) => restarts)).toEqual([0, 1]);
    expect(findings[0].policy.hash).not.toBe(findings[1].policy.hash);
  });

  it.each(['table.txt', 'table.tsx', 'table.json'])(
    'gets a new hash when the %s that it imports changes',
    async (name) => {
      const policy = fileWith(
        'rule.js',
        `import * as table from './${name}';\nexport default { table, replace() {} };`,
      );
      const hashes = new Set();
      for (const text of ['1', '2']) {
        fileWith(name, text, dirname(policy));
        hashes.add((await evaluate(THREE_JOBS, { policy })).policy.hash);
      }
      expect(hashes.size).toBe(2);
    },
  );

  it('has one hash in any folder, with a package above it, a link and an absolute import', async () => {
    const top = newFolder();
    mkdirSync(join(top, 'node_modules/tool'), { recursive: true });
    fileWith('node_modules/tool/index.js', 'export const a = 1;', top);
    const [linked, absolute] = ['b', 'c'].map((name) => fileWith(`${name}.js`, `export const ${name} = 1;`, top));
    const source = `import { a } from 'tool'; import { b } from './link.js'; import { c } from ${JSON.stringify(absolute)};
      export default { a, b, c, replace() {} };`;
    const hashes = new Set();
    for (const folder of [join(top, 'near'), join(top, 'far/further')]) {
      mkdirSync(folder, { recursive: true });
      symlinkSync(linked, join(folder, 'link.js'));
      hashes.add((await evaluate(THREE_JOBS, { policy: fileWith('rule.js', source, folder) })).policy.hash);
    }
    expect(hashes.size).toBe(1);
  });

  it('keeps the hash and the id that the first release gave it, and still verifies where that had to change', async () => {
    const folder = join(ROOT, 'test/fixtures/v1-policies');
    const [plain, withText] = ['plain', 'with-text'].map((name) => ({
      policy: join(folder, `${name}.ts`),
      finding: JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')),
    }));
    expect(await evaluate(THREE_JOBS, { policy: plain.policy })).toEqual(plain.finding);
    expect((await verify([withText.finding], { policies: [withText.policy] })).ok).toBe(true);
  });

  it.each(['let peak;', 'const own = globalThis;'])('never depends on what ran before, with %s', async (home) => {
    const peak = home.includes('own') ? 'own.peak' : 'peak';
    const policy = fileWith(
      'rule.js',
      `${home} export default { replace(shop, j) {
        ${peak} = Math.max(${peak} ?? 0, shop.pendingCount);
        const k = shop.smallestRunning();
        return ${peak} <= 3 && shop.math.gt(shop.size(j), shop.size(k)) ? k : undefined;
      } };`,
    );
    const before = await evaluate(THREE_JOBS, { policy });
    await evaluate({ machines: 2, jobs: Array(8).fill({ release: 0, size: 1 }) }, { policy });
    expect([before.restarts, await evaluate(THREE_JOBS, { policy })]).toEqual([1, before]);
    await expect(hunt({ policy, seed: 1, candidates: 1e6, workers: 1, db: newDb() })).rejects.toThrow(
      'state outlives the run',
    );
  });

  it.each(['rule.js', 'rule.ts', 'a #1 $& rule?.mjs'])(
    'may begin with #!, which counts for its hash and its lines: %s',
    async (name) => {
      const text = `#!/usr/bin/env node\n${replacing("if (j === 3) throw new Error('oops');")}`;
      const policy = fileWith(name, text);
      expect((await evaluate(THREE_JOBS, { policy })).policy.hash).toBe(
        createHash('sha256').update(text).digest('hex'),
      );
      await expect(evaluate({ machines: 1, jobs: Array(4).fill([0, 1]) }, { policy })).rejects.toThrow('line 4): oops');
    },
  );

  it("names the cause and the cure when esbuild's binary is missing", async () => {
    const copy = newFolder();
    const modules = join(copy, 'node_modules');
    for (const part of ['dist', 'package.json', 'node_modules/esbuild/lib', 'node_modules/esbuild/package.json'])
      cpSync(join(ROOT, part), join(copy, part), { recursive: true });
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !name.endsWith('esbuild')))
      symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
    const words = ['eval', join(ROOT, 'examples/three-jobs.json'), '--policy', fileWith('rule.js', replacing(''))];
    const env = { ...process.env, NODE_PATH: '' };
    const { code, stderr } = await launch(process.execPath, [join(copy, 'dist/src/cli/main.js'), ...words], { env })
      .ended;
    expect([code, stderr]).toEqual([3, expect.stringMatching(/esbuild's binary.*npm install --include=optional/)]);
    expect(stderr).not.toContain('bug');
  });

  it('keeps its own equality tests, and its printing off standard output', async () => {
    const policy = fileWith(
      'rule.js',
      replacing("console.log('hello'); return (j === 2) === (j != '3') && !(j !== 2 == true) ? 0 : undefined;"),
    );
    expect((await cliJson(['eval', join(ROOT, 'examples/three-jobs.json'), '--policy', policy])).restarts).toBe(1);
  });

  it.each([
    ['export default {', /line 1: /],
    ['export const rule = 1;', /export default/],
    ['export default { replace() {}, act() {} };', /one function/],
    ['export default { params: { a: 1 }, replace() {} };', /needs a default/],
    ['export default { params: { a: { default: 1, maximum: 2 } }, replace() {} };', /unknown key "maximum"/],
    ['export default { params: { a: { default: 3, max: 2 } }, replace() {} };', /out of range/],
    ["new URL('x.txt', import.meta.url);", /line 1: .*no import\.meta.*write import table from/],
    ['console.log(__dirname);', /line 1: .*__dirname.*write import table from/],
    ['\nawait 1; export default {};', /line 2: .*cannot use await.*write a plain import/],
    ["import { hunt } from 'makespan-adversary'; hunt();", /line 1: .*write import type/],
    ["require(['.', 'data.js'].join('/'));", /line 1: .*import it by its name/],
    ["import { a } from '@lib/a'; a();", /line 1: .*write a relative path.*tsconfig/],
    ['\nexport default { replace: () => /(?<a>.)(?<a>.)+{2}/.test(1) };', /line 2: Invalid regular expression/],
    ['\nexport default { replace: () => __plain.message(Error, () => 1) };', /line 2: the name __plain is reserved/],
    ['\nthrow new Error("oops");', /line 2: the policy failed to load: oops/],
  ])('is refused when its file is flawed (%#)', async (source, cause) => {
    await expect(evaluate(THREE_JOBS, { policy: fileWith('rule.ts', source) })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(cause),
    });
  });
});

describe('a misbehaving policy', () => {
  it.each([
    ['throws', 'if (j === 4) throw new Error("oops");', /rule\.ts, line 3\): oops/],
    ['throws something else', 'throw "oops";', /failed: oops/],
    ['acts illegally', 'return j;', /not running/],
    ['draws random numbers', 'return Math.random() < 0.5 ? shop.smallestRunning() : undefined;', /not deterministic/],
    ['remembers earlier runs', 'return calls++ % 7 < 3 ? shop.smallestRunning() : undefined;', /not deterministic/],
    ['uses <', 'return shop.size(0) < shop.size(j) ? shop.smallestRunning() : undefined;', /line 3.*math\.lt/],
    ['uses +', 'shop.math.lt(shop.now + shop.now, shop.now);', /math\.add/],
    ['uses ===', 'if (shop.size(0) === shop.size(j)) return undefined;', /math\.eq/],
    ['passes a plain number', 'shop.math.mul(0.5, shop.now);', /math\.of\(0\.5\)/],
    ['misspells a parameter', 'shop.math.mul(shop.params.alfa, shop.now);', /names of the parameters/],
  ])('that %s ends a hunt with one message and the instance', (_, body, cause) => expectHuntToFail(body, cause));

  it('is shown failing by the command that it prints, on a small instance and with its parameters', async () => {
    const cwd = newFolder();
    const body = "if (j >= 3 && shop.math.gt(shop.params.a, shop.math.one)) throw new Error('oops');";
    fileWith('my rule.js', replacing(body).replace('{ replace', '{ params: { a: { default: 0 } }, replace'), cwd);
    const { stderr } = await cli(['sweep', '--policy', 'my rule.js', '--grid', 'a=1,2', '-m', '3'], { cwd });
    const command = /\n {2}adversary (.*)/.exec(stderr)[1];
    const replay = await launch('bash', ['-c', `"$0" "$1" ${command}`, process.execPath, MAIN], { cwd }).ended;
    expect(replay).toMatchObject({ code: 3, stderr: expect.stringContaining('line 3): oops') });
    const saved = join(cwd, command.split(' ')[1]);
    expect(readFileSync(saved, 'utf8').match(/"size": "[\d/]{1,6}"/g)).toHaveLength(4);
    await expect(evaluate(saved)).rejects.toThrow('give its file with --policy');
  });
});
