// Release 0.3.0 could prove too low a supremum for a policy file. What it saved differs only in having no revision.
import { describe, expect, it } from 'vitest';
import { proofOf } from '#src/engines/prover/proof.js';
import { check, evaluate, exportFinding, hunt, init, merge, proofs, prove, resume, verify } from '#src/index.js';
import { loadCheckpoint, saveCheckpoint } from '#src/store/checkpoints.js';
import { withDatabase } from '#src/store/database.js';
import { saveProof } from '#src/store/proofs.js';
import { cliHere, newDb, newFolder } from '../../helpers.js';

const policy = `${newFolder()}/rule.js`;
await init(policy);
const options = { policy, workers: 1 };
const { best: tight } = await prove({ ...options, maxJobs: 4, db: newDb() });
const harmless = await evaluate({ machines: 2, jobs: [[0, 1]] }, { policy });

async function dbWith(proof) {
  const db = newDb();
  await withDatabase(db, 'write', (database) => saveProof(database, proof, true));
  return db;
}

describe("an earlier release's proof for a policy file", () => {
  // No search here finds anything that contradicts it.
  const claimed = proofOf(tight.policy, 2, Array(12).fill(tight));

  it('is not used by a hunt or a check', async () => {
    const glance = { ...options, maxJobs: 4, candidates: 2e4, seed: 1, db: await dbWith(claimed) };
    for (const { provedUpTo } of [await hunt(glance), await check({ ...glance, threshold: 1.45 })])
      expect(provedUpTo).toBeLessThanOrEqual(4);
    expect((await proofs({ db: glance.db })).map(({ unconfirmed }) => unconfirmed)).toEqual([true, undefined]);
  });

  it('is shown as unconfirmed, and fails verification if it is false', async () => {
    const wrong = proofOf(harmless.policy, 2, Array(3).fill(harmless));
    const db = await dbWith(wrong);
    expect((await cliHere(`show ${wrong.id} --db ${db}`)).stdout).toMatch(/^WARNING: .* UNCONFIRMED/);
    expect((await cliHere(`list --proofs --db ${db}`)).stdout).toContain('UNCONFIRMED');
    const listed = JSON.parse((await cliHere(`list --proofs --json --db ${db}`)).stdout);
    expect(listed).toMatchObject([{ id: wrong.id, unconfirmed: true }]);
    expect(await exportFinding(wrong.id, { db, format: 'markdown' })).toContain('UNCONFIRMED');
    const exported = JSON.parse(await exportFinding(wrong.id, { db, format: 'json' }));
    for (const given of [[exported], listed]) {
      const { results } = await verify(given, { db, policies: [policy], workers: 1 });
      expect(results.map(({ reason }) => reason)).toEqual(Array(2).fill(expect.stringContaining('1 is exceeded')));
    }
  });

  it('is replaced by proving it again, and never replaces a new one', async () => {
    const fresh = newDb();
    const { id, suprema, witnesses } = await prove({ ...options, maxJobs: 3, db: fresh });
    const old = proofOf(
      tight.policy,
      2,
      suprema.map(({ finding }) => witnesses.find((one) => one.id === finding)),
    );
    const [proved, merged] = [await dbWith(old), await dbWith(old)];
    const merging = { policies: [policy], workers: 1 };
    await merge([proved], { ...merging, db: fresh });
    await merge([fresh], { ...merging, db: merged });
    await prove({ ...options, maxJobs: 3, db: proved });
    for (const db of [fresh, proved, merged])
      expect((await proofs({ db })).map((proof) => [proof.id, proof.unconfirmed])).toEqual([[id, undefined]]);
  });
});

it("gives no verdict from an earlier release's run, and begins its proof again", async () => {
  const db = newDb();
  const { run } = await prove({ ...options, maxJobs: 3, atMost: '1.33', db });
  await withDatabase(db, 'write', (database) => {
    const finished = Array(3).fill({ worst: harmless, work: 1 });
    const { revision: _, ...state } = loadCheckpoint(database, run).get('prover');
    saveCheckpoint(database, run, [['prover', { ...state, finished, worst: harmless }]]);
    // The finding that would contradict it is put out of sight.
    database.exec('DELETE FROM proofs; UPDATE findings SET strength = 0.5');
  });
  await expect(resume({ run, db })).rejects.toThrow('UNCONFIRMED');
  const again = await resume({ run, db, seconds: 300, workers: 1 });
  expect([again.verdict, again.unconfirmed, again.best.limit.exact]).toEqual(['refuted', undefined, '4/3']);
});
