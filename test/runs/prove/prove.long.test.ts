import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { policySource } from '#src/api/policy.js';
import { prove, resume, runs } from '#src/index.js';
import { checkProof } from '#src/runs/prove/redo.js';
import { loadCheckpoint } from '#src/store/checkpoints.js';
import { withDatabase } from '#src/store/database.js';
import { saveFinding } from '#src/store/findings.js';
import { fileWith, newDb, ROOT, startCli, until } from '../../helpers.js';

it('a proof ends with the same answer after SIGKILL, and after a signal says how far it came', async () => {
  const db = newDb();
  const limitsOf = ({ suprema }) => suprema.map(({ limit }) => limit);
  const known = limitsOf(JSON.parse(readFileSync(join(ROOT, 'results/proofs/lpt-restart-0.23-0.2-m2.json'), 'utf8')));
  const saved = async () => (await runs({ db }))[0]?.candidates ?? 0;
  const jobsProved = () =>
    withDatabase(db, 'read', (database) => loadCheckpoint(database, 1).get('prover').finished.length);
  // Seven jobs take many checkpoints. Six can end before the next one, and so before the signal.
  for (const [round, signal] of ['SIGKILL', 'SIGINT'].entries()) {
    const before = await saved();
    const { child, ended } = startCli(
      `${round ? 'resume' : 'prove --param alpha=0.23 --max-jobs 7'} --json --db ${db}`,
    );
    await until(async () => (await saved()) > before + 2e4);
    if (round) await until(async () => (await jobsProved()) === 6);
    child.kill(signal);
    const { code, stdout } = await ended;
    if (!round) continue;
    const partial = JSON.parse(stdout);
    expect([code, partial, limitsOf(partial)]).toMatchObject([
      130,
      { complete: false, provedUpTo: 6 },
      known.slice(0, 6),
    ]);
  }
  const unbroken = await prove({ params: { alpha: 0.23 }, maxJobs: 5, db: newDb() });
  const whole = await resume({ db });
  expect([whole.complete, whole.suprema.slice(0, 5), limitsOf(whole)]).toEqual([true, unbroken.suprema, known]);
});

it('each proof in results/ has sound witnesses, and holds up to four jobs when done again', async () => {
  const folder = join(ROOT, 'results/proofs');
  for (const name of readdirSync(folder)) {
    const proof = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    const { name: policy, hash } = proof.policy;
    const source = await policySource(hash ? join(ROOT, 'examples', `${policy}.ts`) : policy);
    const setup = {
      workers: 1,
      deadline: Infinity,
      redone: { has: (key) => Number(key.split(',').at(-2)) > 4, add() {} },
    };
    await expect(checkProof(proof, source, setup), name).resolves.toBeUndefined();
  }
});

it('begins a job count from the worst that is stored, or that a short hunt finds', async () => {
  const options = { params: { alpha: 0.23 }, maxJobs: 7, workers: 1, candidates: 2.5e5 };
  const cold = await prove({ ...options, db: newDb() });
  const db = newDb();
  const deep = JSON.parse(readFileSync(join(ROOT, 'results/lpt-restart-0.23-0.2-m2.json'), 'utf8'));
  await withDatabase(db, 'write', (database) => saveFinding(database, deep, true));
  const warm = await prove({ ...options, db });
  const hunted = await withDatabase(db, 'read', (database) => loadCheckpoint(database, warm.run).get('prover'));
  expect([warm.provedUpTo, warm.best.limit, hunted.huntedFor]).toEqual([6, deep.limit, 7]);
  expect(warm.suprema).toEqual(cold.suprema);
});

it('names an endless loop that only a tie reaches', async () => {
  const loop = "if (j === 3 && math.eq(shop.size(j), math.mul(math.of('17/13'), shop.size(0)))) for (;;);";
  const source = readFileSync(join(ROOT, 'scripts/policies/wait.js'), 'utf8').replace('= shop;', `= shop; ${loop}`);
  await expect(prove({ policy: fileWith('rule.js', source), maxJobs: 4, workers: 1, db: newDb() })).rejects.toThrow(
    'loop forever',
  );
});
