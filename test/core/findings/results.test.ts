import { describe, expect, it } from 'vitest';
import * as library from '#src/index.js';
import { cliHere, fileWith, newDb, THREE_JOBS } from '../../helpers.js';

const { bound, check, compare, duel, evaluate, explain, formula, hunt, prove, sweep, tune, verify } = library;
const run = (options) => ({ db: newDb(), workers: 1, seed: 1, candidates: 4000, maxJobs: 3, ...options });
const proved = (options) => prove({ db: newDb(), workers: 1, maxJobs: 3, ...options });
const asJson = (value) => JSON.parse(JSON.stringify(value));
const fileOf = (value) => fileWith('result.json', JSON.stringify(value));
const verified = (value, options) => verify([value], { workers: 1, ...options });

const hunted = await hunt(run());
const results = asJson({
  hunt: hunted,
  check: await check(run({ threshold: '1.45', machines: [2, 3] })),
  refutedCheck: await check(run({ threshold: '3/2', policy: 'lpt' })),
  sweep: await sweep(run({ grid: ['alpha=0.2,0.6'], threshold: '1.35' })),
  tune: await tune(run({ range: ['alpha=0.1:0.6'], candidates: 40_000 })),
  compare: await compare(run({ policies: ['lpt', 'lpt-restart'] })),
  prove: await proved(),
  provedClaim: await proved({ atMost: '1.4' }),
  refutedClaim: await proved({ atMost: '1.3', maxJobs: 4 }),
  refutedAtOnce: await proved({ atMost: '0.9' }),
  bound: await bound('sqrt17', { db: newDb(), sharpen: true }),
  explain: await explain(hunted.best),
  formula: await formula(hunted.best),
  duel: await duel({ db: newDb() }),
  list: [hunted.best, await evaluate(THREE_JOBS)],
});

/** Each leaf with its path, and a copy of the whole in which it is changed. */
function* alterations(value, path = '') {
  if (typeof value === 'object' && value !== null) {
    for (const key of Object.keys(value)) {
      const inner = Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
      for (const [place, changed] of alterations(value[key], inner))
        yield [place, Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: changed })];
    }
  } else if (typeof value === 'string') yield [path, `${value}+1/1000`];
  else yield [path, typeof value === 'number' ? value + 1 : !value];
}

const isListed = ({ unchecked }, place) =>
  unchecked.some(({ fields }) =>
    fields.some((field) => ['.', '['].some((next) => `${place}.`.startsWith(field + next))),
  );

/** Whether it passes without a word about `place`. */
async function passes(value, place = 'best') {
  try {
    const result = await verified(value);
    return result.ok && !isListed(result, place);
  } catch (error) {
    if (error.name === 'InputError') return false;
    throw error;
  }
}

/** A note, and edits that may leave a claim true. A false `provedUpTo` has a test of its own. */
const HARMLESS = /(^|\.)(origin|limitProven|xiMax|provedUpTo)$/;
const EFFORT =
  /(^|\.)(run|seed|candidates|seconds|interrupted|convergence|effort|settled|maxJobs|zoom|searched|unsearched|unscored|unsettled)$/;
const UNCONFIRMED = /^(worseStored|grid|gaps|duel|theorems.*|searched\[\d\]\.(machines|ratio)|setAside)$/;

describe.each(Object.entries(results))('the result of %s', (_, result) => {
  it('verifies, and every altered leaf fails or is listed as unchecked', async () => {
    const honest = await verified(result);
    expect(honest.results.filter(({ ok }) => !ok)).toEqual([]);
    const unchecked = honest.unchecked.flatMap(({ fields }) => fields);
    expect(unchecked.filter((field) => !EFFORT.test(field) && !UNCONFIRMED.test(field))).toEqual([]);
    const passed = [];
    for (const [place, altered] of alterations(result)) {
      // A schedule has most of the leaves, and the tests of single findings alter them all.
      if (isListed(honest, place) || HARMLESS.test(place) || /Schedule|\.family\.|^witnesses/.test(place)) continue;
      if (await passes(altered, place)) passed.push(place);
    }
    // What is refuted for some jobs is refuted for more.
    expect(passed).toEqual(result.verdict === 'refuted' && result.suprema ? ['maxJobs'] : []);
  });
});

describe('verify', () => {
  it('fails a finding of another policy, or on other machines, in any place', async () => {
    const foreign = results.refutedCheck.best;
    const wider = await evaluate({ ...hunted.best.instance, machines: 1 });
    for (const other of [foreign, wider]) {
      for (const name of ['check', 'tune', 'prove', 'provedClaim', 'refutedClaim'])
        expect(await passes({ ...results[name], best: other }), name).toBe(false);
      const { sweep, compare, formula } = results;
      expect(await passes({ ...sweep, cells: sweep.cells.with(1, { ...sweep.cells[1], best: other }) })).toBe(false);
      expect(await passes({ ...compare, rows: compare.rows.with(0, { ...compare.rows[0], best: other }) })).toBe(false);
      expect(await passes({ ...formula, finding: other })).toBe(false);
    }
    expect(await passes({ ...results.sweep, best: results.sweep.cells[1] })).toBe(false);
  });

  it('fails a provedUpTo that is raised beyond the truth, in any place', async () => {
    const raised = (value) => ({ ...value, provedUpTo: 6 });
    const { prove, refutedCheck } = results;
    const small = (options) => run({ maxJobs: 2, cold: true, ...options });
    const { rows } = await compare(small({ policies: ['lpt', 'lpt-restart'] }));
    const forgeries = [
      ...[await hunt(small()), await tune(small({ range: ['alpha=0.1:0.6'] })), prove, refutedCheck].map(raised),
      { ...refutedCheck, searched: refutedCheck.searched.map(raised) },
      { rows: rows.with(0, raised(rows[0])) },
    ];
    for (const [index, forged] of forgeries.entries()) expect(await passes(forged), String(index)).toBe(false);
  });

  it('fails a provedUpTo that reaches the threshold only in the limit', async () => {
    const { code, stdout } = await cliHere([
      'verify',
      fileOf({ ...results.refutedCheck, provedUpTo: 3 }),
      '--workers',
      1,
    ]);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/FAILED provedUpTo .*reaches 3\/2 on 2 machines with 3/)]);
  });

  it('names a field that it does not know, at any depth of a result', async () => {
    const cells = results.sweep.cells.map((cell) => ({ ...cell, optimal: true }));
    const { code, stdout } = await cliHere(['verify', fileOf({ ...results.sweep, cells, tight: true })]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/Not checked in .*cells\[\*\]\.optimal.*tight\.\n/)]);
  });

  it('refuses a result that holds no certificate', async () => {
    for (const value of [await library.optimum(THREE_JOBS), await library.policies(), [hunted.best, 5]])
      await expect(verified(value)).rejects.toThrow('holds no certificate');
  });

  it('exits 4 when time runs out, unless another claim is false', async () => {
    const bold = fileOf({ ...results.check, provedUpTo: 12 });
    const wrong = fileOf({ ...hunted.best, restarts: 9 });
    const limits = ['--time', '1ms', '--workers', 1];
    expect(await cliHere(['verify', bold, ...limits])).toMatchObject({
      code: 4,
      stdout: expect.stringMatching(/provedUpTo .* skipped: .*raise --time/),
    });
    expect((await cliHere(['verify', bold, wrong, ...limits])).code).toBe(1);
  });

  it("needs a user's policy for a result too, and exits 3 if that fails", async () => {
    const policy = fileWith(
      'rule.js',
      "export default { replace(shop) { if (shop.machines > 2) throw new Error('too wide'); } };",
    );
    const result = await hunt(run({ policy }));
    expect((await cliHere(['verify', fileOf(result)])).code).toBe(4);
    expect((await cliHere(['verify', fileOf(result), '--policy', policy, '--workers', 1])).code).toBe(0);
    const jobs = [0, 0, 0, 1].map((release) => ({ release: String(release), size: '2' }));
    const failing = fileOf({ ...result.best, instance: { machines: 3, jobs } });
    expect(await cliHere(['verify', failing, '--policy', policy])).toMatchObject({
      code: 3,
      stdout: expect.stringContaining('too wide'),
    });
  });
});
