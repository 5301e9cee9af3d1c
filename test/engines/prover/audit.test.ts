import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { adapterFor, withOpenNumbers } from '#src/core/policies/checks/checked-shop.js';
import { makeTarget } from '#src/core/policies/target.js';
import { Audit } from '#src/engines/prover/audit.js';
import { explore } from '#src/engines/prover/explore.js';
import { Forms } from '#src/engines/prover/forms.js';
import { LazyShop } from '#src/engines/prover/lazy-shop.js';
import { proofOf } from '#src/engines/prover/proof.js';
import { Region } from '#src/engines/prover/region.js';
import { evaluate, exportFinding, hunt, proofs, prove, report, resume, show } from '#src/index.js';
import { withDatabase } from '#src/store/database.js';
import { saveProof } from '#src/store/proofs.js';
import { cliHere, fileWith, newDb, ROOT, targetOf } from '../../helpers.js';

const proveAll = (target, machines, jobs, ratio) =>
  explore(target, { machines, jobs, ratio, branches: [{ answers: [], share: 1 }], work: 1e9 });

/** A number with every check switched off. */
class Unchecked {
  #value;
  constructor(value) {
    this.#value = value;
  }
  toString() {
    return String(this.#value);
  }
  static value = (number) => number.#value;
}
const withoutChecks = adapterFor(() => ({ wrap: (value) => new Unchecked(value), unwrap: Unchecked.value }));
const sizeError = (size) => Number.parseFloat(size) - 1.5;

describe('the audit', () => {
  it.each([
    ['a helper named like an error', (shop, j) => (sizeError(shop.size(j)) > 0 ? shop.smallestRunning() : undefined)],
    [
      'a caught error',
      (shop, j) => {
        try {
          console.log(shop.params.missing.value);
        } catch {}
        return Number.parseFloat(shop.size(j)) > 1.5 ? shop.smallestRunning() : undefined;
      },
    ],
    [
      'deep equality',
      (shop, j) => (isDeepStrictEqual(shop.size(j), shop.size(0)) ? undefined : shop.smallestRunning()),
    ],
    ['a slip on ties alone', (shop, j) => (shop.size(j) === shop.size(0) ? shop.smallestRunning() : undefined)],
  ])('alone stops the false proof of %s', (_, replace) => {
    const policy = withoutChecks({ replace });
    const target = makeTarget({ name: 'slip', policy, openCopy: () => withOpenNumbers({ replace }) });
    expect(() => proveAll(target, 1, 2, '9')).toThrow(
      expect.objectContaining({
        name: 'PolicyError',
        message: expect.stringMatching(/disagree.*kills J1/),
        instance: { machines: 1, jobs: [expect.anything(), expect.anything()] },
      }),
    );
  });

  it.each([4, 6])("finds a fault in the prover's own rules that needs %i jobs", (jobs) => {
    const real = LazyShop.prototype.smallestRunning;
    LazyShop.prototype.smallestRunning = function () {
      return this.released < jobs ? real.call(this) : this.running[0];
    };
    try {
      expect(() => proveAll(targetOf('lpt-restart'), 2, jobs, '3/2')).toThrow('disagree');
    } finally {
      LazyShop.prototype.smallestRunning = real;
    }
  });

  it('looks at every region of four jobs, and at few parts of each, however many paths were merged', async () => {
    const target = await targetFor({ policy: join(ROOT, 'examples/restart-if-late.ts') });
    const [visit, check] = ['visit', 'check'].map((method) => vi.spyOn(Audit.prototype, method));
    try {
      proveAll(target, 2, 4, '41/32');
      const regions = visit.mock.calls.length;
      expect(visit.mock.results.map(({ value }) => value)).toEqual(Array(regions).fill(true));
      expect(check.mock.calls.length).toBeGreaterThan(regions);
      expect(check.mock.calls.length).toBeLessThanOrEqual(2 * regions);
    } finally {
      vi.restoreAllMocks();
    }
  });

  it('stores nothing as proved for a slip that the checks miss', async () => {
    const db = newDb();
    const body = "return [shop.size(0)]['includes'.trim()](shop.size(j)) ? 0 : undefined;";
    const policy = fileWith('rule.js', `export default { replace(shop, j) { ${body} } };`);
    const { code, stderr } = await cliHere(['prove', '--policy', policy, '-m', 1, '--max-jobs', 2, '--db', db]);
    expect([code, stderr, await proofs({ db })]).toEqual([3, expect.stringMatching(/disagree.*is saved in/s), []]);
  });
});

it('lets the simplex name no row that is not in force', () => {
  const forms = new Forms();
  const region = new Region(1, forms, []);
  const x = forms.variable(0);
  region.narrow([x.row(false), x.minus(forms.one).row(false)]);
  region.widen();
  Object.assign(region.simplex, { solve: () => false, suspects: [0, 1], suspectCount: 2 });
  expect(() => region.narrow([forms.zero.minus(x).row(false)])).toThrow('not in force');
});

describe('a stored proof that a finding contradicts', async () => {
  const db = newDb();
  const harmless = await evaluate({ machines: 2, jobs: [[0, 1]] });
  const forged = proofOf(harmless.policy, 2, Array(9).fill(harmless));
  await withDatabase(db, 'write', (database) => saveProof(database, forged, true));

  it('is reported by a run, which does not use it', async () => {
    const notices = [];
    const onNotice = (notice) => notices.push(notice);
    const { provedUpTo } = await hunt({ seed: 1, candidates: 5e4, workers: 1, db, onNotice });
    expect(provedUpTo).toBeGreaterThanOrEqual(3);
    expect(provedUpTo).toBeLessThan(9);
    await evaluate(harmless.instance, { save: true, db, onNotice });
    expect(notices.filter((notice) => notice.startsWith(`WARNING: proof ${forged.id}`))).toHaveLength(2);
  });

  it('still opens, but only as a false one', async () => {
    expect(await show(forged.id, { db })).toEqual({ ...forged, contradictedBy: expect.any(String) });
    for (const command of [`show ${forged.id}`, 'list --proofs'])
      expect((await cliHere(`${command} --db ${db}`)).stdout).toContain('FALSE');
    expect(await report({ db })).toContain('FALSE');
    await expect(exportFinding(forged.id, { format: 'latex', db })).rejects.toThrow('is FALSE');
  });

  it('is never the result of prove', async () => {
    const own = newDb();
    const { run, best } = await prove({ maxJobs: 3, workers: 1, db: own });
    await withDatabase(own, 'write', (database) => {
      const raised = { ...best, limit: { exact: '7/5', value: 1.4 } };
      database
        .prepare('UPDATE findings SET strength = 1.4, certificate = ? WHERE id = ?')
        .run(JSON.stringify(raised), best.id);
    });
    await expect(resume({ run, db: own })).rejects.toThrow('is FALSE');
  });
});
