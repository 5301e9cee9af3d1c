import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import seedrandom from 'seedrandom';
import { beforeAll, describe, expect, it } from 'vitest';
import { OpenBranch, writeLog } from '#src/engines/prover/log-writer.js';
import { prove, writeCertificate } from '#src/index.js';
import { faultyBuild, replaceIn } from './faulty-build.js';
import { cli, cliHere, exact, fileWith, launch, newDb, newFolder, ROOT } from './helpers.js';

const check = (folder) => launch(process.execPath, ['check.mjs'], { cwd: folder, env: {} }).ended;
const textOf = (...path) => readFileSync(join(...path), 'utf8');

async function certified(options) {
  const certificate = join(newFolder(), 'proof');
  const proof = await prove({ maxJobs: 4, workers: 1, db: newDb(), certificate, ...options });
  return { folder: certificate, ratio: proof.suprema.at(-1).limit.exact };
}

const LPT_RESTART = `const k = shop.smallestRunning();
    const pays = math.lt(shop.done(k), math.mul(math.of('1/4'), shop.size(j)));
    return shop.largestPending() === j && pays && math.gt(shop.size(j), math.mul(math.of(1.25), shop.size(k))) ? k : undefined;`;

/** It remembers something at the third job that changes nothing there, and stops restarting from the fifth on. */
const remembering = (before, init, memory) =>
  fileWith(
    'rule.js',
    `${before}\nexport default {\n  init() { ${init} },\n  replace(shop, j, state) {\n    const { math } = shop;
    if (j === 2) ${memory} = math.ge(shop.size(1), math.mul(math.of(2), shop.size(0)));
    if (j >= 4 && ${memory}) return undefined;\n    ${LPT_RESTART}\n  },\n};\n`,
  );

describe('the checker', () => {
  it('is short, and imports only from Node', () => {
    const source = textOf(ROOT, 'checker/check.mjs');
    expect(source.split('\n').length).toBeLessThan(720);
    expect(source.match(/^import .*/gm).filter((line) => !line.includes("'node:"))).toEqual([]);
  });

  const own = (name) => join(ROOT, name);
  const varied = `export default { init: () => ({ calls: 0, sizes: [] }), replace(shop, j, state) {
    const { math } = shop;
    state.sizes.push(shop.size(j));
    const k = ++state.calls % 2 ? shop.lastStarted() : shop.runningAt(0);
    const lost = math.sub(shop.now, shop.startedAt(k));
    const room = math.div(math.min(state.sizes.reduce(math.max), shop.lowerBound(), shop.remaining(shop.pendingAt(0))), math.of(3));
    return math.compare(lost, room) < 0 && !math.eq(shop.release(k), shop.now) && shop.isSmaller(k, j) ? k : undefined;
  } };`;

  // The two share no code, so this compares their models, ties included.
  it.each([
    ['lpt', { policy: 'lpt', machines: 3, maxJobs: 5 }],
    ['lpt-restart on one machine', { machines: 1 }],
    ['lpt-restart', { params: { alpha: 0.23 }, maxJobs: 5 }],
    ['lpt-restart with long parameters', { params: { alpha: '0.29182736451', beta: '0.1234567891' }, machines: 3 }],
    ['candidate-1', { policy: 'candidate-1' }],
    ['candidate-2', { policy: 'candidate-2', machines: 3, maxJobs: 5 }],
    ['restart-if-late', { policy: own('examples/restart-if-late.ts'), maxJobs: 5 }],
    ['restart-by-plan', { policy: own('examples/restart-by-plan.ts') }],
    ['a rule that uses all of the shop', { policy: fileWith('varied.js', varied), maxJobs: 5 }],
    ['memory in state', { policy: remembering('', 'return {};', 'state.was'), maxJobs: 5 }],
    ['memory in the module', { policy: remembering('let was;', 'was = false;', 'was'), maxJobs: 5 }],
    ['memory on a function', { policy: remembering('function f() {}', 'f.was = false;', 'f.was'), maxJobs: 5 }],
  ])('accepts the supremum of %s, and can be given no log for less', async (_, options) => {
    const { folder, ratio } = await certified(options);
    const { machines = 2, maxJobs: jobs = 4 } = options;
    const { code, stdout, stderr } = await check(folder);
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toContain(
      `on ${machines} machines, every instance of at most ${jobs} jobs has ALG ≤ ${ratio} · OPT`,
    );
    const less = String(exact(ratio).sub(exact('1e-6')));
    const writeAll = () => {
      for (let count = 1; count <= jobs; count++)
        writeLog(textOf(folder, 'policy.mjs'), { machines, jobs: count, ratio: less }, () => {});
    };
    if (ratio !== '1') expect(writeAll).toThrow(OpenBranch);
  });
});

describe('a certificate that was tampered with', () => {
  let original;
  beforeAll(async () => {
    original = (await certified({ params: { alpha: 0.23 } })).folder;
  });

  async function expectRejected(tamper, message = /^REJECTED at log-\d-00001\.gz, line \d+: /) {
    const folder = newFolder();
    cpSync(original, folder, { recursive: true });
    tamper(folder);
    expect(await check(folder)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
  }
  const inLog = (change) => (folder) => {
    const file = join(folder, 'log-4-00001.gz');
    writeFileSync(file, gzipSync(change(gunzipSync(readFileSync(file)).toString().split('\n')).join('\n')));
  };
  const someLine = (lines, seed, fits) => {
    const places = [...lines.keys()].filter((place) => fits(lines[place], lines[place + 1]));
    return places[Math.floor(seedrandom(String(seed))() * places.length)];
  };
  const isSum = (line) => line.startsWith('sum');

  it('is rejected for a lowered bound, more jobs or other machines', async () => {
    const claim = JSON.parse(textOf(original, 'claim.json'));
    const lower = String(exact(claim.ratio).sub(exact('1e-9')));
    for (const change of [{ ratio: lower }, { ratio: '1/2' }, { jobs: 5 }, { jobs: 0 }, { machines: 3 }])
      await expectRejected(
        (folder) => fileWith('claim.json', JSON.stringify({ ...claim, ...change }), folder),
        /^REJECTED at/,
      );
  });

  it.each([1, 2, 3])('is rejected for a dropped branch, a dropped case or a changed multiplier (%i)', async (seed) => {
    const dropping = (fits, offset) => inLog((lines) => lines.toSpliced(someLine(lines, seed, fits) + offset, 1));
    await expectRejected(dropping(isSum, 0));
    await expectRejected(dropping((line, next) => line.startsWith('place') && isSum(next), 1));
    await expectRejected(dropping((line, next) => line.startsWith('split') && isSum(next), 1));
    for (const change of ['$&000', '-$&', '0'])
      await expectRejected(
        inLog((lines) => {
          const place = someLine(lines, seed, (line) => isSum(line) && line.split(' ').length > 5);
          return lines.with(place, lines[place].replace(/\d+$/, change));
        }),
      );
  });

  it('is rejected for a log that is cut off, damaged or missing', async () => {
    const file = (folder) => join(folder, 'log-4-00001.gz');
    await expectRejected(
      inLog((lines) => lines.slice(0, -5)),
      /the log ends before the proof does/,
    );
    await expectRejected(
      (folder) => writeFileSync(file(folder), readFileSync(file(folder)).subarray(0, 500)),
      /^REJECTED at log-4/,
    );
    await expectRejected((folder) => rmSync(file(folder)), /the log ends before/);
  });

  it('is rejected for a worse rule, and accepted for the same rule in other words', async () => {
    await expectRejected((folder) => replaceIn(join(folder, 'policy.mjs'), '23/100', '1/10'));
    await expectRejected((folder) => replaceIn(join(folder, 'policy.mjs'), 'return k;', 'return undefined;'));
    const folder = newFolder();
    cpSync(original, folder, { recursive: true });
    replaceIn(join(folder, 'policy.mjs'), 'math.add(math.one, params.beta)', 'math.of(1.2)');
    expect((await check(folder)).code).toBe(0);
  });
});

describe('a certificate from a faulty program', () => {
  const words = (folder) => ['prove', '--workers', '1', '--json', '--certificate', folder];
  const blind = () =>
    faultyBuild([
      ['src/core/policies/checks/memory.js', /export function isSameMemory\(a, b\) \{/, '$& return true;'],
      ['src/engines/prover/audit.js', /\n\s+visit\(.*\) \{/, '$& return false;'],
      ['checker/check.mjs', /memory\(\) \{/, '$& return 0;'],
    ]);

  it.each([
    ['a variable of its module', ['let was;', 'was = false;', 'was']],
    [
      'a closure',
      ['const box = (() => { let was; return (given) => (was = given ?? was); })();', 'box(false);', 'MEMORY'],
    ],
  ])('is rejected if its log merges across %s', async (_, parts) => {
    const policy = remembering(...parts);
    writeFileSync(
      policy,
      textOf(policy)
        .replace(/MEMORY = (.*);/, 'box($1);')
        .replace('MEMORY', 'box()'),
    );
    const folder = newFolder();
    expect((await blind()(...words(folder), '--policy', policy, '--max-jobs', '5')).code).toBe(0);
    expect((await check(folder)).code).toBe(0);
    cpSync(join(ROOT, 'checker/check.mjs'), join(folder, 'check.mjs'));
    expect(await check(folder)).toMatchObject({ code: 1, stderr: expect.stringMatching(/^REJECTED at log/) });
  });

  it('is rejected if the prover takes anything for a contradiction, and so proves a false bound', async () => {
    const run = faultyBuild([
      ['src/engines/prover/warm-simplex.js', 'MARGIN = 3e-8', 'MARGIN = 0.02'],
      ['src/engines/prover/contradiction.js', /export function isWholeContradiction\(.*\{/, '$& return true;'],
    ]);
    const folder = newFolder();
    const { code, stdout } = await run(...words(folder), '--max-jobs', '5', '--param', 'alpha=0.23');
    const truth = await certified({ params: { alpha: 0.23 }, maxJobs: 5 });
    expect([code, exact(JSON.parse(stdout).suprema[4].limit.exact).lt(exact(truth.ratio))]).toEqual([0, true]);
    expect(await check(folder)).toMatchObject({ code: 1, stderr: expect.stringContaining('no contradiction') });
  });

  it('is called false, and rejected, if the prover leaves out a job', async () => {
    const run = faultyBuild([
      ['src/engines/prover/claim.js', 'for (const job of pending) {', 'for (const job of pending.slice(1)) {'],
    ]);
    const folder = newFolder();
    expect(await run(...words(folder), '--max-jobs', '3')).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('FALSE'),
    });
    expect((await check(folder)).code).toBe(1);
  });
});

describe('asking for a certificate', () => {
  it.each([
    ['--policy sleepy --param alpha=0.1', /none with `act`/],
    [
      `--policy ${fileWith('rule.js', 'export default { replace(shop) { shop.math.of("sqrt(2)"); } };')}`,
      /not a decimal/,
    ],
    ['--policy candidate-3', /shop\.optimum/],
    ['--param alpha=sqrt(2)-1', /only fractions, and alpha/],
    [`--policy ${fileWith('rule.js', 'export default { replace() { try { return 0; } catch {} } };')}`, /uses try/],
  ])('is refused before any proof for %s', async (flags, message) => {
    const [db, folder] = [newDb(), join(newFolder(), 'proof')];
    const { code, stderr } = await cli(`prove --max-jobs 9 ${flags} --certificate ${folder} --db ${db}`);
    expect([code, stderr.replace(/\s+/g, ' '), existsSync(db), existsSync(folder)]).toEqual([
      2,
      expect.stringMatching(message),
      false,
      false,
    ]);
  });

  it('leaves a folder that is not empty as it is, and writes none for a refuted claim', async () => {
    const folder = newFolder();
    expect((await cli(`prove --max-jobs 3 --at-most 1.1 --certificate ${folder} --db ${newDb()}`)).code).toBe(1);
    fileWith('README.md', 'mine', folder);
    await expect(prove({ maxJobs: 3, certificate: folder, db: newDb() })).rejects.toThrow(/not empty/);
    expect([readdirSync(folder), textOf(folder, 'README.md')]).toEqual([['README.md'], 'mine']);
  });

  it('leaves nothing if the writing fails, and gives the command that tries again', async () => {
    const [db, folder] = [newDb(), newFolder()];
    const fault = ['src/api/instance-work.js', 'bytes += packed.length;', "throw new Error('the disk is full');"];
    const { code, stderr } = await faultyBuild([fault])('prove', '--max-jobs=3', '--certificate', folder, '--db', db);
    expect([code, readdirSync(folder)]).toEqual([3, []]);
    const [, again] = /the disk is full.*"adversary (.*) DIR"/.exec(stderr.replace(/\s+/g, ' '));
    expect((await cli(`${again} ${folder} --db ${db}`)).code).toBe(0);
    expect((await check(folder)).code).toBe(0);
  });

  it('works for a stored proof, given its own policy file', async () => {
    const [db, folder, policy] = [newDb(), newFolder(), join(ROOT, 'examples/restart-if-late.ts')];
    const { id, best } = await prove({ policy, maxJobs: 3, workers: 1, db });
    await expect(writeCertificate(id, folder, { db })).rejects.toThrow(/give its file with --policy/);
    await expect(writeCertificate(id, folder, { db, policy: 'lpt' })).rejects.toThrow(/is not the policy/);
    await expect(writeCertificate(best.id, folder, { db, policy })).rejects.toThrow(/not a proof/);
    expect((await cliHere(`prove ${id} -m 3 --certificate ${folder} --db ${db}`)).code).toBe(2);
    expect((await cli(`prove ${id} --policy ${policy} --certificate ${folder} --db ${db}`)).stdout).toContain(
      'check.mjs',
    );
    expect((await check(folder)).code).toBe(0);
  });
});
