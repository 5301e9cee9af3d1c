// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the policies' own templates
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, evaluate, explain, hunt, proofs, prove } from '#src/index.js';
import { cliHere, fileWith, newDb, newFolder, THREE_JOBS } from '../../helpers.js';

/** The body is on line 3. */
const ruleWith = (body, head = '') =>
  fileWith(
    'rule.js',
    `${head} export default { replace(shop, j) {
      const { math } = shop, k = shop.smallestRunning(), a = shop.size(j), b = shop.size(k);
      ${body}
    } };`,
  );

async function expectFailure(policy, cause) {
  const db = newDb();
  const failure = { name: 'PolicyError', message: expect.stringMatching(cause) };
  await expect(evaluate(THREE_JOBS, { policy })).rejects.toMatchObject(failure);
  await expect(prove({ policy, maxJobs: 3, workers: 1, db })).rejects.toMatchObject(failure);
  expect(await proofs({ db })).toEqual([]);
}

describe('no slip turns the checks off', () => {
  it.each([
    'const sizeError = (x) => parseFloat(x) - 1.5; if (sizeError(a) > 0) return k;',
    'class SizeError { constructor(x) { this.text = `${x}`; } } new SizeError(a);',
    'const own = { log: (x) => `${x}` }; { const console = own; console.log(a); }',
    'try { console.log(shop.params.missing.value); } catch {} return parseFloat(a) > 1.5 ? k : undefined;',
    'try { return parseFloat(a) > 1.5 ? k : undefined; } catch { return undefined; }',
    'let size; console.assert((size = parseFloat(a)) || true); if (size > 1) return k;',
    'let isLarge; console.assert((isLarge = `${a}` > 1) || true); if (isLarge) return k;',
    'try { throw new Error(`${a}`); } catch ({ message }) { if (Number(message) > 1) return k; }',
    'if (new Error(`${a}`).message === new Error(`${b}`).message) return k;',
    'if (isDeepStrictEqual(a, b)) return k;',
    'try { deepEqual({ x: [a] }, { x: [b] }); } catch { return k; }',
    "if (inspect(a) === '1') return k;",
    'if (structuredClone([a])) return k;',
    'if (new WeakSet().has(a)) return k;',
  ])('%s', (body) =>
    expectFailure(
      ruleWith(body, "import { inspect, isDeepStrictEqual } from 'node:util'; import { deepEqual } from 'assert';"),
      /line 3.*math\.eq/,
    ),
  );

  it.each(['eval("a === b")', '(0, eval)("1")', 'new Function("x", "return x")', '(() => {}).constructor("")'])(
    'with %s',
    (code) => expectFailure(ruleWith(`${code};`), /line 3.*cannot run text as code/),
  );
});

describe('a policy that defers work is refused', () => {
  it.each([
    'const later = async () => shop.nothing(); later();',
    'Promise.resolve().then(() => shop.nothing());',
    'try { setTimeout(() => shop.nothing()); } catch {}',
    'queueMicrotask(() => {});',
    'globalThis.setImmediate(() => {});',
    'process.nextTick(() => {});',
    "import('node:fs');",
    "require('node:timers').setTimeout(() => {});",
  ])('%s', (body) => expectFailure(ruleWith(body), /line 3.*cannot be async/));

  it.each(['async act() {}', '*act() {}', 'async *replace() {}', 'async init() {}, replace() {}'])('%s', (members) =>
    expectFailure(fileWith('rule.js', `export default { ${members} };`), /cannot be async or a generator/),
  );
});

describe('a policy that reads the outside is refused', () => {
  it.each([
    ["require('node:fs').readFileSync('alpha.txt');", /fs\.readFileSync/],
    ["try { require('fs').existsSync('alpha.txt'); } catch {}", /fs\.existsSync/],
    ["require('fs').promises.readFile('alpha.txt');", /fs\.promises\.readFile/],
    ["require('child_process').execSync('true');", /child_process/],
    ['if (process.env.PATH) return k;', /process\.env\.PATH/],
    ['if (process.argv[2]) return k;', /process\.argv/],
    ['if (new Date().getHours() > 30) return k;', /reads the clock/],
    ['const { random } = Math; if (random() > 2) return k;', /random number/],
  ])('%s', (body, cause) => expectFailure(ruleWith(body), cause));

  it('while it loads, with exit code 3', async () => {
    const policy = ruleWith('', "import { readFileSync } from 'node:fs'; readFileSync('alpha.txt');");
    const ended = await cliHere(['prove', '--max-jobs', 3, '--policy', policy]);
    expect(ended).toMatchObject({ code: 3, stderr: expect.stringMatching(/line 1.*write import table/) });
  });
});

it('has the same shop in every command, also in a rare branch', async () => {
  const policy = fileWith(
    'rule.js',
    `export default { act(shop) {
      const free = () => shop.machines - shop.runningCount;
      if (free() >= 2 && shop.pendingCount >= 2) shop.start(shop.pendingAt(0), shop.pendingAt(1));
      while (shop.pendingCount > 0 && free() > 0) shop.start(shop.largestPending());
    } };`,
  );
  const options = { policy, workers: 1, seed: 1, candidates: 1e5 };
  const cause = /line 3.*shop\.start takes 1 argument/;
  await expect(evaluate({ machines: 2, jobs: Array(4).fill([0, 1]) }, { policy })).rejects.toThrow(cause);
  await expect(prove({ policy, maxJobs: 4, workers: 1, db: newDb() })).rejects.toThrow(cause);
  await expect(check({ ...options, threshold: 1.6, db: newDb() })).rejects.toThrow(cause);
  await expect(hunt({ ...options, stopAt: 2, db: newDb() })).rejects.toThrow(cause);
});

it('lets an honest policy assert, keep a log, and use the names of globals for its own', async () => {
  const log = join(newFolder(), 'log.txt');
  const policy = ruleWith(
    `assert(a); assert.equal(shop.runningCount, 2); assert.notStrictEqual(b, undefined);
      if (process.env.DEBUG || process.env.SURELY_NOT_SET || performance !== undefined) throw new LateError(a);
      console.assert(true, new Date(), describe(a), JSON.stringify({ b }));
      appendFileSync(${JSON.stringify(log)}, format('%o;', a));
      return math.lt(b, a) && new Date(0) instanceof Date ? k : undefined;`,
    `import assert from 'node:assert'; import { appendFileSync } from 'node:fs'; import { format } from 'node:util';
    let performance; const describe = (x) => \`size \${x}\`;
    class LateError extends Error { constructor(x) { super(describe(x)); } }`,
  );
  const finding = await evaluate(THREE_JOBS, { policy });
  expect([finding.restarts, readFileSync(log, 'utf8').slice(0, 4)]).toEqual([1, '5/6;']);
  expect(JSON.stringify(await explain(finding, { policy }))).toContain('J3');
  expect((await prove({ policy, maxJobs: 3, workers: 1, db: newDb() })).complete).toBe(true);
});

it.each(['[].has(j)', 'shop.has(j)', 'shop.nothing.get(j)', '(j && shop)()', 'nothing(j)', 'for (const x of j || k);'])(
  'names nothing of ours in the error of %s',
  async (body) => {
    const policy = ruleWith(body, "import { nothing } from 'node:path';");
    const { message } = await evaluate(THREE_JOBS, { policy }).catch((error) => error);
    expect(message).toMatch(/line 3/);
    expect(message).not.toMatch(/__|methods|import_/);
  },
);
